import { type Blocks, type Cells, chooseBlocks, errorOfSum, mergeCells } from '../../../search/blocks.js';
import type { Frames } from '../../frames/frames.js';
import { measureBreakdown } from '../../measure/breakdown.js';
import { PART } from '../../measure/kernels/breakdown.js';
import { cellsOf } from '../../measure/layout.js';
import type { Runner } from '../../measure/runner.js';
import type { SumCorrection } from '../../measure/sample.js';
import {
  hyperRatio,
  measureTemperatures,
  pressureError,
  type TemperatureRequest,
  type TemperatureSums,
} from '../../measure/temperatures.js';
import { measureStructure } from '../structure/measurement.js';
import { contributionsOf } from './contributions.js';
import { scaleWithSize } from './finite-size.js';
import type { CheckResult } from './result.js';
import { followFrames } from './single-frames.js';
import { type Errors, partRatio, summariseSums } from './sums.js';

type Audit = Pick<
  CheckResult,
  'temperatures' | 'sumRule' | 'pressure' | 'singleFrames' | 'finiteSize' | 'contributions' | 'structure'
>;

/** g(r) is only drawn here, and more positions than this would not change the picture. */
const POSITIONS_FOR_STRUCTURE = 1e6;

/** T(r)/T weights one u(r) by one g(r), which types and radii do not have. */
const NO_CONTRIBUTIONS = { r: [], value: [], error: [], scale: 0, range: null };

interface AuditRequest {
  request: TemperatureRequest;
  /** The sums for that request, where they are already known. */
  sums?: TemperatureSums;
  /** Those that `sums` has had. */
  corrections?: SumCorrection[];
  minDistance: number;
  diameter?: number;
  /** The user chose the length of a block. */
  fixedSlices: boolean;
}

/** With this many independent batches of time, errors need no tiles. */
const AMPLE_BATCHES = 24;

/** Every test of the paper for one potential, and the blocks that gave their errors. */
export async function audit(
  frames: Frames,
  { request, sums: known, corrections = [], minDistance, diameter, fixedSlices }: AuditRequest,
  run: Runner,
): Promise<{ tests: Audit; blocks: Blocks }> {
  const { layout, potential, byType } = request;
  // The sum rule is resolved out to the longest range.
  const [longest = potential] = byType?.map((pair) => pair.potential).sort((a, b) => b.cutoff - a.cutoff) ?? [];
  const sums = known ?? (await measureTemperatures(frames, request, run));
  const breakdown = await measureBreakdown(frames, { ...request, potential: longest, minDistance, corrections }, run);
  const structure = await measureStructure(
    frames,
    { positions: POSITIONS_FOR_STRUCTURE, regions: request.weighting.regions },
    run,
  );
  const cells = { ...cellsOf(layout), fixedSlices };
  const indicators = [
    hyperRatio(sums, request.orders.length),
    partRatio(breakdown, PART.clausiusWork, PART.clausiusDivergence),
  ];
  const blocks = blocksFor(
    cells,
    indicators.map(({ influence }) => influence),
  );
  const errors: Errors = {
    shared: (terms) => errorOfSum(terms, blocks),
    pressure: pressureError(sums),
  };
  // A real drift would pass for correlation in the shared blocks, and hide in the error that they give.
  const singleFrames = followFrames(breakdown, (terms) => errorOfSum(terms, blocksFor(cells, [terms])));
  const finiteSize = scaleWithSize(breakdown, errors);
  const tests = {
    ...summariseSums(sums, breakdown, errors),
    ...(singleFrames && { singleFrames }),
    ...(finiteSize && { finiteSize }),
    contributions:
      byType || frames.gaps
        ? NO_CONTRIBUTIONS
        : contributionsOf(potential, structure, { dimension: frames.dimension, minDistance, diameter }),
    structure,
  };
  return { tests, blocks };
}

/** Blocks of whole frames, if there are enough. The tiles of a frame are not independent in that frame's ratios. */
function blocksFor(cells: Cells, indicators: Float64Array[]): Blocks {
  const tiles = cells.tiles;
  const slices = { count: cells.slices, of: Int32Array.from(indicators[0], (_, cell) => Math.floor(cell / tiles)) };
  const inTime = chooseBlocks(
    { ...cells, tiles: 1, straddling: 0 },
    indicators.map((probe) => mergeCells(probe, slices)),
  );
  if (inTime.count < AMPLE_BATCHES) return chooseBlocks(cells, indicators);
  return { ...inTime, of: slices.of.map((slice) => inTime.of[slice]) };
}
