/** What `fit` and `check` both report, once there is a potential and a table of conditions for it. */

import type { Potential } from '../../../models/potential.js';
import { errorOfSum } from '../../../search/blocks.js';
import { halvesAgree } from '../../../search/halves.js';
import type { Hypothesis } from '../../../search/hotelling.js';
import type { WhitenedLoss } from '../../../search/loss.js';
import type { Request } from '../../../search/request.js';
import type { Finding } from '../../../search/tests.js';
import { examine, judge, residualsAlong } from '../../../search/verdict.js';
import type { Warning } from '../../base/errors.js';
import { definedOptions } from '../../base/options.js';
import { lengthText } from '../../base/units.js';
import { VERSION } from '../../base/version.js';
import { causeWarnings } from '../../diagnose/causes.js';
import {
  anisotropyWarning,
  correlatedFramesWarning,
  halvesWarning,
  strongNoiseWarning,
} from '../../diagnose/fit-warnings.js';
import { widerWindow } from '../../diagnose/more-data.js';
import { frameCount } from '../../frames/frames.js';
import { movesFor } from '../../measure/conditions.js';
import { correctedTemperatures } from '../../measure/corrected.js';
import { withImpulses } from '../../measure/impulses.js';
import { tileCount } from '../../measure/layout.js';
import type { Runner } from '../../measure/runner.js';
import { summariseTemperatures, type TemperatureRequest, type TemperatureSums } from '../../measure/temperatures.js';
import { glimpseTemperatures, temperatureRequest } from '../../measure/weighted-temperatures.js';
import { seenBy } from '../../measure/weights.js';
import { type PotentialResult, SCHEMA_VERSION, summarise } from '../result.js';
import { fieldWarning } from '../terms/field-warning.js';
import { exclusionsOf } from './exclusions.js';
import type { Explored } from './explore.js';
import { type Fitted, furtherTermsOf } from './further-terms.js';

export interface Evidence {
  /** For each pair term. */
  pairs: { potential: Potential; jumps?: PotentialResult['jumps'] }[];
  request: Request;
  loss: WhitenedLoss;
  hypothesis: Hypothesis;
  /** The coefficients of u(r) and their covariance, if they are not the table's own and exact. */
  fitted?: Fitted;
  /** Whether u(r) was free to take any shape. */
  shapeless?: boolean;
  /** Reasons why even a potential that passes says too little. */
  reservations?: string[];
  /** The run is being stopped: the temperatures are to come from a subset, with no correction. */
  brief?: boolean;
  /** The temperatures are to have these weights instead of the fit's. */
  plain?: Pick<TemperatureRequest, 'weighting' | 'tapers'>;
}

export interface Findings {
  report: Omit<PotentialResult, 'model' | 'parameters' | 'potential'>;
  /** How the temperatures were summed, and the sums. */
  request: TemperatureRequest;
  sums: TemperatureSums;
}

