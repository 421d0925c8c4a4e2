import type { Potential } from '../../models/potential.js';
import { type Energy, NO_ENERGY, reachOf } from '../../models/term.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { sum } from '../base/numbers.js';
import type { Estimate, HyperTemperature } from '../base/progress.js';
import { allocate, type Frames, frameCount } from '../frames/frames.js';
import type { TypePair } from '../frames/labels.js';
import { type ForceTable, tabulate } from './force-table.js';
import { packEnergy } from './kernels/features.js';
import { CELL, cellSize, FRAME } from './kernels/temperatures.js';
import { cellCount, cellsOf, framesOfSlice, type Layout, tileCount } from './layout.js';
import type { Runner } from './runner.js';
import type { Taper, Weighting } from './weighting.js';

export interface Temperatures {
  /** The number of particles in the sums: the sum of their weights. */
  testParticles: number;
  conF: number;
  con1: number;
  con2: number;
  errors: { conF: number; con1: number; con2: number };
  hyper: HyperTemperature[];
  /** ΔT/⟨T⟩ = 2(T_x − T_y)/(T_x + T_y), for s = 1. */
  anisotropy: Estimate;
  /** Why the temperatures of the whole potential are undefined, if they are. The figures are then its smooth part's. */
  caveat?: string;
}

export interface SumRule {
  pairRatio: number;
  threeBody: number;
  /** The exact sum rule resolved in r: each condition's residual, in standard deviations, at its field's centre. */
  residual?: { r: number[]; z: number[] };
}

export interface TemperatureRequest {
  potential: Potential;
  /** In a mixture, the potential of each pair of types. `potential` is then the first. */
  byType?: { types: TypePair; potential: Potential }[];
  /** Any further terms of the energy. They count in the temperatures, but not in the pressure. */
  nuisance?: Energy;
  orders: number[];
  layout: Layout;
  weighting: Weighting;
  /** The core first. They weight the temperatures, but not the pressure. */
  tapers?: Taper[];
}

/** Sums by cell, laid out as `CELL` says, and by tile of each frame, as `FRAME` says. */
export interface TemperatureSums {
  frames: Frames;
  layout: Layout;
  /** The orders asked for, and then 1. */
  orders: number[];
  byCell: Float64Array;
  byFrame: Float64Array;
}

/** The standard deviation of the sum over cells of terms that add up to zero. */
export type ErrorOfSum = (terms: Float64Array) => number;

export async function measureTemperatures(
  frames: Frames,
  request: TemperatureRequest,
  run: Runner,
): Promise<TemperatureSums> {
  const { layout, weighting, tapers = [] } = request;
  const radius = radiusOf(request);
  const orders = [...request.orders, 1];
  const byCell = allocate(Float64Array, cellCount(layout) * cellSize(orders.length, frames.dimension));
  const byFrame = allocate(Float64Array, frameCount(frames) * tileCount(layout) * FRAME.size);
  const work = {
    dimension: frames.dimension,
    forces: forcesOf(request),
    nuisance: packEnergy(request.nuisance ?? NO_ENERGY),
    orders: Float64Array.from(orders),
    tapers,
    cells: byCell,
    frames: byFrame,
  };
  await run('Measuring the temperatures', { kernel: 'sumTemperatures', work, frames, layout, weighting, radius });
  return { frames, layout, orders, byCell, byFrame };
}

/** Each from the foot of its core's wall. */
export function forcesOf({ potential, byType, tapers = [] }: TemperatureRequest): ForceTable[] {
  const all: { types?: TypePair; potential: Potential }[] = byType ?? [{ potential }];
  return all.map(({ types, potential: own }) => ({
    ...tabulate(own, tapers.find((wall) => wall.types === types)?.inner),
    types,
  }));
}

/** How far a pass must look for the forces and the weights. */
export function radiusOf({ potential, byType = [], nuisance = NO_ENERGY, tapers = [] }: TemperatureRequest): number {
  return Math.max(
    potential.cutoff,
    ...byType.map((each) => each.potential.cutoff),
    ...nuisance.terms.map(reachOf),
    ...tapers.map(({ centre = 0, outer }) => centre + outer),
  );
}

/** A ratio of two sums over cells, and each cell's share of its error. A ratio with nothing in it is 0. */
export interface Ratio {
  value: number;
  influence: Float64Array;
}

