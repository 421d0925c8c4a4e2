/** The tables with which the kernels paint and fit each kind of particle: see kernels/stamps.as.ts. */
import {
  type Appearance,
  coreOf,
  heightOf,
  overlap,
  reachOf,
  sizeFactors,
  slopeAt,
  splineAt,
  weightAt,
} from './appearance.js';
import type { Filter, Workspace } from './workspace.js';

const STAMP_FIELDS = 20;
const RUN_BYTES = 80;
const NORMAL_BYTES = 144 + 192;
const SAMPLES_PER_KNOT = 16;
/** Points of the fine grid across a diameter. The first-order expansion is then good to 0.1% of the image. */
const FINENESS = 56;
/** The share of the matched filter's square that its separable terms may leave out. */
const FILTER_LOSS = 0.03;
const SLIGHT_TAP = 0.002;
const MAX_FILTER_TERMS = 4;
/** In diameters: the longest step of a fit, and how far outside the picture a particle is followed. */
const MAX_STEP = 0.15;
const OUTSIDE = 0.5;

/** The margin that a picture needs for images of this reach, which is at least their diameter. */
export const marginFor = (reach: number): number => Math.ceil((1 + OUTSIDE) * reach) + 12;

export interface Stamps {
  address: number;
  kinds: Appearance[];
  /** For each kind, a filter that gives the amplitude of a lone particle at its centre. */
  filters: Filter[];
  /** For each kind, the root of Σ w p². */
  norms: number[];
  /** For each kind, the relative change of size that each of c₁/a and c₂/a stands for. */
  sizeFactors: number[][];
  /** The diameter of the widest kind. */
  widest: number;
  /** With two kinds, the table that tells them apart; otherwise 0. */
  shapes: number;
}

/** The first x and the y of each run of four pixels, for a centre anywhere from (0, 0) to (1, 1). */
function runsOf(reach: number, core: number): { inner: number[][]; outer: number[][] } {
  const [inner, outer]: number[][][] = [[], []];
  for (let y = -Math.floor(reach); y < reach + 1; y++) {
    const halfOf = (radius: number) => Math.floor(Math.sqrt(radius ** 2 - Math.max(-y, y - 1) ** 2));
    const [near, far] = [halfOf(core), halfOf(reach)];
    const start = Number.isNaN(near) ? -far : -near - 4 * Math.ceil((far - near) / 4);
    for (let x = start; x <= far + 1; x += 4) (x >= -near && x <= near + 1 ? inner : outer).push([x, y]);
  }
  return { inner, outer };
}

function curvesOf(kind: Appearance, reach: number): Float32Array {
  const { modes, angular, spacing } = kind;
  const samples = Math.ceil((reach / spacing) * SAMPLES_PER_KNOT) + 2;
  const curves = new Float32Array(16 * samples);
  for (let i = 0; i < samples; i++) {
    const place = i / SAMPLES_PER_KNOT;
    for (let k = 0; k < modes.length; k++) curves[16 * i + k] = splineAt(modes[k], place);
    curves[16 * i + 3] = weightAt(kind, place * spacing);
    for (let k = 0; k < angular.length; k++) {
      curves[16 * i + 4 + k] = splineAt(angular[k], place);
      curves[16 * i + 8 + k] = slopeAt(angular[k], place) / spacing;
    }
    curves[16 * i + 12] = slopeAt(modes[0], place) / spacing;
  }
  return curves;
}

function describe(
  space: Workspace,
  kind: Appearance,
  index: number,
  address: number,
  fineness: number,
  norm: number,
): void {
  const core = coreOf(kind);
  const reach = Math.max(reachOf(kind), core);
  const { inner, outer } = runsOf(reach, core);
  const runs = [...inner, ...outer];
  const phases = Math.min(12, Math.ceil(fineness / kind.diameter));
  const curves = curvesOf(kind, reach);
  const block = (name: string, bytes: number) => space.block(`${name} ${index}`, bytes);
  const table = block('table', phases ** 2 * runs.length * RUN_BYTES);
  const weights = block('weights', phases ** 2 * inner.length * 16);
  const places = block('places', 12 * runs.length);
  const normals = block('normals', phases ** 2 * NORMAL_BYTES);
  const sampled = block('curves', curves.byteLength);
  const { floats, integers, kernels, stride } = space;
  floats.set(curves, sampled / 4);
  for (const [k, [x, y]] of runs.entries()) integers.set([4 * (y * stride + x), x, y], places / 4 + 3 * k);
  const counts = [curves.length / 16, phases, runs.length, inner.length, Math.floor(core) + 1];
  integers.set([table, weights, places, normals, sampled, ...counts], address / 4);
  const { priors, diameter, leastNorm, spacing } = kind;
  const lengths = [MAX_STEP * diameter, OUTSIDE * diameter, diameter];
  floats.set(
    [...priors, ...lengths, norm, heightOf(kind), leastNorm / norm, SAMPLES_PER_KNOT / spacing, spacing],
    address / 4 + 10,
  );
  for (let phase = 0; phase < phases ** 2; phase++) {
    kernels.tabulate(address, phase);
    kernels.tabulateNormal(address, phase);
  }
}

