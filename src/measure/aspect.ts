/** Finds the scale of each axis at which the isotropy conditions hold. */
import type { Energy } from '../../models/term.js';
import { stretchedEnergy } from '../../models/terms/field.js';
import { withBackground } from '../../search/absorb.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { type ConditionTable, scatterOf, slowProbes, total, valuesOf } from '../../search/conditions.js';
import type { Request } from '../../search/request.js';
import { positionCount } from '../frames/frames.js';
import { stretchedView } from '../frames/stretch.js';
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

/** The positions from which the slope is measured, to about 2%. */
const FOR_THE_SLOPE = 300_000;

/** The largest step taken at once. */
const STRIDE = 0.06;

/**
 * One step of Newton's method. An isotropic sample meets the conditions with any potential, so a rough one serves, and
 * by symmetry each condition responds to its own stretch alone. Along a stretched axis forces seem weak, which makes
 * the condition negative; far from the answer only that sign can be trusted, and the error is then infinite.
 */
export async function measureStretch(
  sample: Sample,
  request: Request,
  background: Energy,
  runner: Runner,
): Promise<Stretch> {
  const run: Runner = (_, pass) => runner('Fitting the aspect', pass);
  const bare = { ...sample, orders: [], moves: 0 };
  // Noise that differs between the axes would pass for a stretch.
  const corrected = new Set(sample.noise?.sizes).size > 1 ? correctedConditions : measureConditions;
  const table = await withBackground((own) => corrected(bare, own, run), background)(request);
  const isotropy = <T>(all: T[]): T[] => all.filter((_, k) => table.conditions[k].part === 'isotropy');
  const valuesIn = (own: ConditionTable): number[] => isotropy(valuesOf(own));

  const pilotShare = FOR_THE_SLOPE / positionCount(sample.frames);
  const part = pilotShare < 0.4 ? { ...request, pilotShare } : request;
  const factors = undoing(valuesIn(table).map(() => -PROBE));
  const [before, after] = [
    part === request
      ? (table.uncorrected ?? table)
      : await withBackground((own) => measureConditions(bare, own, run), background)(part),
    await withBackground(
      (own) => measureConditions(bare, own, run, stretchedView(sample.frames, factors)),
      stretchedEnergy(background, factors),
    )(part),
  ];
  const scale = total(table.weights) / total(before.weights) / PROBE;
  const falls = valuesIn(after).map((value, k) => Math.max(0, scale * (valuesIn(before)[k] - value)));
  const scatter = scatterOf(table);
  const blocks = chooseBlocks(table, [...slowProbes(table, scatter), ...isotropy(scatter)]);
  return {
    logs: valuesIn(table).map((value, k) => Math.max(-STRIDE, Math.min(-value / falls[k] || 0, STRIDE))),
    errors: isotropy(scatter).map((terms, k) => errorOfSum(terms, blocks) / falls[k]),
  };
}
