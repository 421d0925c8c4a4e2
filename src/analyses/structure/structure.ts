import type { Correction } from '../../base/correction.js';
import { InputError } from '../../base/errors.js';
import {
  choice,
  definedOptions,
  flagOf,
  type Given,
  integer,
  length,
  list,
  resolveOptions,
  toggle,
} from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import { VERSION } from '../../base/version.js';
import { dataWarnings } from '../../diagnose/data-warnings.js';
import { regionWarning } from '../../diagnose/fit-warnings.js';
import { sectionWarnings } from '../../diagnose/lost-particles.js';
import type { Frames } from '../../frames/frames.js';
import { SELECT_OPTIONS } from '../../frames/select.js';
import { withRunner } from '../../measure/runner.js';
import { withDensityInView } from '../../measure/visibility.js';
import { edgeIndex, wallIndex } from '../../measure/wall.js';
import { recordedFrames } from '../correct/recorded-frames.js';
import { checkTypes } from '../correct/survey-sample.js';
import { bjerrumLengthIn } from '../given-potential/medium.js';
import { POTENTIAL_OPTIONS } from '../given-potential/resolve.js';
import { type Analysis, SCHEMA_VERSION, type Structure, summarise } from '../result.js';
import { regionsOf } from '../sample/checks.js';
import { ASSESS_OPTIONS } from '../sample/options.js';
import type { ClassicFit } from './classic.js';
import { closureWarnings, cloudWarnings, measureStructure } from './measurement.js';
import { binsOf, measurePartials, type PartialCorrelation } from './partials.js';

export const STRUCTURE_OPTIONS = {
  maxDistance: length('how far to measure g(r) (default: a few mean spacings)'),
  binWidth: length('the width of a bin of g(r) (default: from the number of pairs)'),
  byType: toggle('also give the partial g(r) of each pair of types'),
  model: choice('fit this model to the inverted g(r), the classic route', ['screened-coulomb', 'polynomial']),
  closure: choice('the inversion to fit (default: hnc)', ['hnc', 'py']),
  fitRange: list(length('the range of r to fit (default: from the wall to twice its distance)', { min: 0 }), 'from,to'),
  degree: integer('the degree of the polynomial (default: 5)', { min: 1, max: 20 }),
  diameter: POTENTIAL_OPTIONS.diameter,
  bjerrumLength: POTENTIAL_OPTIONS.bjerrumLength,
  overlap: ASSESS_OPTIONS.overlap,
  fixedView: ASSESS_OPTIONS.fixedView,
  keepRepeats: ASSESS_OPTIONS.keepRepeats,
  excludeRegion: ASSESS_OPTIONS.excludeRegion,
  ...SELECT_OPTIONS,
  threads: ASSESS_OPTIONS.threads,
};

export type StructureOptions = Given<typeof STRUCTURE_OPTIONS> & Control;

export interface StructureResult extends Analysis {
  analysis: 'structure';
  settings: { maxDistance: number; binWidth: number; [option: string]: unknown };
  structure: Structure;
  /** What was corrected. Absent from results that were saved before they were recorded. */
  corrections?: Correction[];
  /** With `byType`: g_ab at each `structure.r`, for every pair of types. */
  partials?: PartialCorrelation[];
  /** With `model`. */
  classic?: ClassicFit;
}

/**
 * The pair correlation function g(r), the potential of mean force −ln g, and the pair potentials that the
 * hypernetted-chain and Percus-Yevick closures infer from it.
 */
export async function structure(all: Frames, options: StructureOptions = {}): Promise<StructureResult> {
  const { onProgress, signal, ...given } = options;
  const { threads, ...resolved } = resolveOptions(STRUCTURE_OPTIONS, given, all);
  const selected = recordedFrames(all, resolved);
  const regions = regionsOf(selected, resolved.excludeRegion);
  const frames = withDensityInView(selected, regions);
  const { model, closure = 'hnc', fitRange, degree = 5, diameter } = resolved;
  const stray = (['closure', 'fitRange', 'degree'] as const).find((name) => resolved[name] !== undefined);
  if (stray && !model) throw new InputError(`${flagOf(stray)} is for the classic fit. Add --model, or leave it out.`);
  if (resolved.byType && model) {
    throw new InputError(
      '--model fits a closure for one type of particle, so it cannot be combined with --by-type. Use `pairfit fit --by-type`.',
    );
  }
  if (resolved.byType) checkTypes(frames);
  if (!frames.offsets.some((end, frame) => end - frames.offsets[frame - 1] > 1)) {
    throw new InputError('No frame holds two particles, so there are no pairs. Check the frame column with --columns.');
  }
  const medium = model === 'screened-coulomb' && diameter ? bjerrumLengthIn(frames, resolved.bjerrumLength) : undefined;

  const { measured, partials } = await withRunner(frames, { onProgress, signal, threads }, async (run) => {
    const pooled = await measureStructure(frames, { ...resolved, regions }, run);
    const bins = { ...binsOf(pooled), regions };
    return { measured: pooled, partials: resolved.byType ? await measurePartials(frames, bins, run) : undefined };
  });
  const { bins, binWidth } = binsOf(measured);
  const sphere = medium && diameter ? { diameter, bjerrumLength: medium.bjerrumLength } : undefined;
  const classic =
    model && (await import('./classic.js')).fitClosure(measured, { model, closure, fitRange, degree, sphere });
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    analysis: 'structure',
    data: summarise(frames),
    settings: { ...definedOptions(resolved), maxDistance: binWidth * bins, binWidth },
    structure: measured,
    corrections: frames.corrections ?? [],
    ...(partials && { partials }),
    ...(classic && { classic }),
    warnings: [
      ...sectionWarnings(frames, measured, measured.r[edgeIndex(measured)]),
      ...dataWarnings(frames, measured.r[wallIndex(measured)], { regions }).filter(
        ({ code }) => !partials || code !== 'several-types',
      ),
      ...(medium?.warnings ?? []),
      ...[regionWarning(frames, regions) ?? []].flat(),
      ...cloudWarnings(frames),
      ...closureWarnings(measured, frames),
    ],
  };
}
