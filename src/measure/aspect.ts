/** Finds the scale of each axis at which the isotropy conditions hold. */

import type { Energy } from '../../models/term.js';
import { stretchedEnergy } from '../../models/terms/field.js';
import { combination, sum } from '../../search/algebra.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { type ConditionTable, scatterOf, slowSeries, valuesOf } from '../../search/conditions.js';
import type { Estimate } from '../base/progress.js';
import { stretchedView } from '../frames/corrections/stretch.js';
import { positionCount } from '../frames/frames.js';
import { measureConditions } from './conditions.js';
import { correctedConditions, withNuisance } from './corrected.js';
import { PLAN } from './plan-constants.js';
import type { Request } from './request.js';
import type { Runner } from './runner.js';
import type { Sample, SumCorrection } from './sample.js';
import { noiseIn } from './sample.js';

/** ln of how much x is stretched relative to y, and in 3D of how much z is relative to both; and their errors. */
export interface Stretch {
  logs: number[];
  errors: number[];
}

/** The factors that undo a stretch. The area of the xy plane is kept. */
export function undoing([xy, z]: number[]): number[] {
  return [Math.exp(-xy / 2), Math.exp(xy / 2), ...(z === undefined ? [] : [Math.exp(-z)])];
}

/** The positions from which the slope is measured, to about 2%. */
const FOR_THE_SLOPE = 300_000;

/**
 * One step of Newton's method. An isotropic sample meets the conditions with any potential, so a rough one serves, and
 * by symmetry each condition responds to its own stretch alone. Along a stretched axis forces seem weak, which makes
 * the condition negative; far from the answer only that sign can be trusted, and the error is then infinite. `met`
 * says that the conditions hold within their noise as the axes are.
 */
export async function measureStretch(
  sample: Sample,
  request: Request,
  nuisance: Energy,
  runner: Runner,
): Promise<Stretch & { met: boolean }> {
  const run: Runner = (_, pass) => runner('Fitting the aspect', pass);
  const bare = { ...sample, orders: [], moves: 0 };
  // Noise that differs between the axes would pass for a stretch.
  const measure = new Set(noiseIn(sample)).size > 1 ? correctedConditions : measureConditions;
  const table = await withNuisance(request, nuisance, (own) => measure(bare, own, run));
  const isotropy = <T>(all: T[]): T[] => all.filter((_, k) => table.conditions[k].part === 'isotropy');
  const valuesIn = (own: ConditionTable): number[] => isotropy(valuesOf(own));

  const share = FOR_THE_SLOPE / positionCount(sample.frames);
  const part: Request = share < 0.4 ? { ...request, pass: { kind: 'pilot', share } } : request;
  const bareOn = (energy: Energy, frames = sample.frames): Promise<ConditionTable> =>
    withNuisance(part, energy, (own) => measureConditions(bare, own, run, frames));
  const before = part === request ? (table.uncorrected ?? table) : await bareOn(nuisance);
  const errorsIn = (own: ConditionTable, scatter = scatterOf(own)): number[] => {
    const blocks = chooseBlocks(own, [...slowSeries(own, scatter), ...isotropy(scatter)]);
    return isotropy(scatter).map((terms) => errorOfSum(terms, blocks));
  };
  const [values, errors] = [valuesIn(table), errorsIn(table)];
  let falls: Estimate[] = [];
  for (const step of PLAN.aspectDifferences) {
    const factors = undoing(values.map(() => -step));
    const after = await bareOn(stretchedEnergy(nuisance, factors), stretchedView(sample.frames, factors));
    const scale = sum(table.weights) / sum(before.weights) / step;
    const change = {
      ...before,
      values: before.values.map((terms, k) => combination([scale, -scale], [terms, after.values[k]])),
    };
    falls = errorsIn(change).map((error, k) => ({ value: valuesIn(change)[k], error }));
    if (falls.every(({ value, error }) => value > PLAN.clearAspectSlope * error)) break;
  }
  return {
    logs: values.map((value, k) =>
      Math.max(-PLAN.aspectStride, Math.min(-value / Math.max(0, falls[k].value) || 0, PLAN.aspectStride)),
    ),
    // A slope that came out high by chance would make the error too small.
    errors: errors.map((error, k) => error / Math.max(0, falls[k].value - falls[k].error)),
    met: values.every((value, k) => Math.abs(value) < 2 * errors[k]),
  };
}

/** The uncertainty of a fitted scale of z, which bears on every distance. */
export function depthCorrection(error: number): SumCorrection {
  return {
    name: 'scale of z',
    passes: [{ distortion: { factors: [1, 1, 1 + error] }, weight: 0, errorWeight: 1 }],
    common: false,
  };
}
