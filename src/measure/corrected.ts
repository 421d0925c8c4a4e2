/** The conditions and the temperatures, with the corrections that the sample calls for. */
import { combination } from '../../search/algebra.js';
import { type ConditionTable, valuesOf } from '../../search/conditions.js';
import type { Request } from '../../search/request.js';
import type { Frames } from '../frames/frames.js';
import { stretchFrames } from '../frames/stretch.js';
import { type Measured, measureConditions, type Sample } from './conditions.js';
import { withoutNoise } from './noise.js';
import type { Runner } from './runner.js';
import { measureTemperatures, type TemperatureRequest, type TemperatureSums } from './temperatures.js';

/** A pilot gets no correction. `plain` is the table for the same request with none, where that is already known. */
export async function correctedConditions(
  sample: Sample,
  request: Request,
  run: Runner,
  plain?: Measured,
): Promise<Measured> {
  const { frames, noise, depthError } = sample;
  const measured = plain ?? (await measureConditions(sample, request, run));
  if (request.pilotShare) return measured;
  const measure = (distorted: Frames): Promise<ConditionTable> =>
    measureConditions(sample, request, (_, pass) => run('Correcting the conditions', pass), distorted);
  const shift = (other: ConditionTable, own: ConditionTable): number[] =>
    Array.from(combination([1, -1], [valuesOf(other), valuesOf(own)]));
  let table = measured;
  if (noise) {
    const sumsOf = ({ values, response }: ConditionTable): Float64Array[] => [...values, ...response];
    const { corrected, alternative } = await withoutNoise(frames, noise, sumsOf(measured), async (noisier) =>
      sumsOf(await measure(noisier)),
    );
    const { length } = measured.values;
    const withSums = (sums: Float64Array[]): Measured => ({
      ...measured,
      values: sums.slice(0, length),
      response: sums.slice(length),
    });
    table = {
      ...withSums(corrected),
      doubts: [shift(withSums(alternative), withSums(corrected))],
      uncorrected: measured,
    };
  }
  if (!depthError) return table;
  const deeper = await measure(stretchFrames(frames, [1, 1, 1 + depthError]));
  return { ...table, doubts: [...(table.doubts ?? []), shift(deeper, measured)] };
}

export async function correctedTemperatures(
  { frames, noise }: Sample,
  request: TemperatureRequest,
  run: Runner,
): Promise<{ plain: TemperatureSums; sums: TemperatureSums }> {
  const plain = await measureTemperatures(frames, request, run);
  if (!noise) return { plain, sums: plain };
  const { corrected } = await withoutNoise(frames, noise, [plain.byCell, plain.byFrame], async (noisier) => {
    const { byCell, byFrame } = await measureTemperatures(noisier, request, run);
    return [byCell, byFrame];
  });
  return { plain, sums: { ...plain, byCell: corrected[0], byFrame: corrected[1] } };
}
