/** Improves the profiles by least squares, with the particles held fixed. */
import { cholesky } from '../../search/algebra.js';
import { sum } from '../base/numbers.js';
import { type Appearance, addTo, heightOf, reachOf } from './appearance.js';
import type { Scene } from './scene.js';

const COLUMN_FIELDS = 5;
/** Residuals beyond so many standard deviations count for less. */
const OUTLYING = 5;
/** The prior standard deviations of the coefficients, as shares of the profile's height. */
const PRIOR = { core: 1, tail: 0.02, change: 0.1, angular: 0.02 };

/**
 * Each particle is fitted with a constant of its own. If the profiles were fitted without, they would drift towards wide
 * shapes that those fits cannot see. So this share of the mean is left out of each stretch of a row, in diameters.
 */
const STRETCH = 2.5;
const FREEDOM = 0.95;

export interface Regression {
  /** How many of p, q₁ and q₂ are changed. */
  modes: number;
  /** About how many pixels to use. */
  pixels: number;
  /** How many times the least-squares step is taken. The particles will follow, so more than once may be nearer. */
  gain?: number;
  /** The typical residual around a particle. */
  scale: number;
}

const curvesOf = (kind: Appearance, modes: number): number[][] => [...kind.modes.slice(0, modes), ...kind.angular];

/** Σ w t tᵀ over pixels, where t is a constant, each spline's share of the model, and the residual. */
function normalSums(
  scenes: Scene[],
  kinds: Appearance[],
  { modes, pixels, scale }: Regression,
  size: number,
): Float64Array {
  const { space } = scenes[0];
  const { width, height } = space.view;
  const columns = space.block('columns', 4 * COLUMN_FIELDS * kinds.length);
  const design = space.block('design', 4 * size * (width + 8));
  const [sums, totals] = [space.block('sums', 4 * size * size), space.block('totals', 8 * size * size)];
  space.floats.fill(0, totals / 4, totals / 4 + 2 * size * size);
  let first = 1;
  for (const [k, kind] of kinds.entries()) {
    const at = columns / 4 + COLUMN_FIELDS * k;
    space.integers.set([first, kind.modes[0].length, modes, kind.angular[0]?.length ?? 0], at);
    space.floats[at + 4] = kind.spacing;
    first += sum(curvesOf(kind, modes).map(({ length }) => length));
  }
  // Near the edge, light comes from particles that cannot be seen.
  const inset = Math.floor(Math.min(0.6 * kinds[0].diameter, width / 8, height / 8));
  const area = Math.PI * reachOf(kinds[0]) ** 2;
  const covered = sum(scenes.map(({ count }) => width * height * (1 - Math.exp((-count * area) / (width * height)))));
  const step = Math.max(1, covered / pixels);
  const stretch = Math.max(2, Math.round((STRETCH * kinds[0].diameter) / 4));
  let rows = 0;
  for (const { residual, list, count } of scenes) {
    for (let y = inset; y < height - inset; y += step) {
      space.kernels.addRow(
        residual,
        Math.floor(y),
        inset,
        list,
        count,
        columns,
        OUTLYING * scale,
        design,
        size,
        sums,
        stretch,
        FREEDOM,
      );
      if (++rows % 8 === 0) space.kernels.carry(sums, totals, size * size);
    }
  }
  space.kernels.carry(sums, totals, size * size);
  return new Float64Array(space.floats.buffer, totals, size * size);
}

/** Changes the kinds in place. The scenes' residuals are then out of date. */
export function regress(scenes: Scene[], kinds: Appearance[], regression: Regression): void {
  const { modes, scale, gain = 1 } = regression;
  const count = 1 + sum(kinds.flatMap((kind) => curvesOf(kind, modes).map(({ length }) => length)));
  const size = 4 * Math.ceil((count + 1) / 4);
  const sums = normalSums(scenes, kinds, regression, size);
  const right = sums.slice((size - 1) * size, (size - 1) * size + count);
  const normal = new Float64Array((count * (count + 1)) / 2);
  for (let i = 0; i < count; i++) normal.set(sums.subarray(i * size, i * size + i + 1), (i * (i + 1)) / 2);
  let i = 1;
  for (const kind of kinds) {
    const height = Math.max(heightOf(kind), scale);
    for (const [index, curve] of curvesOf(kind, modes).entries()) {
      for (let k = 0; k < curve.length; k++, i++) {
        const isChange = index > 0 && index < modes;
        const inCore = k * kind.spacing < kind.diameter;
        const prior = isChange ? PRIOR.change : index > 0 ? PRIOR.angular : inCore ? PRIOR.core : PRIOR.tail;
        const diagonal = (i * (i + 3)) / 2;
        const precision = (scale / (prior * height)) ** 2;
        normal[diagonal] += precision + 1e-4 * normal[diagonal];
        if (!isChange || !inCore) right[i] -= precision * curve[k];
      }
    }
  }
  const change = cholesky(normal)?.solve(right);
  if (!change) return;
  change.shift();
  for (const kind of kinds)
    for (const curve of curvesOf(kind, modes)) addTo(curve, change.splice(0, curve.length), gain);
}
