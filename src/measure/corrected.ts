/** The conditions and the temperatures, with the corrections that the sample calls for. */

import type { Energy } from '../../models/term.js';
import { combination } from '../../search/algebra.js';
import type { ConditionTable } from '../../search/conditions.js';
import { profileOut } from '../../search/nuisance.js';
import { sum } from '../base/numbers.js';
import { stretchedView } from '../frames/corrections/stretch.js';
import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { layoutOfPass, type Measured, measureConditions } from './conditions.js';
import { type Layout, shareOf } from './layout.js';
import type { Request } from './request.js';
import type { Runner } from './runner.js';
import type { Sample, SumCorrection } from './sample.js';
import { withSimulatedConditions, withSimulatedTemperatures } from './simulated.js';
import {
  frameTotals,
  measureTemperatures,
  rescaledFrames,
  type TemperatureRequest,
  type TemperatureSums,
} from './temperatures.js';

/** The arrays that `measure` gives, corrected, and one standard deviation of each correction. `plain` is for the frames as they are. */
export async function correctedSums(
  { frames, corrections }: Pick<Sample, 'frames' | 'corrections'>,
  plain: Float64Array[],
  measure: (frames: Frames) => Promise<Float64Array[]>,
): Promise<{ sums: Float64Array[]; errors: { name: string; common: boolean; shift: Float64Array[] }[] }> {
  let sums = plain;
  const errors = [];
  for (const { name, common, passes } of corrections) {
    let [error, ofSize] = [0, 1].map(() => plain.map(({ length }): Float64Array => new Float64Array(length)));
    for (const { distortion, weight, errorWeight, sizeWeight = 0 } of passes) {
      const { factors } = distortion;
      const other = await measure(factors ? stretchedView(frames, factors) : { ...frames, distortion });
      const added = (to: Float64Array[], by: number): Float64Array[] =>
        to.map((array, k) => combination([1, by, -by], [array, other[k], plain[k]]));
      [sums, error, ofSize] = [added(sums, weight), added(error, errorWeight), added(ofSize, sizeWeight)];
    }
    if (passes.length > 0) errors.push({ name, common, shift: error });
    if (passes.some(({ sizeWeight }) => sizeWeight))
      errors.push({ name: `the size of ${name}`, common, shift: ofSize });
  }
  return { sums, errors };
}

/** The corrections that change the sums, and do not only add to their errors. */
export function changing(corrections: SumCorrection[]): SumCorrection[] {
  return corrections.filter(({ passes, simulated }) => simulated || passes.some(({ weight }) => weight !== 0));
}

/** The same cells, with only as many frames as the corrections need. */
function thinned({ frames, corrections }: Sample, layout: Layout): Layout {
  const own = corrections.filter(({ passes }) => passes.length > 0);
  const needed = own.length > 0 ? Math.max(...own.map(({ positions = Infinity }) => positions)) : Infinity;
  const inSlice = frameCount(frames) / layout.stride / layout.slices;
  const every = Math.floor(Math.min((shareOf(frames, layout) * positionCount(frames)) / needed, inSlice));
  return every > 1 ? { ...layout, stride: layout.stride * every } : layout;
}

export async function correctedConditions(sample: Sample, request: Request, run: Runner): Promise<Measured> {
  const { corrections } = sample;
  const measured = await measureConditions(sample, request, run);
  if (corrections.length === 0 || (request.pass.kind !== 'full' && !request.pass.corrected)) return measured;
  const sumsOf = ({ values, jacobian }: ConditionTable): Float64Array[] => [...values, ...jacobian];
  const whole = layoutOfPass(sample, request);
  const part = thinned(sample, whole);
  const measure = async (frames: Frames): Promise<Float64Array[]> =>
    sumsOf(await measureConditions(sample, request, (_, pass) => run('Correcting the conditions', pass), frames, part));
  const plain = sumsOf(measured);
  const before = part === whole ? plain : await measure(sample.frames);
  const corrected = await correctedSums(sample, before, measure);
  const scale = shareOf(sample.frames, whole) / shareOf(sample.frames, part);
  const sums = plain.map((own, k) => combination([1, scale, -scale], [own, corrected.sums[k], before[k]]));
  const { length } = measured.values;
  const table = {
    ...measured,
    values: sums.slice(0, length),
    jacobian: sums.slice(length),
    systematics: corrected.errors.map(({ shift, ...rest }) => ({
      ...rest,
      shift: shift.slice(0, length).map((cells) => scale * sum(cells)),
    })),
    uncorrected: changing(corrections).length > 0 ? measured : undefined,
  };
  return withSimulatedConditions(table, sample, request, run);
}

/** What `measure` gives with the `nuisance` terms in the energy, and profiled out. */
export async function withNuisance(
  request: Request,
  nuisance: Energy,
  measure: (request: Request) => Promise<ConditionTable>,
): Promise<ConditionTable> {
  const terms: Request['terms'] = [...request.terms, ...nuisance.terms];
  const table = await measure({ ...request, terms, coefficients: [...request.coefficients, ...nuisance.coefficients] });
  return nuisance.terms.length > 0 ? profileOut(table, terms, request.terms.length, terms.length) : table;
}

/** The temperatures test nothing that the conditions do not, so their correction rests on about this many positions. */
const FOR_TEMPERATURES = 250_000;

export async function correctedTemperatures(
  sample: Sample,
  request: TemperatureRequest,
  run: Runner,
): Promise<{ plain: TemperatureSums; sums: TemperatureSums }> {
  const plain = await measureTemperatures(sample.frames, request, run);
  const sums = await withPasses(plain, sample, request, run);
  return { plain, sums: await withSimulatedTemperatures(sums, sample, request, run) };
}

async function withPasses(
  plain: TemperatureSums,
  sample: Sample,
  request: TemperatureRequest,
  run: Runner,
): Promise<TemperatureSums> {
  const { frames } = sample;
  const corrections = changing(sample.corrections).filter(({ simulated }) => !simulated);
  if (corrections.length === 0) return plain;
  const { layout } = request;
  const stride = Math.floor(Math.min(positionCount(frames) / FOR_TEMPERATURES, frameCount(frames) / layout.slices));
  const part = stride > 1 ? { ...request, layout: { ...layout, stride } } : request;
  const before = stride > 1 ? await measureTemperatures(frames, part, run) : plain;
  // A part of the frames only rescales the sums by frame, so its totals are enough.
  const sumsOf = ({ byCell, byFrame }: TemperatureSums) => [byCell, stride > 1 ? frameTotals(byFrame) : byFrame];
  const uncorrected = sumsOf(before);
  const { sums: corrected } = await correctedSums({ frames, corrections }, uncorrected, async (distorted) =>
    sumsOf(await measureTemperatures(distorted, part, run)),
  );
  if (before === plain) return { ...plain, byCell: corrected[0], byFrame: corrected[1] };
  const scale = 1 / shareOf(frames, part.layout);
  const byCell = combination([1, scale, -scale], [plain.byCell, corrected[0], before.byCell]);
  return { ...plain, byCell, byFrame: rescaledFrames(plain.byFrame, corrected[1], uncorrected[1]) };
}
