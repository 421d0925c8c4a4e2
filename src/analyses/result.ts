/** What the library returns and `--json` prints. Lengths are in the working unit and energies in kT. */

import type { Attraction } from '../../search/attraction.js';
import type { ErrorFactors } from '../../search/error-factors.js';
import type { JumpEstimate, Well } from '../../search/estimates.js';
import type { SharedFit } from '../../search/shared-parameters.js';
import type { Verdict } from '../../search/verdict.js';
import type { Correction } from '../base/correction.js';
import type { Warning } from '../base/errors.js';
import type { Estimate, Loss } from '../base/progress.js';
import type { LengthUnit } from '../base/units.js';
import type { Budget } from '../budget/budget.js';
import { type RadiusSummary, summariseRadii } from '../frames/build/radii.js';
import { densityOf, type Frames, frameCount, positionCount, type Source } from '../frames/frames.js';
import type { Shape } from '../frames/window/shape.js';
import type { Window } from '../frames/window/window.js';
import type { SumRule, Temperatures } from '../measure/temperatures.js';
import type { Motion } from '../tracks/motion.js';
import type { NoTracks } from '../tracks/tracks.js';
import type { Decision } from './decision.js';
import type { PartialCorrelation } from './structure/partials.js';
import type { AngularResult } from './terms/angular.js';
import type { FieldResult } from './terms/field.js';
import type { PairResult, TypeResult } from './terms/pairs.js';
import type { ThreeBodyResult } from './terms/three-body.js';

export { SCHEMA_VERSION } from '../base/version.js';

export interface DataSummary {
  frames: number;
  positions: number;
  dimension: 2 | 3;
  /** Particles per unit area or volume. */
  density: number;
  lengthUnit: LengthUnit;
  particlesPerFrame: { min: number; mean: number; max: number };
  window: Window;
  pixelSize?: number[];
  radii?: RadiusSummary;
  source?: Source;
}

/** What every analysis of frames returns. */
export interface Analysis {
  schemaVersion: number;
  /** The version of pairfit that made it. */
  version: string;
  data: DataSummary;
  warnings: Warning[];
}

export type { SumRule, Temperatures, Verdict };

/** What was given no weight, and a picture of where. */
export interface Exclusions {
  /** The width of the strip along open edges that holds no test particles. */
  margin: number;
  /** Pairs closer than `distance` are taken for dimers or false features. */
  closePairs?: { distance: number; count: number };
  /** The coordinates of each stuck particle. */
  stuck: number[][];
  /** Boxes that the user excluded, as x0, x1, y0, y1 and perhaps z0, z1. */
  regions: number[][];
  /** Circles and polygons that the user excluded. */
  shapes?: Shape[];
  /** Up to 2000 positions of one frame, and whether each is a test particle, at an edge, or excluded. */
  snapshot: { x: number[]; y: number[]; role: ('test' | 'edge' | 'excluded')[] };
}

/** g(r) and what the classic routes make of it, with null where undefined. */
export interface Structure {
  r: number[];
  g: number[];
  error: (number | null)[];
  meanForce: (number | null)[];
  hnc: (number | null)[];
  py: (number | null)[];
}

/** The options as resolved, and what was chosen from the data: all that is needed to repeat the run. */
export interface Settings {
  cutoff: number;
  minDistance: number;
  [option: string]: unknown;
}

