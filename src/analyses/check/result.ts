import type { Estimate } from '../../base/progress.js';
import type { Smoothing } from '../given-potential/table.js';
import type { PotentialResult, Structure, SumRule, Temperatures } from '../result.js';

/** A quantity along each axis. */
export interface Components {
  x: Estimate;
  y: Estimate;
  z?: Estimate;
  /** 2(x − y)/(x + y) */
  anisotropy: Estimate;
}

export interface CheckTemperatures extends Temperatures {
  /** The hypervirial temperature, with each coordinate measured from a neighbour within the cutoff. */
  clausius: Estimate;
  components: Record<'conF' | 'con1' | 'con2', Components> & { hyper: (Components & { order: number })[] };
}

export interface CheckSumRule extends SumRule {
  errors: { pairRatio: number; threeBody: number };
  /** The paper's ∫I dr / ∫|I| dr, for the `pair` integrand. */
  normalisedResidual: Estimate;
  /**
   * Per unit length, and over ⟨∇²U⟩. `pair` is the paper's integrand, and integrates to `pairRatio` − 1. `total` adds
   * the three-body term, and is zero at every r for the right potential.
   */
  integrand: { r: number[] } & Record<'pair' | 'threeBody' | 'total', Series>;
}

/** Values and their errors. */
export interface Series {
  value: number[];
  error: number[];
}

/** A quantity in each nested window, and its limit at 1/N = 0. */
export interface Scaling extends Series {
  /** Of the fitted polynomial in 1/N, from the constant up. */
  coefficients: number[];
  extrapolated: Estimate;
}

export interface FiniteSize extends Record<'conF' | 'con1' | 'con2' | 'compressibilityFactor', Scaling> {
  /** The mean number of test particles in a frame, for each window. */
  particles: number[];
}

/** T_conF of single frames. */
export interface SingleFrames {
  /** `below` and `above` count the frames outside the bins. */
  histogram: { temperature: number[]; count: number[]; below: number; above: number };
  /** The number of frames whose temperature is below zero. */
  negative: number;
  /** T_conF over successive stretches, at the file's own frame numbers or times. */
  course: { frame: number[] } & Series;
  /** T_conF of the second half minus that of the first. */
  drift: Estimate;
}

/** The paper's T(r)/T = 2π (r/σ) g u′²/∇²u, or 4π (r/σ)² g u′²/∇²u in 3D. It is empty with types or radii. */
export interface Contributions {
  r: number[];
  value: (number | null)[];
  error: (number | null)[];
  /** σ: the diameter, or without one the distance at which g rises past ½. */
  scale: number;
  /** Beyond this distance the contributions are below 1% of their peak. null if there are none. */
  range: number | null;
}

/** One row of the paper's Table II. The charge is null, and `hyper` empty, where none gives T_h^(1) = 1. */
export interface ScanRow {
  screeningLength: number;
  charge: Estimate | null;
  /** With that charge. The errors allow for its being chosen from the same data. */
  hyper: (Estimate & { order: number })[];
}

export interface CheckResult extends PotentialResult {
  analysis: 'check';
  /** What was done to a table of u(r). */
  smoothing?: Smoothing;
  temperatures: CheckTemperatures;
  sumRule: CheckSumRule;
  pressure: { compressibilityFactor: number; error: number; components: Components };
  /** Absent where there are too few frames. */
  singleFrames?: SingleFrames;
  /** Absent where there are too few frames or particles. */
  finiteSize?: FiniteSize;
  contributions: Contributions;
  structure: Structure;
  scan?: ScanRow[];
}
