/** Finds the scale of each axis at which the isotropy conditions hold. */
import { combination, dot, factorise, products, times, unit } from '../../search/algebra.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { scatterOf, slowProbes, totalsOf, valuesOf } from '../../search/conditions.js';
import type { Request } from '../../search/request.js';
import { stretchFrames } from '../frames/stretch.js';
import { measureConditions, type Sample } from './conditions.js';
import { correctedConditions } from './corrected.js';
import type { Runner } from './runner.js';

/** ln of how much x is stretched relative to y, and in 3D of how much z is relative to both; and their errors. */
export interface Stretch {
  logs: number[];
  errors: number[];
}

/** The factors that undo a stretch. The area of the xy plane is kept. */
export function undoing([xy, z]: number[]): number[] {
  return [Math.exp(-xy / 2), Math.exp(xy / 2), ...(z === undefined ? [] : [Math.exp(-z)])];
}

/** Small enough that the conditions are linear in it, for any wall that a microscope can resolve. */
const PROBE = 0.004;

/** The largest step taken at once. */
const STRIDE = 0.1;

/**
 * One step of Newton's method. An isotropic sample meets the conditions with any potential, so a rough one serves.
 * Undefined if they do not respond to a stretch.
 */
export async function measureStretch(sample: Sample, request: Request, runner: Runner): Promise<Stretch | undefined> {
  const run: Runner = (_, pass) => runner('Fitting the aspect', pass);
  const size = sample.frames.dimension - 1;
  const bare = { ...sample, orders: [] };
  const plain = await measureConditions(bare, request, run);
  const force = plain.nodes.map((r) => request.frozen?.force(r) ?? 0);
  const isotropy = <T>(all: T[]): T[] => all.filter((_, k) => plain.conditions[k].part === 'isotropy');
  const here = isotropy(valuesOf(totalsOf(plain), force));
  const slopes: number[][] = [];
  for (let k = 0; k < size; k++) {
    const probed = stretchFrames(sample.frames, undoing(unit(size, k).map((one) => -one * PROBE)));
    const there = isotropy(valuesOf(totalsOf(await measureConditions(bare, request, run, probed)), force));
    slopes.push(there.map((value, i) => (value - here[i]) / PROBE));
  }
  const normal = factorise(products(slopes, slopes));
  if (!normal) return undefined;

  // Noise that differs between the axes would pass for a stretch.
  const table = new Set(sample.noise?.sizes).size > 1 ? await correctedConditions(bare, request, run, plain) : plain;
  const scatter = scatterOf(table, force);
  const blocks = chooseBlocks(table, [...slowProbes(table, scatter), ...isotropy(scatter)]);
  const byCondition = slopes.map((_, i) => normal.solve(times(slopes, unit(size, i))));
  const gains = slopes.map((_, k) => byCondition.map((gain) => gain[k]));
  return {
    logs: gains.map((gain) =>
      Math.max(-STRIDE, Math.min(dot(gain, isotropy(valuesOf(totalsOf(table), force))), STRIDE)),
    ),
    errors: gains.map((gain) => errorOfSum(combination(gain, isotropy(scatter)), blocks)),
  };
}