/** Measures the temperatures for the potential, and gives the verdict and the warnings. */
export async function findingsOf(prepared: Explored, evidence: Evidence, run: Runner): Promise<Findings> {
  const { selected, sample, aspect, aspectZ, stuck, motion } = prepared;
  const { pairs, loss, hypothesis, brief } = evidence;
  const [{ potential }] = pairs;
  const terms = evidence.request.terms.filter((term) => term.kind === 'pair');
  const { blocks } = hypothesis;
  const { knots } = terms[0].basis;
  const cores = terms.map(({ types }) => seenBy(sample, types).survey.hardCore);
  const [hardCore] = cores;
  const { nuisance, results } = furtherTermsOf(prepared, loss, evidence.fitted);
  const request = {
    ...temperatureRequest(
      sample,
      evidence.request,
      pairs.map((each) => each.potential),
      nuisance,
    ),
    ...evidence.plain,
  };
  const { layout, weighting } = request;
  const glimpse = brief ? await glimpseTemperatures(sample, request, run) : undefined;
  const { plain, sums } = glimpse
    ? { plain: undefined, sums: glimpse.sums }
    : await correctedTemperatures(sample, request, run);
  const { temperatures, sumRule, pressure } = summariseTemperatures(
    sums,
    glimpse?.errorOf ?? ((terms) => errorOfSum(terms, blocks)),
  );
  const findings: Finding[] = [
    ...prepared.findings,
    { name: 'equilibrium', pValue: motion.pValue, note: motion.note ?? motion.detects },
  ];
  const examined = examine(hypothesis, !aspect);
  const verdict = judge(examined, findings, (r) => lengthText(r, selected), evidence.reservations);
  const tested = verdict.pValue !== null;
  const causes = causeWarnings({
    ...sample,
    tests: verdict.tests ?? [],
    shapeless: evidence.shapeless ?? false,
    fieldNamed: prepared.fieldNamed,
    overlapUndone: prepared.overlapUndone,
    aspectFitted: aspect !== undefined,
    motion: motion.evidence,
  });
  const milder = [
    ...prepared.warnings.filter(({ code }) => code !== 'density-gradient' || !results.field),
    results.field && fieldWarning(results.field, selected),
    plain && correlatedFramesWarning(plain, blocks, sample.survey.inefficiency),
    tested && !prepared.warnings.some(({ code }) => code === 'anisotropy')
      ? anisotropyWarning(examined.test('isotropy').pValue, temperatures.anisotropy.value, aspect !== undefined)
      : undefined,
    // Channels that follow each other differ, though nothing changes.
    tested && !selected.warnings.some(({ code }) => code === 'files-are-channels')
      ? halvesWarning(halvesAgree(loss), selected)
      : undefined,
    strongNoiseWarning(sample, potential.force(Math.max(sample.survey.contact, knots[0]))),
    tested
      ? undefined
      : {
          code: 'few-data',
          message: `${verdict.reasons[0]} Do not rely on the numbers. Record more frames, a longer run or a larger field of view.${widerWindow(selected)}`,
        },
  ].filter((warning) => warning !== undefined);
  const warnings = joined(causes, milder, prepared.warnings);
  const settings = {
    cutoff: potential.cutoff,
    minDistance: knots[0],
    reach: knots[knots.length - 1],
    blockFrames: Math.round(frameCount(selected) / blocks.batches),
    tiles: tileCount(layout),
    blocks: blocks.count,
  };
  const edges = [cores.some(Boolean) && 'the hard core', pairs.some(({ jumps }) => jumps) && 'a jump']
    .filter(Boolean)
    .join(' and at ');
  const perParticle = movesFor(sample, evidence.request);
  const { chiSquared, freedom: degreesOfFreedom } = examined.test('moves');
  const report = {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    data: summarise(selected),
    settings,
    ...(aspect && { aspect }),
    ...(aspectZ && { aspectZ }),
    ...(hardCore && { hardCore: { diameter: hardCore.diameter } }),
    ...results,
    temperatures: {
      ...temperatures,
      ...(edges && {
        caveat: `T_h^(s) is undefined at ${edges}, where the force is infinite. These figures are for the smooth part of u alone.`,
      }),
    },
    sumRule: { ...sumRule, residual: residualsAlong(examined, 'sumRule') },
    ...(perParticle > 0 && {
      moves: { perParticle, chiSquared, degreesOfFreedom, residual: residualsAlong(examined, 'moves') },
    }),
    ...(terms.length > 1 && {
      pairResiduals: terms.map((_, n) => ({
        sumRule: residualsAlong(examined, 'sumRule', n),
        moves: residualsAlong(examined, 'moves', n),
      })),
    }),
    pressure: terms.reduce((sum, term, n) => withImpulses(sum, sample, term, pairs[n].jumps), pressure),
    verdict,
    warnings,
    exclusions: exclusionsOf(selected, sample, weighting.edge.inner, stuck),
  };
  return { report, request, sums };
}

/** The causes come first, and stand for any milder warning of theirs. They take in one that has figures of its own. */
function joined(causes: Warning[], others: Warning[], early: Warning[]): Warning[] {
  const telling = others.filter(
    (each) => each.code === 'external-field' || (each.code === 'anisotropy' && early.includes(each)),
  );
  return [
    ...causes.map(({ code, message }) => ({
      code,
      message: [...telling.filter((each) => each.code === code).map((each) => each.message), message].join(' '),
    })),
    ...others.filter((each) => !causes.some(({ code }) => code === each.code)),
  ];
}

/** The options as a result records them: those in force, but for the threads, which change nothing. */
export function settingsOf({ threads: _, ...options }: { threads?: number }): Record<string, unknown> {
  return definedOptions(options);
}
