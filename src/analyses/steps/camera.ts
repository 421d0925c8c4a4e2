/** Corrects the conditions of steps for localisation noise or motion blur, with the passes that positions get. */

import { combination, sum } from '../../../search/algebra.js';
import type { ConditionTable } from '../../../search/conditions.js';
import type { Correction } from '../../base/correction.js';
import { InputError, type Warning } from '../../base/errors.js';
import { lengthText, type Units } from '../../base/units.js';
import { addVariance, removeVariance } from '../../measure/noise.js';
import type { SumCorrection } from '../../measure/sample.js';
import type { Steps } from '../../measure/step-conditions.js';
import { SIGNIFICANT } from '../../tracks/motion.js';
import type { PairTrack } from '../../tracks/pair.js';
import type { FitSettings } from '../fit/options.js';
import { netVarianceOf, stepsFrom } from './free-motion.js';

export interface StepCamera {
  /** The variance of the distance that is corrected for, and the passes that do it. */
  net: number;
  passes: SumCorrection['passes'];
  corrections: Correction[];
  warnings: Warning[];
}

/** The error of the correction for blur, over its size. A released pair moves far within one exposure, and in simulations only a quarter of the bias is undone. Intervals then cover 90%. */
const BLUR_DOUBT = 2;

const NONE: StepCamera = { net: 0, passes: [], corrections: [], warnings: [] };

export function stepCamera(track: PairTrack, settings: FitSettings, units: Units): StepCamera {
  const { noise, ignoreNoise, ignoreBlur, seed } = settings;
  const given = noise && { value: givenVariance(track, noise, units), error: 0 };
  const { value = 0, error = 0 } = given ?? netVarianceOf(track) ?? {};
  if (!(Math.abs(value) > SIGNIFICANT * error)) return NONE;
  const code = value > 0 ? 'localisation-noise' : 'motion-blur';
  const fault = `${code.replace('-', ' ')} of ${lengthText(Math.sqrt(Math.abs(value) / 2), units)}`;
  const off = value > 0 ? ignoreNoise : ignoreBlur;
  const done = off
    ? 'It is not corrected, as the options ask.'
    : value > 0
      ? 'It is corrected, and the error bars include its uncertainty.'
      : 'Only a part of it can be corrected, and the error bars allow for the rest. Use a shorter exposure.';
  const warnings: Warning[] = given
    ? []
    : [
        {
          code,
          message: `The steps of the pair's midpoint show ${fault}. ${done}`,
        },
      ];
  if (off) return { ...NONE, warnings };
  const [variance, doubt] = [{ axes: [Math.abs(value)] }, error / Math.abs(value)];
  return {
    net: value,
    passes:
      value > 0 ? removeVariance(variance, seed, doubt) : addVariance(variance, seed, Math.hypot(doubt, BLUR_DOUBT)),
    corrections: [
      {
        name: code,
        origin: given ? 'given' : 'measured',
        values: { netVariance: { value: value / 2, error: error / 2 } },
        description: fault,
      },
    ],
    warnings,
  };
}

/** Only the noise along the pair changes its distance. Each step has that variance twice. */
function givenVariance(track: PairTrack, noise: number[], units: Units): number {
  const refusal = (message: string): InputError => new InputError(`--noise ${message}`, { flag: '--noise' });
  if (noise.length !== 1 && noise.length !== track.dimension)
    throw refusal(`takes one length, or one for each of the ${track.dimension} axes; not ${noise.length}.`);
  const variance = 2 * sum(track.along.map((share, axis) => share * (noise[axis] ?? noise[0]) ** 2));
  const most = stepsFrom(track, track.steps).variance / 2;
  if (variance < most) return variance;
  throw refusal(
    `is more than the steps allow, which is ${lengthText(Math.sqrt(most / 2), units)}. Give it its unit, as in 30nm or 0.1px.`,
  );
}

export function correctedTable(
  track: Steps,
  { passes, corrections }: StepCamera,
  measure: (steps: Steps) => ConditionTable,
): ConditionTable {
  const plain = measure(track);
  if (passes.length === 0) return plain;
  const tables = passes.map(({ distortion: { sizes = [0], errors = [0] } }) =>
    measure({ ...track, distances: track.distances.map((r, frame) => r + sizes[0] * errors[frame % errors.length]) }),
  );
  const mixed = (
    part: 'values' | 'jacobian',
    name: 'weight' | 'errorWeight' | 'sizeWeight',
    own: number,
  ): Float64Array[] => {
    const weights = passes.map((pass) => pass[name] ?? 0);
    return plain[part].map((row, k) =>
      combination([own - sum(weights), ...weights], [row, ...tables.map((table) => table[part][k])]),
    );
  };
  const name = corrections[0].name.replace('-', ' ');
  return {
    ...plain,
    values: mixed('values', 'weight', 1),
    jacobian: mixed('jacobian', 'weight', 1),
    systematics: [
      { name, common: true, shift: mixed('values', 'errorWeight', 0).map(sum) },
      { name: `the size of ${name}`, common: true, shift: mixed('values', 'sizeWeight', 0).map(sum) },
    ],
  };
}
