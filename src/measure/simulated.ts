/** Applies a correction by simulation to the sums. The simulation's noise goes into the cells, so the error bars include it. */

import { combination, sum } from '../../search/algebra.js';
import { type Frames, frameCount } from '../frames/frames.js';
import { layoutOfPass, type Measured, measureConditions } from './conditions.js';
import { CELL } from './kernels/temperatures.js';
import { cellCount, type Layout } from './layout.js';
import type { Request } from './request.js';
import type { Runner } from './runner.js';
import type { Sample } from './sample.js';
import {
  cellSums,
  frameTotals,
  measureTemperatures,
  rescaledFrames,
  type TemperatureRequest,
  type TemperatureSums,
} from './temperatures.js';

/** The same tiles, for all the frames of a simulation. */
function layoutFor(layout: Layout, simulated: Frames): Layout {
  return { ...layout, stride: 1, slices: Math.min(layout.slices, frameCount(simulated)) };
}

/** A sum by cell, and how much data each cell holds. */
type ByCell = [terms: Float64Array, weights: Float64Array];

/** The data's terms, with the mean of a simulated change shared out among them, and with its scatter added cell by cell. */
function shifted([terms, weights]: ByCell, [change, amounts]: ByCell): Float64Array {
  const [mean, scale] = [sum(change) / sum(amounts), sum(weights) / sum(amounts)];
  const result = combination([1, mean], [terms, weights]);
  for (let cell = 0; cell < change.length; cell++) result[cell] += scale * (change[cell] - mean * amounts[cell]);
  return result;
}

export async function withSimulatedConditions(
  table: Measured,
  sample: Sample,
  request: Request,
  runner: Runner,
): Promise<Measured> {
  const { name = '', common = true, simulated } = sample.corrections.find((each) => each.simulated) ?? {};
  if (!simulated) return table;
  const run: Runner = (_, pass) => runner('Correcting the conditions', pass);
  const layout = layoutFor(layoutOfPass(sample, request), simulated.clean);
  const measure = (frames: Frames): Promise<Measured> =>
    measureConditions({ ...sample, flags: undefined }, request, run, frames, layout);
  const [clean, recorded] = [await measure(simulated.clean), await measure(simulated.recorded)];
  const changes = clean.values.map((terms, k) => combination([1, -1], [terms, recorded.values[k]]));
  const scale = sum(table.weights) / sum(recorded.weights);
  const shift = changes.map((change) => simulated.doubt * scale * sum(change));
  return {
    ...table,
    // The products of the moves no longer equal their Jacobian.
    graded: true,
    values: table.values.map((terms, k) => shifted([terms, table.weights], [changes[k], recorded.weights])),
    jacobian: table.jacobian.map((row, k) =>
      combination([1, scale, -scale], [row, clean.jacobian[k], recorded.jacobian[k]]),
    ),
    systematics: [...(table.systematics ?? []), { name, common, shift }],
  };
}

export async function withSimulatedTemperatures(
  sums: TemperatureSums,
  { corrections }: Sample,
  request: TemperatureRequest,
  run: Runner,
): Promise<TemperatureSums> {
  const { simulated } = corrections.find((each) => each.simulated) ?? {};
  if (!simulated) return sums;
  const weighting = { ...request.weighting, flags: undefined };
  const own = { ...request, weighting, layout: layoutFor(request.layout, simulated.clean) };
  const clean = await measureTemperatures(simulated.clean, own, run);
  const recorded = await measureTemperatures(simulated.recorded, own, run);
  const [weights, amounts] = [sums, recorded].map((each) => cellSums(each, [CELL.particles]));
  const size = sums.byCell.length / cellCount(sums.layout);
  const entries = Array.from({ length: size }, (_, entry) => {
    const change = combination([1, -1], [cellSums(clean, [entry]), cellSums(recorded, [entry])]);
    return shifted([cellSums(sums, [entry]), weights], [change, amounts]);
  });
  return {
    ...sums,
    byCell: sums.byCell.map((_, at) => entries[at % size][Math.floor(at / size)]),
    byFrame: rescaledFrames(sums.byFrame, frameTotals(clean.byFrame), frameTotals(recorded.byFrame)),
  };
}
