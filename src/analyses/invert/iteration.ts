/**
 * Iterative Boltzmann inversion, with the response of the hypernetted-chain closure as its Jacobian. The closure is
 * u = −ln g + γ, so a simulated g_k asks for δu = ln(g_k/g) − (γ_k − γ). Only the speed depends on the closure.
 */

import { interpolate } from '../../../models/table-interpolation.js';
import { createRandom } from '../../base/random.js';
import { allocate, type Frames } from '../../frames/frames.js';
import { indirectCorrelation } from '../../measure/closures.js';
import { countPairs } from '../../measure/pair-histogram.js';
import { withRunner } from '../../measure/runner.js';
import { Metropolis } from '../../simulate/metropolis.js';
import type { Target } from './target.js';

export interface Fluid {
  density: number;
  dimension: 2 | 3;
}

/** The even bins of the closure, and the share of a change of g by which its response is measured. */
const CLOSURE = { bins: 300, difference: 0.05 };

/** γ at each r of the target, for any g there. */
export function gammaOf({ r, edges }: Target, g: readonly number[], { density, dimension }: Fluid): number[] {
  const width = edges[r.length] / CLOSURE.bins;
  const centres = Array.from({ length: CLOSURE.bins }, (_, k) => (k + 0.5) * width);
  const within = (grid: number[], at: number): number => Math.max(grid[0], Math.min(at, grid[grid.length - 1]));
  const even = centres.map((at) => (at < edges[0] ? 0 : interpolate(r, g, within(r, at))));
  const gamma = indirectCorrelation(even, width, density, dimension);
  return r.map((at) => interpolate(centres, gamma, within(centres, at)));
}

/** Returns the change of u, in each bin, that would take a fluid with another g to the target. */
export function responseOf(target: Target, fluid: Fluid): (g: readonly number[]) => number[] {
  const gamma = gammaOf(target, target.g, fluid);
  return (other) => {
    const near = gammaOf(
      target,
      target.g.map((g, i) => g + CLOSURE.difference * (other[i] - g)),
      fluid,
    );
    return target.g.map((g, i) => {
      const ratio = g > 0 ? Math.log(Math.max(other[i], g / 4) / g) : 0;
      return ratio - (near[i] - gamma[i]) / CLOSURE.difference;
    });
  };
}

/** In kT. No pair stays inside a core of this height. */
const CORE = 60;

/** Straight lines through u at the bins from `first` on. The first bin's slope goes on to its edge, and the core begins there. */
export function energyThrough({ r, edges, first }: Target, u: readonly number[]): (r: number) => number {
  const nodes = r.slice(first, first + u.length);
  const slope = Math.max(0, (u[0] - u[1]) / (nodes[1] - nodes[0]));
  const core = edges[first] > edges[first + 1] - edges[first] ? edges[first] : 0;
  return (at) => {
    if (at < core) return CORE * (2 - at / core);
    return at < nodes[0]
      ? u[0] + slope * (nodes[0] - at)
      : at < nodes[nodes.length - 1]
        ? interpolate(nodes, u, at)
        : 0;
  };
}

/** The least number of particles, and the sweeps before the first round, before each other, and between frames. */
const RUN = { particles: 1500, sweeps: { first: 150, each: 25, between: 2 } };

/** Returns what simulates a u(r), and gives its g in the bins of the target. Each run goes on from the last. */
export function simulatorOf(
  { edges }: Target,
  cutoff: number,
  { density, dimension }: Fluid,
  seed: number,
): (energy: (r: number) => number, positions: number, pause: (fraction: number) => Promise<void>) => Promise<number[]> {
  const reach = edges[edges.length - 1];
  const count = Math.max(RUN.particles, Math.ceil(density * Math.max(3 * cutoff, 2.02 * reach) ** dimension));
  const side = (count / density) ** (1 / dimension);
  const chain = new Metropolis(count, side, dimension, cutoff, createRandom(seed, 'inversion'));
  const size = new Array<number>(dimension).fill(side);
  const window = { origin: size.map(() => 0), size, periodic: size.map(() => true) };
  let settling: number = RUN.sweeps.first;
  return async (energy, positions, pause) => {
    chain.useEnergy(energy);
    for (; settling > 0; settling--) {
      chain.sweep(true);
      await pause(0);
    }
    settling = RUN.sweeps.each;
    const offsets = allocate(Uint32Array, Math.ceil(positions / count) + 1);
    const coordinates = allocate(Float64Array, (offsets.length - 1) * count * dimension);
    for (let frame = 1; frame < offsets.length; frame++) {
      for (let sweep = 0; sweep < RUN.sweeps.between; sweep++) chain.sweep();
      coordinates.set(chain.coordinates, (frame - 1) * count * dimension);
      offsets[frame] = frame * count;
      await pause(frame / offsets.length);
    }
    const labels = Float64Array.from(offsets.subarray(1).keys());
    const frames: Frames = { dimension, lengthUnit: 'file', window, coordinates, offsets, labels, warnings: [] };
    const histogram = await withRunner(frames, { threads: 1 }, (run) => countPairs(frames, reach, run, []));
    return edges.slice(1).map((edge, i) => histogram.g(edges[i], edge));
  };
}
