/** The temperatures with the weights and the cells of a fit. */

import type { Potential } from '../../models/potential.js';
import type { Energy } from '../../models/term.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import type { Request } from '../../search/request.js';
import { layoutFor, type Sample } from './conditions.js';
import { cellsOf, layOut } from './layout.js';
import type { Runner } from './runner.js';
import { type ErrorOfSum, measureTemperatures, type TemperatureRequest, type TemperatureSums } from './temperatures.js';
import { forceWalls, temperatureCore, weightingFor } from './weights.js';

/** The positions in a glimpse. */
export const GLIMPSE = 50_000;

export function temperatureRequest(
  sample: Sample,
  request: Request,
  potential: Potential,
  background?: Energy,
): TemperatureRequest {
  const { knots, cutoff, jumps } = request.terms[0].basis;
  return {
    potential,
    background,
    orders: sample.orders,
    layout: layoutFor(sample, request.margin, request),
    weighting: weightingFor(sample, request.margin, cutoff),
    walls: [...forceWalls(sample, knots[0], cutoff, jumps), temperatureCore(sample, knots[0], potential)],
  };
}

/** The sums on a subset and with no correction, for a search that is under way or is being stopped. */
export async function glimpseTemperatures(
  { frames }: Sample,
  request: TemperatureRequest,
  run: Runner,
): Promise<{ sums: TemperatureSums; errorOf: ErrorOfSum }> {
  const layout = layOut(frames, { positions: GLIMPSE, slices: 32, cells: 96, reach: request.potential.cutoff });
  const sums = await measureTemperatures(frames, { ...request, layout }, run);
  return { sums, errorOf: (terms) => errorOfSum(terms, chooseBlocks(cellsOf(layout), [terms])) };
}
