/**
 * Measures the blur and the scale of z in a stack. In an isotropic sample, the sum rules of the features b_k(r) P₂(cos θ)
 * hold for any potential. They hold again once z has its true scale, and x and y are given as much noise as z has.
 */

import { basisOf } from '../../models/basis.js';
import type { Energy } from '../../models/term.js';
import { axialTerm } from '../../models/terms/angular.js';
import { stretchedEnergy } from '../../models/terms/field.js';
import { combination, dot, factorise, gram, scaled, sum, times, unit } from '../../search/algebra.js';
import { chooseBlocks, mergeCells, varianceScale } from '../../search/blocks.js';
import { type ConditionTable, scatterOf } from '../../search/conditions.js';
import type { Estimate } from '../base/progress.js';
import { stretchedView } from '../frames/corrections/stretch.js';
import { positionCount } from '../frames/frames.js';
import { measureConditions } from './conditions.js';
import { correctedConditions } from './corrected.js';
import { addVariance } from './noise.js';
import { PLAN } from './plan-constants.js';
import { widening } from './profile.js';
import type { Request } from './request.js';
import type { Runner } from './runner.js';
import type { Sample } from './sample.js';
import { wallWidth } from './survey.js';

/** The variance that z has beyond that of x and y, and ln of the factor by which z is too long. */
export type AxialPoint = [variance: number, stretch: number];

/** One step of Gauss and Newton's method. The errors of the two are nearly uncorrelated. */
export interface AxialStep {
  variance: Estimate;
  stretch: Estimate;
  /** The χ² of so many conditions at the point, and what the step leaves of it. */
  conditions: number;
  chiSquared: number;
  left: number;
}

/** The conditions rest on at most `positions.values` positions, and their slopes on `positions.slopes`. Undefined if the data are too few. */
export async function axialStep(
  sample: Sample,
  request: Request,
  nuisance: Energy,
  [variance, stretch]: AxialPoint,
  positions: { values: number; slopes: number },
  runner: Runner,
): Promise<AxialStep | undefined> {
  const run: Runner = (_, pass) => runner('Measuring the blur along z', pass);
  const bare = { ...sample, moves: 0 };
  const { knots: own, cutoff } = request.terms[0].basis;
  const { contact } = sample.survey;
  const width = wallWidth(sample.survey);
  const reach = Math.min(cutoff, Math.max(own[0], contact) + Math.min(PLAN.axial.reach * width, contact));
  const knots = widening(own[0], reach, contact, PLAN.axial.intervals);
  const term = axialTerm(basisOf({ knots, jumps: [], cutoff: reach }));
  const requestFor = (count: number, further: Energy): Request => ({
    ...request,
    terms: [...request.terms, ...further.terms, term],
    coefficients: [...request.coefficients, ...further.coefficients, ...new Array<number>(term.size).fill(0)],
    pass: { kind: 'pilot', share: Math.min(1, count / positionCount(sample.frames)), corrected: true },
  });
  const rowsOf = (table: ConditionTable): ConditionTable => {
    const end = table.linearisedAt.length;
    return { ...table, values: table.values.slice(end - term.size, end) };
  };
  const tableAt = async (count: number, added: number, log: number): Promise<ConditionTable> => {
    const factors = [1, 1, Math.exp(-log)];
    const view = stretchedView(sample.frames, factors);
    const noises =
      added > 0 ? addVariance({ axes: [added, added, 0] }, sample.seed, 0, 1, 'axial') : [{ distortion: {} }];
    const tables = [];
    for (const { distortion } of noises) {
      const frames = { ...view, distortion: { ...distortion, factors } };
      const own = requestFor(count, stretchedEnergy(nuisance, factors));
      tables.push(rowsOf(await measureConditions(bare, own, run, frames)));
    }
    const shares = tables.map(() => 1 / tables.length);
    return combined(shares, tables);
  };

  let table = await tableAt(positions.values, variance, stretch);
  const before = positions.slopes < positions.values ? await tableAt(positions.slopes, variance, stretch) : table;
  if (sample.corrections.length > 0) {
    const corrected = await correctedConditions(bare, requestFor(positions.values, nuisance), run);
    table = combined([1, 1, -1], [table, rowsOf(corrected), rowsOf(corrected.uncorrected ?? corrected)]);
  }
  const steps = [(PLAN.axial.differences.noise * width) ** 2, (PLAN.axial.differences.stretch * width) / contact];
  const after = [
    await tableAt(positions.slopes, variance + steps[0], stretch),
    await tableAt(positions.slopes, variance, stretch + steps[1]),
  ];
  const scale = sum(table.weights) / sum(before.weights);
  const slopes = after.map((each, k) =>
    combined([1, -1], [each, before]).values.map((terms) => (scale * sum(terms)) / steps[k]),
  );
  return solved(table, slopes, [variance, stretch]);
}

function combined(weights: number[], tables: ConditionTable[]): ConditionTable {
  const values = tables[0].values.map((_, k) =>
    combination(
      weights,
      tables.map((table) => table.values[k]),
    ),
  );
  return { ...tables[0], values };
}

/** Generalised least squares, with the covariance between blocks. */
function solved(table: ConditionTable, slopes: number[][], [variance, stretch]: AxialPoint): AxialStep | undefined {
  const scatter = scatterOf(table);
  const blocks = chooseBlocks(table, scatter);
  const spare = blocks.count - scatter.length;
  if (spare < 2 * scatter.length) return undefined;
  // The inverse of an estimated covariance is too large, and so are errors that rest on estimated weights too small.
  const inflation = varianceScale(blocks) * (blocks.count / spare) ** 2;
  const factor = factorise(scaled(gram(scatter.map((terms) => mergeCells(terms, blocks))), inflation));
  if (!factor) return undefined;
  const z = factor.whiten(table.values.map(sum));
  const columns = slopes.map((slope) => factor.whiten(slope));
  const inverse = factorise(gram(columns));
  if (!inverse) return undefined;
  const scores = times(columns, z);
  const step = inverse.solve(scores);
  const errors = step.map((_, k) => Math.sqrt(inverse.solve(unit(2, k))[k]));
  return {
    variance: { value: variance - step[0], error: errors[0] },
    stretch: { value: stretch - step[1], error: errors[1] },
    conditions: z.length,
    chiSquared: dot(z, z),
    left: Math.max(0, dot(z, z) - dot(scores, step)),
  };
}
