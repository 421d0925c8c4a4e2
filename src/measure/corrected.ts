/** The conditions and the temperatures, with the corrections that the sample calls for. */

import { combination } from '../../search/algebra.js';
import { type ConditionTable, valuesOf } from '../../search/conditions.js';
import type { Request } from '../../search/request.js';
import { sum } from '../base/numbers.js';
import { stretchedView } from '../frames/corrections/stretch.js';
import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { type Measured, measureConditions, type Sample } from './conditions.js';
import { FRAME } from './kernels/temperatures.js';
import { shareOf } from './layout.js';
import { withoutNoise } from './noise.js';
import type { Runner } from './runner.js';
import { measureTemperatures, type TemperatureRequest, type TemperatureSums } from './temperatures.js';

/** A pilot gets no correction, unless it is a rehearsal. */
export async function correctedConditions(sample: Sample, request: Request, run: Runner): Promise<Measured> {
  const { frames, noise, depthError } = sample;
  const measured = await measureConditions(sample, request, run);
  if (request.pilotShare && !request.rehearsal) return measured;
  const measure = (distorted: Frames): Promise<ConditionTable> =>
    measureConditions(sample, request, (_, pass) => run('Correcting the conditions', pass), distorted);
  const shift = (other: ConditionTable, own: ConditionTable): number[] =>
    Array.from(combination([1, -1], [valuesOf(other), valuesOf(own)]));
  let table = measured;
  if (noise) {
    const sumsOf = ({ values, jacobian }: ConditionTable): Float64Array[] => [...values, ...jacobian];
    const { corrected, alternative } = await withoutNoise(frames, noise, sumsOf(measured), async (noisier) =>
      sumsOf(await measure(noisier)),
    );
    const { length } = measured.values;
    const withSums = (sums: Float64Array[]): Measured => ({
      ...measured,
      values: sums.slice(0, length),
      jacobian: sums.slice(length),
    });
    table = {
      ...withSums(corrected),
      systematics: [shift(withSums(alternative), withSums(corrected))],
      uncorrected: measured,
    };
  }
  if (!depthError) return table;
  const deeper = await measure(stretchedView(frames, [1, 1, 1 + depthError]));
  return { ...table, systematics: [...(table.systematics ?? []), shift(deeper, measured)] };
}

/** The temperatures test nothing that the conditions do not, so their correction rests on about this many positions. */
const FOR_TEMPERATURES = 250_000;

export async function correctedTemperatures(
  { frames, noise }: Sample,
  request: TemperatureRequest,
  run: Runner,
): Promise<{ plain: TemperatureSums; sums: TemperatureSums }> {
  const plain = await measureTemperatures(frames, request, run);
  if (!noise) return { plain, sums: plain };
  const { layout } = request;
  const stride = Math.floor(Math.min(positionCount(frames) / FOR_TEMPERATURES, frameCount(frames) / layout.slices));
  const part = stride > 1 ? { ...request, layout: { ...layout, stride } } : request;
  const before = stride > 1 ? await measureTemperatures(frames, part, run) : plain;
  const { corrected } = await withoutNoise(frames, noise, [before.byCell, before.byFrame], async (noisier) => {
    const { byCell, byFrame } = await measureTemperatures(noisier, part, run);
    return [byCell, byFrame];
  });
  if (before === plain) return { plain, sums: { ...plain, byCell: corrected[0], byFrame: corrected[1] } };
  const scale = 1 / shareOf(frames, part.layout);
  const factors = Array.from({ length: FRAME.size }, (_, entry) => {
    const [after, own] = [corrected[1], before.byFrame].map((rows) =>
      sum(rows.filter((_, at) => at % FRAME.size === entry)),
    );
    return after / own || 1;
  });
  const byCell = combination([1, scale, -scale], [plain.byCell, corrected[0], before.byCell]);
  return {
    plain,
    sums: { ...plain, byCell, byFrame: plain.byFrame.map((each, at) => each * factors[at % FRAME.size]) },
  };
}
