/** The temperatures with the weights and the cells of a fit. */

import type { Potential } from '../../models/potential.js';
import type { Energy } from '../../models/term.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { layoutFor } from './conditions.js';
import { cellsOf, layOut } from './layout.js';
import type { Request } from './request.js';
import type { Runner } from './runner.js';
import type { Sample } from './sample.js';
import { type ErrorOfSum, measureTemperatures, type TemperatureRequest, type TemperatureSums } from './temperatures.js';
import { forceTapers, tapersOf, temperatureCore, weightingFor } from './weights.js';

/** The positions in a glimpse. */
export const GLIMPSE = 50_000;

/** `potentials` are those of the request's pair terms. */
export function temperatureRequest(
  sample: Sample,
  request: Request,
  potentials: Potential[],
  nuisance?: Energy,
): TemperatureRequest {
  const terms = request.terms.filter((term) => term.kind === 'pair');
  const byType = terms.flatMap(({ types }, n) => (types ? [{ types, potential: potentials[n] }] : []));
  return {
    potential: potentials[0],
    ...(byType.length > 0 && { byType }),
    nuisance,
    orders: sample.orders,
    layout: layoutFor(sample, request.margin, request),
    weighting: weightingFor(sample, request.margin, Math.max(...terms.map(({ basis }) => basis.cutoff))),
    tapers: tapersOf(sample, terms, (own, { knots, cutoff, jumps }, n) => [
      ...forceTapers(own, knots[0], cutoff, jumps),
      temperatureCore(own, knots[0], potentials[n]),
    ]),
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