export function ratioOf(numerators: Float64Array, denominators: Float64Array): Ratio {
  const total = sum(denominators) || Infinity;
  const value = sum(numerators) / total + 0;
  return { value, influence: numerators.map((numerator, cell) => (numerator - value * denominators[cell]) / total) };
}

/** For each cell, the sum of the entries at these offsets. */
export function cellSums({ byCell, layout }: TemperatureSums, offsets: number[]): Float64Array {
  const sums = new Float64Array(cellCount(layout));
  const size = byCell.length / sums.length;
  for (let cell = 0; cell < sums.length; cell++)
    for (const offset of offsets) sums[cell] += byCell[cell * size + offset];
  return sums;
}

/** For each frame, the sum over its tiles of one of the `FRAME` entries. */
export function frameSums({ byFrame, frames, layout }: TemperatureSums, offset: number): Float64Array {
  const sums = new Float64Array(frameCount(frames));
  const tiles = tileCount(layout);
  for (let row = 0; row < sums.length * tiles; row++)
    sums[Math.floor(row / tiles)] += byFrame[row * FRAME.size + offset];
  return sums;
}

/** The total of each `FRAME` entry, over all frames and tiles. */
export function frameTotals(byFrame: Float64Array): Float64Array {
  const totals = new Float64Array(FRAME.size);
  for (let row = 0; row < byFrame.length; row += FRAME.size)
    for (let entry = 0; entry < FRAME.size; entry++) totals[entry] += byFrame[row + entry];
  return totals;
}

/** Sums by frame, with each of their entries multiplied by its ratio in two `frameTotals`. */
export function rescaledFrames(byFrame: Float64Array, after: Float64Array, before: Float64Array): Float64Array {
  const factors = after.map((total, entry) => total / before[entry] || 1);
  const rescaled = new Float64Array(byFrame.length);
  for (let row = 0; row < byFrame.length; row += FRAME.size)
    for (let entry = 0; entry < FRAME.size; entry++) rescaled[row + entry] = byFrame[row + entry] * factors[entry];
  return rescaled;
}

/** T_h^(s) for the order at `index`, pooled over these axes. */
export function hyperRatio(sums: TemperatureSums, index: number, axes = allAxes(sums)): Ratio {
  const offsets = hyperOffsets(sums, index, axes);
  return ratioOf(
    cellSums(sums, offsets),
    cellSums(
      sums,
      offsets.map((offset) => offset + 1),
    ),
  );
}

/**
 * T_con1 = ⟨ΣF²/ΣK⟩ over frames, and T_con2 = 1/⟨ΣK/ΣF²⟩. Frames with no force are left out. Each tile has its own
 * part of a frame's departure from the mean, so that one frame has an error too.
 *
 * Within one frame the gradient of the weights can cancel ΣK, so it enters as its mean over all frames: `gradientFactor`.
 */
export function frameMeanRatio(sums: TemperatureSums, name: 'con1' | 'con2'): Ratio {
  const { frames, layout, byFrame } = sums;
  const [top, bottom] = name === 'con1' ? [FRAME.squares, FRAME.bareStiffness] : [FRAME.bareStiffness, FRAME.squares];
  const [tops, bottoms] = [frameSums(sums, top), frameSums(sums, bottom)];
  const tiles = tileCount(layout);
  const terms = new Float64Array(cellCount(layout));
  const counts = new Float64Array(cellCount(layout));
  for (let slice = 0; slice < layout.slices; slice++) {
    for (const frame of framesOfSlice(frames, layout, slice)) {
      if (tops[frame] === 0 || bottoms[frame] === 0) continue;
      for (let tile = 0; tile < tiles; tile++) {
        const row = (frame * tiles + tile) * FRAME.size;
        terms[slice * tiles + tile] += byFrame[row + top] / bottoms[frame];
        counts[slice * tiles + tile] += byFrame[row + bottom] / bottoms[frame];
      }
    }
  }
  const mean = ratioOf(terms, counts);
  const factor = gradientFactor(sums);
  if (mean.value === 0 || factor.value === 0) return { value: 0, influence: mean.influence.fill(0) };
  const power = name === 'con1' ? 1 : -1;
  const value = mean.value ** power / factor.value;
  const influence = mean.influence.map(
    (term, cell) => value * ((power * term) / mean.value - factor.influence[cell] / factor.value),
  );
  return { value, influence };
}

