import type { Potential } from '../../models/potential.js';
import { evenly } from '../../models/potential.js';
import { distanceAt, warpOf } from '../../models/warp.js';
import type { Condition, ConditionTable } from '../../search/conditions.js';
import { WIDE_RATIO } from '../../search/pilot.js';
import type { Request } from '../../search/request.js';
import { InputError } from '../base/errors.js';
import { lengthText } from '../base/units.js';
import { allocate, frameCount, positionCount } from '../frames/frames.js';
import { tabulate } from './force-table.js';

import { cellCount, cellsOf, type Layout, layOut, shareOf } from './layout.js';
import { pairNoise } from './noise.js';
import type { Runner } from './runner.js';
import { type Surveyed, temperatureCore, weightingFor } from './weights.js';

/** Frames, with what is known of them and how the user wants them summed. */
export interface Sample extends Surveyed {
  orders: number[];
  blockFrames?: number;
  /** The relative error of a fitted scale of z, which bears on every distance. */
  depthError?: number;
}

/** Each slice has a table of its own. */
export const MOST_SLICES = 1000;

const MOST_FIELDS = 22;
const NODES = 64;
/** How much longer the grid's last step is than its first. */
const RATIO = 6;

export function layoutFor({ frames, survey, blockFrames }: Sample, request: Request): Layout {
  const { pilotShare, reach } = request;
  const frameTotal = frameCount(frames);
  const correlated = blockFrames === undefined && (request.correlated || survey.repeats > 1);
  return layOut(frames, {
    positions: (pilotShare ?? 1) * positionCount(frames),
    slices: blockFrames ? Math.max(1, Math.floor(frameTotal / blockFrames)) : pilotShare ? 64 : 100,
    cells: pilotShare || correlated ? 220 : 400,
    reach,
    correlated,
  });
}

/** One pass over the data, which leaves every condition as a linear function of the force. `frames` may be a distorted copy. */
export async function measureConditions(
  sample: Sample,
  request: Request,
  run: Runner,
  frames = sample.frames,
): Promise<ConditionTable> {
  const { survey, orders } = sample;
  const { dimension } = frames;
  const { minDistance, reach, pilotShare, frozen: potential } = request;
  const layout = layoutFor(sample, request);
  const warp = warpOf(minDistance, reach, pilotShare ? WIDE_RATIO : RATIO);
  // Detail finer than the localisation error cannot be corrected for it.
  const fields = Math.round(Math.max(8, Math.min((reach - minDistance) / (4 * pairNoise(sample.noise)), MOST_FIELDS)));
  const at = (k: number): number => Math.max(minDistance, distanceAt(warp, k / fields));
  const independent = Math.min(shareOf(frames, layout), 1 / survey.repeats);
  // The kth B-spline peaks at the knot k − 1.
  const sumRules = Array.from({ length: fields }, (_, k): Condition => {
    const pairs = (survey.pairsBelow(at(k - 0.5)) - survey.pairsBelow(at(k - 1.5))) * independent;
    return { part: 'sumRule', centre: at(k - 1), pairs };
  });
  const frozen = potential && {
    force: tabulate(potential, minDistance),
    orders,
    isotropy: isotropyProfile(potential, sumRules),
    core: temperatureCore(sample, request, potential),
  };
  const size = frozen ? fields + dimension - 1 + orders.length : fields;
  const cells = cellCount(layout);
  const work = {
    warp,
    fields,
    nodes: NODES,
    frozen,
    conditions: size,
    response: allocate(Float64Array, cells * NODES * size),
    constant: allocate(Float64Array, cells * size),
    weights: allocate(Float64Array, cells),
  };
  const stage = pilotShare ? 'Finding the range' : 'Measuring the conditions';
  await run(stage, {
    kernel: 'sumConditions',
    work,
    frames,
    layout,
    weighting: weightingFor(sample, request),
    radius: reach,
  });
  const { response, constant, weights } = work;
  if (!weights.some((weight) => weight > 0)) {
    throw new InputError(
      `No test particles are left with a cutoff of ${lengthText(request.cutoff, frames)} and a minimum distance of ` +
        `${lengthText(minDistance, frames)}. Give a shorter --cutoff or --min-distance, or exclude less.`,
    );
  }
  const others = Array.from(
    { length: size - fields },
    (_, k): Condition => ({ part: k < dimension - 1 ? 'isotropy' : 'temperatures' }),
  );
  return {
    ...cellsOf(layout),
    fixedSlices: sample.blockFrames !== undefined,
    conditions: [...sumRules, ...others],
    nodes: evenly(0, 1, NODES).map((x) => distanceAt(warp, x)),
    response,
    constant,
    weights,
  };
}

/** The force, levelled off at a third of its typical size so that the closest pairs do not rule the sum. */
function isotropyProfile(potential: Potential, sumRules: Condition[]): number[] {
  const forces = sumRules.map(({ centre = 0 }) => potential.force(centre));
  const moment = (power: number): number =>
    forces.reduce((sum, f, k) => sum + (sumRules[k].pairs ?? 0) * Math.abs(f) ** power, 0);
  const level = moment(2) / (3 * moment(1));
  return forces.map((f) => f / (level + Math.abs(f)) || 0);
}
