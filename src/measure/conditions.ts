import type { Potential } from '../../models/potential.js';
import { type PairTerm, pairsOf, reachOf, type Term } from '../../models/term.js';
import type { ConditionTable } from '../../search/conditions.js';
import { InputError } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { createRandom } from '../base/random.js';
import { lengthText } from '../base/units.js';
import { allocate, densityOf, type Frames, frameCount, positionCount, spacingOf } from '../frames/frames.js';
import { ballVolume } from '../frames/window/window.js';
import { type ConditionWork, HOP, type Hops } from './kernels/conditions.js';
import { packEnergy } from './kernels/features.js';
import { cellCount, cellsOf, type Layout, layOut, shareOf } from './layout.js';
import { divide, taskCount } from './pass.js';
import { PLAN } from './plan-constants.js';
import type { PassKind, Request } from './request.js';
import { shareIn } from './request.js';
import type { Runner } from './runner.js';
import type { Sample } from './sample.js';
import { noiseIn, pairBlur } from './sample.js';
import { tableOf } from './table.js';
import { forceTapers, moveTapers, tapersOf, temperatureCore, weightingFor } from './weights.js';

export interface Measured extends ConditionTable {
  /** From the pass of a score test. */
  hops?: Hops;
}

/** Each slice has a table of its own. */
export const MOST_SLICES = 1000;

/** The most tasks in a pass, each of which has its own matrices, and the most numbers in all of those. */
const MOST = { tasks: 32, numbers: 2 ** 22 };

export function layoutFor(
  { frames, survey, blockFrames }: Sample,
  reach: number,
  request: Pick<Request, 'pass' | 'correlated'> = { pass: { kind: 'full' } },
): Layout {
  const { kind } = request.pass;
  const correlated = blockFrames === undefined && (request.correlated || survey.inefficiency > 1);
  const cells =
    correlated && kind !== 'pilot' ? PLAN.cells.correlated : kind === 'full' ? PLAN.cells.full : PLAN.cells.subset;
  const whole = frameCount(frames) >= 100 && positionCount(frames) < PLAN.fewParticles * frameCount(frames);
  return layOut(frames, {
    positions: shareIn(request.pass) * positionCount(frames),
    slices: blockFrames
      ? Math.max(1, Math.floor(frameCount(frames) / blockFrames))
      : whole
        ? cells
        : kind === 'pilot'
          ? 64
          : 100,
    cells,
    reach: whole ? Math.max(...frames.window.size) : Math.max(reach, 1.5 * survey.contact),
    correlated,
  });
}

export function layoutOfPass(sample: Sample, request: Request): Layout {
  const triplets = request.terms.filter(({ kind }) => kind === 'triplet');
  return layoutFor(sample, Math.max(request.margin, ...triplets.map(reachOf)), request);
}

export function movesBudget({ frames, survey }: Sample, pass: PassKind): number {
  // Once the volumes that particles exclude add up to most of the window, most trial points are blocked, and tell nothing.
  const excluded = densityOf(frames) * ballVolume(frames.dimension, survey.contact);
  const crowding = Math.max(1, Math.min(2 * excluded ** 2, 3));
  const effort = pass.kind === 'score' ? pass.effort : pass.kind === 'full' ? crowding : 1;
  return effort * PLAN.moves[pass.kind];
}

/**
 * The moves for each particle. In large data only some particles have one, and the sum rules carry the fit. A score test has
 * nothing else, so it makes them whatever the user gave.
 */
export function movesFor(sample: Sample, pass: PassKind): number {
  const { frames, moves } = sample;
  const even = movesBudget(sample, pass) / shareIn(pass) / positionCount(frames);
  const allowed = even < 0.5 ? rounded(2 * even, 2) : Math.min(Math.round(even), PLAN.moves.each);
  if (pass.kind === 'score') return Math.max(1, allowed);
  return pass.kind === 'pilot' ? Math.min(allowed, moves ?? allowed) : (moves ?? allowed);
}

/**
 * Long steps tell the most, since they leave a neighbour's range. But the room for them vanishes quickly as the gap
 * between evenly spread particles falls below their diameter, and then only steps within a cage are not blocked.
 */
function stepOf({ frames, survey: { contact, windowLimit } }: Sample): number {
  const gap = Math.max(0, (1.1 * spacingOf(frames)) / contact - 1);
  return Math.min(
    contact *
      Math.max(PLAN.moveSize[0], Math.min(PLAN.moveGrowth.factor * gap ** PLAN.moveGrowth.power, PLAN.moveSize[1])),
    2 * windowLimit,
  );
}

const STAGES = { pilot: 'Finding the range', score: 'Testing what is not fitted', full: 'Measuring the conditions' };