/** w (p − p̄), scaled to give 1 for p itself, as the leading terms of its eigendecomposition. */
function matchedFilter(kind: Appearance): Filter {
  const half = Math.floor(coreOf(kind));
  const size = half + 1;
  const [weights, rest] = [new Float64Array(size * size), new Float64Array(size * size)];
  // Only a quadrant is held, so each tap but the first stands for two.
  const roots = Array.from({ length: size }, (_, k) => (k ? Math.SQRT2 : 1));
  const scale = (i: number) => roots[i % size] * roots[Math.floor(i / size)];
  let [area, mean, response, square] = [0, 0, 0, 0];
  for (let i = 0; i < size * size; i++) {
    const r = Math.hypot(i % size, Math.floor(i / size));
    weights[i] = weightAt(kind, r) * scale(i);
    rest[i] = splineAt(kind.modes[0], r / kind.spacing);
    area += weights[i] * scale(i);
    mean += weights[i] * scale(i) * rest[i];
  }
  for (let i = 0; i < size * size; i++) {
    const value = weights[i] * (rest[i] - mean / area);
    response += value * scale(i) * rest[i];
    square += value * value;
    rest[i] = value;
  }
  const filter: Filter = [];
  for (let left = square; left > FILTER_LOSS * square && filter.length < MAX_FILTER_TERMS; ) {
    const { value, vector } = leadingEigenvector(rest, size);
    for (let i = 0; i < size * size; i++) rest[i] -= value * vector[i % size] * vector[Math.floor(i / size)];
    filter.push({ factor: value / response, taps: Array.from(vector, (entry, k) => entry / roots[k]) });
    left -= value * value;
  }
  if (filter.length === 0) return [{ factor: 0, taps: [0] }];
  const isSlight = ({ factor, taps }: Filter[number]) =>
    Math.abs(factor) * taps[taps.length - 1] ** 2 < SLIGHT_TAP * Math.abs(filter[0].factor);
  while (filter[0].taps.length > 2 && filter.every(isSlight)) for (const { taps } of filter) taps.pop();
  return filter;
}

/** By power iteration, on a symmetric matrix. */
function leadingEigenvector(matrix: Float64Array, size: number): { value: number; vector: Float64Array } {
  const [vector, image] = [new Float64Array(size).map((_, k) => 1 / (k + 1)), new Float64Array(size)];
  let value = 0;
  for (let round = 0; round < 30; round++) {
    let square = 0;
    value = 0;
    for (let i = 0; i < size; i++) {
      image[i] = 0;
      for (let j = 0; j < size; j++) image[i] += matrix[i * size + j] * vector[j];
      value += image[i] * vector[i];
      square += image[i] ** 2;
    }
    for (let i = 0; i < size; i++) vector[i] = image[i] / Math.sqrt(square || 1);
  }
  return { value, vector };
}

/** See `bestKind` in kernels/particles.as.ts. */
function shapesOf(space: Workspace, kinds: Appearance[]): number {
  const wider = kinds[Number(kinds[1].diameter > kinds[0].diameter)];
  const table = [coreOf(wider), SAMPLES_PER_KNOT, 0, 0];
  for (let k = 0.5; k < coreOf(wider) * SAMPLES_PER_KNOT + 1; k++) {
    const r = k / SAMPLES_PER_KNOT;
    table.push(1, ...kinds.map(({ modes, spacing }) => splineAt(modes[0], r / spacing)), weightAt(wider, r));
  }
  const address = space.block('shapes', 4 * table.length);
  space.floats.set(table, address / 4);
  return address;
}

/** Replaces the workspace's earlier stamps. `roughness` coarsens the fine grid, to save time. */
export function makeStamps(space: Workspace, kinds: Appearance[], roughness = 1): Stamps {
  const address = space.block('stamps', 4 * STAMP_FIELDS * kinds.length);
  const norms = kinds.map((kind) => Math.sqrt(overlap(kind, kind.modes[0], kind.modes[0])));
  for (const [index, kind] of kinds.entries())
    describe(space, kind, index, address + 4 * STAMP_FIELDS * index, FINENESS / roughness, norms[index]);
  const widest = Math.max(...kinds.map(({ diameter }) => diameter));
  const shapes = kinds.length > 1 ? shapesOf(space, kinds) : 0;
  return {
    address,
    kinds,
    filters: kinds.map(matchedFilter),
    norms,
    sizeFactors: kinds.map(sizeFactors),
    widest,
    shapes,
  };
}