/** The denominator of T_conF over what it would be without ∇w. It is 1 for the paper's sums. */
export function gradientFactor({ frames, layout, byFrame }: TemperatureSums): Ratio {
  const tiles = tileCount(layout);
  const [whole, bare] = [0, 1].map(() => new Float64Array(cellCount(layout)));
  for (let slice = 0; slice < layout.slices; slice++) {
    for (const frame of framesOfSlice(frames, layout, slice)) {
      for (let tile = 0; tile < tiles; tile++) {
        whole[slice * tiles + tile] += byFrame[(frame * tiles + tile) * FRAME.size + FRAME.stiffness];
        bare[slice * tiles + tile] += byFrame[(frame * tiles + tile) * FRAME.size + FRAME.bareStiffness];
      }
    }
  }
  return ratioOf(whole, bare);
}

/** ΔT/⟨T⟩ = 2(T_x − T_y)/(T_x + T_y) */
export function anisotropyOf(x: Ratio, y: Ratio): Ratio {
  const both = x.value + y.value || Infinity;
  const influence = x.influence.map((term, cell) => (4 * (y.value * term - x.value * y.influence[cell])) / both ** 2);
  return { value: (2 * (x.value - y.value)) / both, influence };
}

/** βP/n − 1 = Σ r f / (2 d N), or its component along the given axes. */
export function excessPressure(sums: TemperatureSums, axes = allAxes(sums)): Ratio {
  const virial = cellSums(
    sums,
    axes.map((axis) => CELL.virial + axis),
  );
  return ratioOf(
    virial.map((term) => term / (2 * axes.length)),
    cellSums(sums, [CELL.particles]),
  );
}

/** The pressure follows the density, which changes far more slowly than the temperatures, so it has its own blocks. */
export function pressureError(sums: TemperatureSums): ErrorOfSum {
  const blocks = chooseBlocks(cellsOf(sums.layout), [excessPressure(sums).influence]);
  return (terms) => errorOfSum(terms, blocks);
}

/** The paper's quantities, as results report them. */
export function summariseTemperatures(
  sums: TemperatureSums,
  errorOf: ErrorOfSum,
): { temperatures: Temperatures; sumRule: SumRule; pressure: { compressibilityFactor: number; error: number } } {
  const estimate = ({ value, influence }: Ratio): Estimate => ({ value, error: errorOf(influence) });
  const first = sums.orders.length - 1;
  const hyper = sums.orders.slice(0, first).map((order, index): HyperTemperature => {
    const [x, y, z] = allAxes(sums).map((axis) => hyperRatio(sums, index, [axis]).value);
    return { order, ...estimate(hyperRatio(sums, index)), x, y, ...(z !== undefined && { z }) };
  });
  const conF = estimate(hyperRatio(sums, first));
  const [con1, con2] = [estimate(frameMeanRatio(sums, 'con1')), estimate(frameMeanRatio(sums, 'con2'))];
  const anisotropy = estimate(anisotropyOf(hyperRatio(sums, first, [0]), hyperRatio(sums, first, [1])));
  const stiffness = cellSums(
    sums,
    hyperOffsets(sums, first, allAxes(sums)).map((offset) => offset + 1),
  );
  const pairRatio = ratioOf(cellSums(sums, [CELL.pairSquares]), stiffness).value;
  const pressure = excessPressure(sums);
  return {
    temperatures: {
      testParticles: Math.round(sum(frameSums(sums, FRAME.particles))),
      conF: conF.value,
      con1: con1.value,
      con2: con2.value,
      errors: { conF: conF.error, con1: con1.error, con2: con2.error },
      hyper,
      anisotropy,
    },
    sumRule: { pairRatio, threeBody: conF.value - pairRatio },
    pressure: { compressibilityFactor: 1 + pressure.value, error: pressureError(sums)(pressure.influence) },
  };
}

function hyperOffsets({ frames }: TemperatureSums, index: number, axes: number[]): number[] {
  return axes.map((axis) => CELL.hyper + 2 * (index * frames.dimension + axis));
}

function allAxes({ frames }: TemperatureSums): number[] {
  return [0, 1, 2].slice(0, frames.dimension);
}
