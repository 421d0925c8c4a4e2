import { InputError } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import { noiseCorrection } from '../../measure/noise.js';
import type { SumCorrection } from '../../measure/sample.js';
import type { SampleOptions } from '../sample/options.js';

/** The correction for the localisation error that --noise states. */
export function givenNoise({ dimension }: Frames, { noise, seed }: SampleOptions): SumCorrection | undefined {
  if (noise && noise.length !== 1 && noise.length !== dimension) {
    throw new InputError(`--noise takes one length, or one for each of the ${dimension} axes; not ${noise.length}.`, {
      flag: '--noise',
    });
  }
  if (!noise?.some((size) => size > 0)) return undefined;
  return noiseCorrection(
    Array.from({ length: dimension }, (_, axis) => noise[axis] ?? noise[0]),
    seed,
  );
}