/** What `fit` and `check` share: a potential, and how well the data bear it out. */
export interface PotentialResult extends Analysis {
  settings: Settings;
  model: string;
  /** `screeningLength` and `charge`, or `referenceEnergy` (u at `settings.referenceDistance`) without a diameter. */
  parameters: Record<string, Estimate>;
  /** On an even grid over the measured range, from `minDistance` to `cutoff`. */
  potential: { r: number[]; u: number[]; error: number[]; force: number[] };
  /** How much x is stretched relative to y, with `fitAspect`. */
  aspect?: Estimate;
  /** In 3D, how much z is stretched relative to the geometric mean of x and y. */
  aspectZ?: Estimate;
  /** Where pairs begin all at once. u is infinite inside it. */
  hardCore?: { diameter: Estimate };
  /** The steps in u(r). `potential.force` holds only the smooth part. */
  jumps?: JumpEstimate[];
  /** With `byType`: the types, and every pair of them. `potential` and its kin are then those of the first that was fitted. */
  types?: TypeResult[];
  pairs?: PairResult[];
  /** The external energy, where the data need one or the user named one. */
  field?: FieldResult;
  /** With `angular` and `threeBody`. `potential` is then the pair term that remains. */
  angular?: AngularResult;
  threeBody?: ThreeBodyResult;
  temperatures: Temperatures;
  sumRule: SumRule;
  /** The test of the trial moves, and their residuals in standard deviations against r. Absent if there were none. */
  moves?: { perParticle: number; chiSquared: number; degreesOfFreedom: number; residual: { r: number[]; z: number[] } };
  pressure: { compressibilityFactor: number; error?: number };
  verdict: Verdict;
  /** What the tracks show of the motion and the camera, or why they show nothing. */
  camera?: Motion | NoTracks;
  /** What was corrected. Absent from results that were saved before they were recorded. */
  corrections?: Correction[];
  /** Each automatic choice, in the order in which it was made. Absent from results that were saved before they were recorded. */
  decisions?: Decision[];
  exclusions?: Exclusions;
  structure?: Structure;
  /** In a mixture: g_ab at each `structure.r`, and the residuals of each fitted pair in turn. */
  partials?: PartialCorrelation[];
  pairResiduals?: Record<'sumRule' | 'moves', { r: number[]; z: number[] }>[];
}

export interface FitResult extends PotentialResult {
  analysis: 'fit';
  /** False if the search was stopped, and this is its best result so far. */
  finished: boolean;
  /** The `settings` that were not given, but chosen from the data. */
  chosen?: string[];
  /** The covariance of `parameters`, in the order of `names`. */
  covariance: { names: string[]; matrix: number[][] };
  /** What each error bar is made of. */
  errorFactors?: ErrorFactors[];
  /** How far each source of systematic error moves the answer. */
  budget?: Budget;
  /** The deepest attraction, where one is significant: `depth` is positive. */
  well?: Well;
  /** How significant the deepest attraction of a spline is, allowing for the search over r, and how deep a well could be. */
  attraction?: Attraction;
  /** With no detectable interaction: |u| is below `energy` beyond `distance`, at 95% confidence. */
  upperLimit?: { energy: number; distance: number };
  /** The values before the correction for noise or blur. */
  uncorrected?: { parameters: Record<string, Estimate>; u: number[] };
  /** The loss at each iteration. */
  convergence: Loss[];
  /**
   * From `fitSamples`: each one as it is fitted alone. Above, u(r) and the verdict are then of all together, and `data`
   * counts them all. Whatever else belongs to one state, such as the density, the temperatures or the pressure, is the first's.
   */
  samples?: SampleResult[];
  /** With `separate`. `samples` then has each one's part of the joint fit, `parameters` the shared ones, and `potential` is the first's. */
  series?: Series;
}

/** The part of that which needs no sums over positions. */
export type PotentialSummary = Omit<PotentialResult, 'temperatures' | 'sumRule' | 'pressure'>;

/** What every fitted curve has, whether it comes from positions, from steps or from g(r). */
export type CurveResult = Omit<FitResult, 'analysis' | 'temperatures' | 'sumRule' | 'pressure' | 'convergence'>;

export interface Series {
  /** The names of the parameters that have one value in all samples, and of the others. */
  shared: string[];
  separate: string[];
  /** The test of sharing the first. Absent if none is shared. */
  test?: SharedFit['test'];
  /** For each fitted parameter: the p-value of its being the same in all samples, with the others separate. */
  equal: Record<string, number>;
}

export interface SampleResult extends FitResult {
  name: string;
  quantities?: Record<string, number | string>;
  /** In a series: the fit of this sample alone. */
  alone?: FitResult;
}

export function summarise(frames: Frames): DataSummary {
  const { offsets, dimension, lengthUnit, window, pixelSize, source } = frames;
  const particlesPerFrame = { min: Infinity, mean: positionCount(frames) / frameCount(frames), max: 0 };
  for (let frame = 0; frame < frameCount(frames); frame++) {
    particlesPerFrame.min = Math.min(particlesPerFrame.min, offsets[frame + 1] - offsets[frame]);
    particlesPerFrame.max = Math.max(particlesPerFrame.max, offsets[frame + 1] - offsets[frame]);
  }
  return {
    frames: frameCount(frames),
    positions: positionCount(frames),
    dimension,
    density: densityOf(frames),
    lengthUnit,
    particlesPerFrame,
    window,
    ...(pixelSize && { pixelSize }),
    ...(frames.radii && { radii: summariseRadii(frames.radii) }),
    ...(source && { source }),
  };
}