/** One pass over the data, which leaves every condition and its Jacobian. `frames` may be a distorted copy, and `layout` a part of its own. */
export async function measureConditions(
  sample: Sample,
  request: Request,
  run: Runner,
  frames = sample.frames,
  layout = layoutOfPass(sample, request),
): Promise<Measured> {
  const { terms, pass, margin } = request;
  const scoring = pass.kind === 'score';
  const pairs = pairsOf(request);
  const pairTerms = pairs.map(({ term }) => term);
  const cutoff = Math.max(...pairTerms.map(({ basis }) => basis.cutoff));
  const reach = Math.max(...terms.map(reachOf));
  const share = shareOf(frames, layout);
  const orders = pass.kind === 'full' ? sample.orders : [];
  const energy = packEnergy(request, frames.dimension - 1 + orders.length);
  const stride = energy.coefficients.length;
  const padded = (values: number[]): Float64Array => Float64Array.from({ length: stride }, (_, k) => values[k] ?? 0);
  const tasks = Math.max(2, Math.min(MOST.tasks, Math.floor(MOST.numbers / (8 * stride ** 2))));
  const division = scoring
    ? { sliceGroups: Math.min(layout.slices, tasks, 8), tileGroups: 1 }
    : { ...divide({ frames, layout }, 4), sliceGroups: Math.min(layout.slices, tasks) };
  const inMatrices = PLAN.inMatrices[terms.some(({ kind }) => kind === 'landscape') ? 'landscape' : 'particles'];
  const rarityOf = (term: Term): number[] =>
    term.kind === 'pair'
      ? term.pairs.map((pairs) => PLAN.inMatrices.perFeature / (2 * share * pairs + 1))
      : new Array<number>(term.size).fill(0);
  const work: ConditionWork = {
    energy,
    isotropy: padded(pairs.flatMap(({ term, potential }) => isotropyProfile(term, potential))),
    rarity: padded(terms.flatMap(rarityOf)),
    leastShare: inMatrices / (share * positionCount(frames)),
    orders,
    tapers: {
      moves: tapersOf(sample, pairTerms, moveTapers),
      gradients: tapersOf(sample, pairTerms, (own, basis) =>
        forceTapers(own, basis.knots[0], basis.cutoff, basis.jumps),
      ),
      temperatures: tapersOf(sample, pairTerms, (own, { knots }, n) => [
        temperatureCore(own, knots[0], pairs[n].potential),
      ]),
    },
    moves: {
      count: movesFor(sample, pass),
      step: stepOf(sample),
      salt: Math.floor(createRandom(sample.seed, 'moves').uniform() * 2 ** 31),
      noisy: noiseIn(sample) !== undefined || pairBlur(sample) > 0,
    },
    hops: scoring ? roomForHops(frames, layout) : undefined,
    values: allocate(Float64Array, cellCount(layout) * 2 * stride),
    weights: allocate(Float64Array, cellCount(layout)),
    matrices: allocate(Float64Array, taskCount(division) * 8 * stride ** 2),
  };
  const weighting = weightingFor(sample, margin, cutoff);
  // A weight must rise smoothly to 1, also where its taper goes on beyond the features.
  const radius = Math.max(
    reach,
    ...Object.values(work.tapers).flatMap((all) => all.map(({ centre = 0, outer }) => centre + outer)),
  );
  await run(STAGES[pass.kind], { kernel: 'sumConditions', work, frames, layout, weighting, radius, division });
  if (!work.weights.some((weight) => weight > 0)) {
    throw new InputError(
      `No test particles are left with a cutoff of ${lengthText(cutoff, frames)} and a minimum distance of ` +
        `${lengthText(terms[0].basis.knots[0], frames)}. Give a shorter --cutoff or --min-distance, or exclude less.`,
      { code: 'too-little-data' },
    );
  }
  return {
    ...cellsOf(layout),
    straddling: 1 - (1 - layout.straddling) ** (work.moves.count > 0 ? PLAN.moveSpan : 1),
    fixedSlices: sample.blockFrames !== undefined,
    ...tableOf(work, request, frames.dimension, Math.min(share, 1 / sample.survey.inefficiency)),
    hops: work.hops,
  };
}

/** A part of the window has room for twice its share of a frame. */
function roomForHops(frames: Frames, { stride, zoom }: Layout): Hops {
  const { offsets, dimension } = frames;
  const starts = allocate(Uint32Array, offsets.length);
  for (let frame = 0; frame + 1 < offsets.length; frame++) {
    const room = Math.ceil((offsets[frame + 1] - offsets[frame]) * Math.min(1, 2 * zoom ** dimension));
    starts[frame + 1] = starts[frame] + (frame % stride === 0 ? room : 0);
  }
  return { starts, entries: allocate(Float32Array, HOP.size * starts[starts.length - 1]) };
}

/** A potential whose force is levelled off at a third of its typical size, so that the closest pairs do not rule the sum. */
function isotropyProfile({ basis, pairs }: PairTerm, potential: Potential): number[] {
  const { nodes } = basis;
  const forces = nodes.map(potential.force);
  const moment = (power: number): number => forces.reduce((sum, f, k) => sum + pairs[k] * Math.abs(f) ** power, 0);
  const level = moment(2) / (3 * moment(1));
  const levelled = forces.map((f) => (level * f) / (level + Math.abs(f)) || 0);
  const energies = nodes.map(() => 0);
  for (let k = nodes.length - 2; k >= 0; k--)
    energies[k] = energies[k + 1] + ((levelled[k] + levelled[k + 1]) * (nodes[k + 1] - nodes[k])) / 2;
  return energies;
}
