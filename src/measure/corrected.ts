/** The conditions and the temperatures, with the corrections that the sample calls for. */
import { type ConditionTable, totalsOf } from '../../search/conditions.js';
import type { Request } from '../../search/request.js';
import { stretchFrames } from '../frames/stretch.js';
import { measureConditions, type Sample } from './conditions.js';
import { withoutNoise } from './noise.js';
import type { Runner } from './runner.js';
import { measureTemperatures, type TemperatureRequest, type TemperatureSums } from './temperatures.js';

export function needsCorrection({ noise, depthError }: Sample): boolean {
  return noise !== undefined || depthError !== undefined;
}

/** `plain` is the table for the same request with no correction, where that is already known. */
export async function correctedConditions(
  sample: Sample,
  request: Request,
  run: Runner,
  plain?: ConditionTable,
): Promise<ConditionTable> {
  const { frames, noise, depthError } = sample;
  const measured = plain ?? (await measureConditions(sample, request, run));
  const correcting: Runner = (_, pass) => run('Correcting the conditions', pass);
  let table = measured;
  if (noise) {
    const { corrected, alternative } = await withoutNoise(
      frames,
      noise,
      [measured.response, measured.constant],
      async (noisier) => {
        const { response, constant } = await measureConditions(sample, request, correcting, noisier);
        return [response, constant];
      },
    );
    const withSums = ([response, constant]: Float64Array[]): ConditionTable => ({ ...measured, response, constant });
    table = { ...withSums(corrected), doubts: [[totalsOf(withSums(alternative)), totalsOf(withSums(corrected))]] };
  }
  if (depthError) {
    const deeper = await measureConditions(sample, request, correcting, stretchFrames(frames, [1, 1, 1 + depthError]));
    table = { ...table, doubts: [...(table.doubts ?? []), [totalsOf(deeper), totalsOf(measured)]] };
  }
  return table;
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
