/** What a joint fit reports besides u(r). */
import { pairsOf } from '../../../models/term.js';
import { valuesOf } from '../../../search/conditions.js';
import { lossOn } from '../../../search/loss.js';
import { examine, judge, residualsAlong } from '../../../search/verdict.js';
import { lengthText } from '../../base/units.js';
import type { Runner } from '../../measure/runner.js';
import type { Explored } from '../sample/explore.js';
import { type Evidence, type Findings, findingsOf } from '../sample/findings.js';
import { testAgreement } from './agreement.js';
import { describeDifference } from './difference.js';
import type { Share } from './measure.js';
import { type Member, warningIn } from './member.js';
import { jointVerdict } from './verdict.js';

/** `evidence` is of the joint table, and `shares` are the tables that went into it. */
export async function jointFindings(
  members: Member[],
  shares: Share[],
  { aspect, selected }: Explored,
  evidence: Evidence,
  run: Runner,
): Promise<Findings> {
  const { request, loss, hypothesis, fitted, reservations = [] } = evidence;
  const samples = members.map(({ result }) => result);
  const losses = shares.map(({ table }) => lossOn(table, loss.weights));
  const shared = fitted?.coefficients ?? request.coefficients.map(() => 0);
  const terms = pairsOf(request).map(({ term }) => term);
  const agreement = await testAgreement(losses, terms, shared);
  const { reason, warning, size } = describeDifference(samples);
  const examined = examine(hypothesis, !aspect);
  const joint = judge(examined, [], (r) => lengthText(r, selected));
  const verdict = jointVerdict(joint, samples, { ...agreement, size }, reason, reservations);
  const differ = verdict.tests?.some(({ name, outcome }) => name === 'samples' && outcome === 'failed');

  // The temperatures and the pressure belong to one state.
  const ofFirst = {
    request: shares[0].request,
    loss: losses[0],
    hypothesis: { ...losses[0], values: valuesOf(losses[0].table, shared) },
  };
  const first = await findingsOf(members[0].prepared, { ...evidence, ...ofFirst }, run);
  const { field, aspect: _, aspectZ, exclusions, moves, sumRule, settings, ...rest } = first.report;
  const { chiSquared, freedom: degreesOfFreedom } = examined.test('moves');
  // The closest approach in any sample bounds the core of all.
  const [innermost] = samples
    .flatMap(({ hardCore }) => hardCore ?? [])
    .sort((a, b) => a.diameter.value - b.diameter.value);
  const report = {
    ...rest,
    ...(innermost && !terms[0].types && { hardCore: innermost }),
    settings: {
      cutoff: settings.cutoff,
      minDistance: settings.minDistance,
      reach: settings.reach,
      blocks: loss.blocks.count,
    },
    pairResiduals: undefined,
    sumRule: { ...sumRule, residual: residualsAlong(examined, 'sumRule') },
    ...(moves && { moves: { ...moves, chiSquared, degreesOfFreedom, residual: residualsAlong(examined, 'moves') } }),
    verdict,
    warnings: [
      ...(differ ? [warning] : []),
      ...samples.flatMap(({ name, warnings }) => warnings.map((each) => warningIn(name, each))),
    ],
  };
  return { ...first, report };
}
