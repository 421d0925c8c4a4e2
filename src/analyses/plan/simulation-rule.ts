/**
 * Corrects by simulation for faults that have no formula. The pilot's u(r) is simulated, and recorded with the faults and
 * without them. The difference that they make to each sum is then taken away from the data's.
 */

import { percent, rounded } from '../../base/numbers.js';
import { lengthText, type Units } from '../../base/units.js';
import { positionCount } from '../../frames/frames.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { SumCorrection } from '../../measure/sample.js';
import { wallWidth } from '../../measure/survey.js';
import { sampleOf } from '../correct/survey-sample.js';
import { fitPilot } from './pilot.js';
import type { Draft, PlanOptions, Rule } from './plan.js';

const { bySimulation: SIMULATION } = PLAN;

/** The first round starts from the uncorrected u(r), and each other from what the one before gives. All but the last are short. */
export const CORRECT_BY_SIMULATION: Rule = {
  most: 1,
  fires: ({ options, pilot }) => pilot.detected && Boolean(options.missed || options.scanSpeed),
  async apply(draft, context) {
    const { simulateFaults } = await import('../simulate/faults.js');
    const { options, samples } = draft;
    const [planned] = samples;
    const { frames, survey, corrections: others } = planned.sample;
    const independent = positionCount(frames) / survey.inefficiency;
    const { times, early } = SIMULATION[options.scanSpeed ? 'scanned' : 'missed'];
    const last = Math.max(SIMULATION.positions.least, Math.min(times * independent, SIMULATION.positions.most));
    const rounds = [...early.map((positions) => Math.min(last, positions)), last];
    // Between the records of two neighbours, one of them diffuses about so far.
    const moved = options.scanSpeed ? Math.sqrt((survey.contact * (options.diffusion ?? 0)) / options.scanSpeed) : 0;
    const blur = SIMULATION.blur * Math.min(moved, wallWidth(survey));
    let next: Draft = draft;
    for (const [round, positions] of rounds.entries()) {
      const stage = `Simulating the faults, round ${round + 1} of ${rounds.length}`;
      const wanted = { ...options, positions, stage, seed: options.seed + round };
      const simulated = await simulateFaults(planned.sample, next.pilot.pairs[0].sketch, wanted, context);
      const corrections = [...others, correctionFor({ ...simulated, blur }, options, frames)];
      const sample = await sampleOf({ ...planned.sample, corrections }, planned.stuck, options, context.run);
      next = { ...next, samples: [{ ...planned, sample }], selection: undefined };
      if (round === early.length) break;
      const share = Math.min(1, SIMULATION.positions.pilot / positionCount(frames));
      const { pairs } = next.pilot;
      const cutoffs = pairs.map(({ range }) => range);
      next.pilot = await fitPilot(next, context, pairs, cutoffs, { share, corrected: true });
    }
    return next;
  },
};

function correctionFor(
  simulated: Omit<NonNullable<SumCorrection['simulated']>, 'doubt'>,
  { missed, scanSpeed, diffusion = 0, uncertainties = {} }: PlanOptions,
  units: Units,
): SumCorrection {
  const given = { missed, scanSpeed, diffusion };
  const values = Object.entries(given).flatMap(([name, value]) =>
    value ? [[name, { value, error: Reflect.get(uncertainties, name) ?? 0 }] as const] : [],
  );
  const doubt = Math.hypot(SIMULATION.doubt, ...values.map(([, { value, error }]) => error / value));
  const faults = [
    scanSpeed && `a scan with D/v = ${lengthText(diffusion / scanSpeed, units)}`,
    missed && `${percent(missed)} of missed particles`,
  ].filter(Boolean);
  return {
    name: [scanSpeed && 'the scan', missed && 'missed particles'].filter(Boolean).join(' and '),
    passes: [],
    simulated: { ...simulated, doubt },
    common: true,
    record: {
      name: 'by-simulation',
      origin: 'given',
      values: Object.fromEntries(values),
      description: `for ${faults.join(' and ')}, by simulating ${rounded(positionCount(simulated.recorded), 2).toLocaleString('en')} positions`,
    },
  };
}
