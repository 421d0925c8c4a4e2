/** Puts together what `fit` and `check` both report. */

import { pairsOf } from '../../../models/term.js';
import type { Examined } from '../../../search/condition-tests.js';
import { residualsAlong } from '../../../search/condition-tests.js';
import type { Verdict } from '../../../search/verdict.js';
import { definedOptions } from '../../base/options.js';
import { SCHEMA_VERSION, VERSION } from '../../base/version.js';
import { densityOf, frameCount } from '../../frames/frames.js';
import { movesFor } from '../../measure/conditions.js';
import { hardDiameterOf } from '../../measure/core.js';
import { withImpulses } from '../../measure/impulses.js';
import { isMixture } from '../../measure/sample.js';
import { summariseTemperatures } from '../../measure/temperatures.js';
import type { Estimation } from '../estimate/estimation.js';
import type { PotentialResult, SampleResult } from '../result.js';
import { summarise } from '../result.js';
import type { PairFigures } from '../terms/pairs.js';
import { mixtureResult } from '../terms/pairs.js';
import { exclusionsOf } from './exclusions.js';
import { furtherTermsOf } from './further-terms.js';
import { passDecisions } from './pass-decisions.js';
import type { MeasuredTemperatures } from './temperatures.js';

export type Report = Omit<PotentialResult, 'model' | 'warnings'> & PairFigures;

export function reportOf(
  estimation: Estimation,
  examined: Examined,
  measured: MeasuredTemperatures,
  verdict: Verdict,
  alone: SampleResult[],
): Report {
  const {
    plan,
    requests: [request],
    pairs,
    loss,
  } = estimation;
  const [planned] = plan.samples;
  const { sample, selected, aspect } = planned;
  const { temperatures, sumRule, pressure } = summariseTemperatures(measured.sums, measured.errorOf);
  const terms = pairsOf(request).map(({ term }) => term);
  const { knots } = terms[0].basis;
  // The closest approach in any sample bounds the core of all.
  const [hardCore] = plan.samples
    .flatMap((each) => hardDiameterOf(each.sample.pairs[0].survey) ?? [])
    .sort((a, b) => a.value - b.value);
  const edges = [
    sample.pairs.some(({ survey }) => survey.hardCore) &&
      (sample.survey.locatorLimit ? 'the closest distance' : 'the hard core'),
    pairs.some(({ figures }) => figures.jumps) && 'a jump',
  ]
    .filter(Boolean)
    .join(' and at ');
  const caveat = `T_h^(s) is undefined at ${edges}, where the force is infinite. These figures are for the smooth part of u alone.`;
  const perParticle = movesFor(sample, request.pass);
  const { chiSquared, freedom: degreesOfFreedom } = examined.test('moves');
  const single = alone.length === 0;
  const { angular, threeBody, field } = furtherTermsOf(estimation);
  const [xy, z] =
    aspect?.logs.map((log, k) => ({ value: Math.exp(log), error: Math.exp(log) * aspect.errors[k] })) ?? [];
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    // A fitted scale of z changes the volume.
    data: { ...summarise(selected), ...(z && { density: densityOf(sample.frames) }) },
    settings: {
      cutoff: pairs[0].potential.cutoff,
      minDistance: knots[0],
      reach: knots[knots.length - 1],
      ...(single && { blockFrames: Math.round(frameCount(selected) / loss.blocks.batches), tiles: loss.blocks.tiles }),
      blocks: loss.blocks.count,
      ...pairs[0].settings,
    },
    ...pairs[0].figures,
    ...(isMixture(sample) && mixtureResult(sample, pairs, verdict, estimation.types)),
    ...definedOptions({ hardCore: hardCore && { diameter: hardCore }, angular, threeBody }),
    ...definedOptions({ corrections: estimation.corrections }),
    // Each of several samples has its own.
    ...(single &&
      definedOptions({
        aspect: xy,
        aspectZ: z,
        field,
        camera: planned.camera,
        corrections: [
          ...(selected.corrections ?? []),
          ...sample.corrections.flatMap(({ record }) => record ?? []),
          ...(estimation.corrections ?? []),
        ],
        exclusions: exclusionsOf(selected, sample, measured.request.weighting.edge.inner, planned.stuck.sites),
      })),
    temperatures: { ...temperatures, ...(edges && { caveat }) },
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
    pressure: terms.reduce((sum, term, n) => withImpulses(sum, sample, n, term, pairs[n].figures.jumps), pressure),
    verdict,
    decisions: [...plan.decisions, ...estimation.decisions, ...(single ? passDecisions(estimation) : [])],
  };
}
