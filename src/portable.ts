/** The part of the public API that is the same in Node and in a browser. It keeps working in later releases. */
export type { CustomModel } from '../models/custom.js';
export type { Potential } from '../models/potential.js';

export type { PotentialTable } from '../models/table.js';
export { type CheckOptions, check } from './analyses/check/check.js';
export type { CheckResult } from './analyses/check/result.js';
export { type CompareOptions, type ComparisonResult, compare } from './analyses/fit/compare.js';
export { type FitOptions, fit } from './analyses/fit/fit.js';
export { fitSamples, type SamplesOptions } from './analyses/fit/fit-samples.js';
export type { ModelName } from './analyses/fit/models.js';
export { type ScreenedCoulombParameters, screenedCoulomb, tablePotential } from './analyses/given-potential/public.js';
export { type InspectOptions, type InspectResult, inspect } from './analyses/inspect.js';
export { type InversionResult, type InvertOptions, invert } from './analyses/invert/invert.js';
export type { FitResult, SampleResult } from './analyses/result.js';
export type { SavedResult } from './analyses/saved-result.js';
export type { SimulateOptions } from './analyses/simulate/options.js';
export { simulate } from './analyses/simulate/simulate.js';
export { fitSteps, type StepsResult } from './analyses/steps/fit-steps.js';
export type { StepsOptions } from './analyses/steps/options.js';
export { type StructureOptions, type StructureResult, structure } from './analyses/structure/structure.js';
export type { ValidateOptions } from './analyses/validate/options.js';
export { type ExperimentOptions, type ExperimentPlan, planExperiment } from './analyses/validate/plan-experiment.js';
export type { ValidationEvent, ValidationResult } from './analyses/validate/result.js';
export { validate } from './analyses/validate/validate.js';
export {
  type FitValidationResult,
  type ValidateFitOptions,
  validateFit,
} from './analyses/validate-fit/validate-fit.js';
export type { Correction } from './base/correction.js';
export { InputError, type Warning } from './base/errors.js';
export type { Estimate, ProgressEvent } from './base/progress.js';
export { type ArrayOptions, framesFromArrays, type PositionArrays } from './frames/build/from-arrays.js';
export type { OverlapTable } from './frames/corrections/overlap-table.js';
export type { Frames } from './frames/frames.js';
export { type ExportOptions, exportPotential } from './present/export.js';
export type { LocateOptions, LocateResult } from './read/locate.js';
export { framesFromLocated } from './read/located-frames.js';
export type { PixelArray } from './read/pixel-arrays.js';
export type { ReadOptions } from './read/read-data.js';
