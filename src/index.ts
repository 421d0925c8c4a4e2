/** The public API. Whatever is exported here keeps working in later releases. */
export type { CustomModel } from '../models/custom.js';
export type { Potential } from '../models/potential.js';
export { type ScreenedCoulombParameters, screenedCoulomb } from '../models/screened-coulomb.js';
export { type PotentialTable, tablePotential } from '../models/table.js';
export type { Estimate, ProgressEvent } from '../search/progress.js';
export { type ComparisonResult, compare } from './analyses/compare.js';
export { type ExportOptions, exportPotential } from './analyses/export.js';
export { type FitOptions, fit } from './analyses/fit.js';
export { type InspectOptions, type InspectResult, inspect } from './analyses/inspect.js';
export type { FitResult } from './analyses/result.js';
export { simulate } from './analyses/simulate.js';
export type { SimulateOptions } from './analyses/simulate-options.js';
export { type StructureOptions, type StructureResult, structure } from './analyses/structure.js';
export { InputError, type Warning } from './errors.js';
export { type ReadOptions, readFrames } from './formats/read-frames.js';
export { readResult, type SavedResult } from './formats/saved-result.js';
export type { Frames } from './frames/frames.js';
export { type ArrayOptions, framesFromArrays, type PositionArrays } from './frames/from-arrays.js';
