/** What `validate` reports. In each `Estimate` of a statistic, `error` is its sampling error over the replicas. */

import type { Warning } from '../../base/errors.js';
import type { Estimate, StageEvent } from '../../base/progress.js';
import type { LengthUnit } from '../../base/units.js';
import type { Verdict } from '../result.js';
import type { Simulation } from '../simulate/simulate.js';

/** One model's fit to one replica. */
export interface ReplicaFit {
  model: string;
  /** `refused` where the fit declined the data with an InputError. */
  verdict: Verdict['status'] | 'refused';
  /** The message of a refusal. */
  refusal?: string;
  parameters: Record<string, Estimate>;
  /** On the truth's grid, with null below the measured range. Empty after a refusal. */
  u: (number | null)[];
  error: (number | null)[];
  /** The codes of its warnings. */
  warnings: string[];
  /** In a mixture, for each of the truth's pairs. */
  pairs?: ReplicaFit[];
}

export interface Truth {
  model?: string;
  formula?: string;
  /** Those of a model in closed form, and `aspect` where it is fitted. */
  parameters: Record<string, number>;
  /** Over the range in which the fits are compared with it. */
  potential: { r: number[]; u: number[] };
  lengthUnit: LengthUnit;
  /** In a mixture. The rest is then the first's. */
  pairs?: (Truth & { types: [string, string] })[];
}

/** A replica was simulated and fitted. Replicas may finish out of order. */
export interface ReplicaEvent {
  type: 'replica';
  done: number;
  total: number;
  truth: Truth;
  /** One for each model. */
  fits: ReplicaFit[];
}

export type ValidationEvent = StageEvent | ReplicaEvent;

/** `bias`, `scatter`, `errorBar` and `bound` are shares of the truth: 0.01 is 1%. */
export interface ParameterAccuracy {
  truth: number;
  /** The replicas that gave a value. */
  replicas: number;
  bias: Estimate;
  /** The standard deviation between replicas. */
  scatter: Estimate;
  /** The mean error bar. */
  errorBar: Estimate;
  /** The share of replicas within 1.96 error bars of the truth, which should be 0.95. */
  coverage: Estimate;
  /** The Cramér-Rao bound on the scatter, for independent and perfect frames of the whole field of view. */
  bound: Estimate | null;
}

export interface CurveAccuracy {
  /** The RMS error of u over the range, in kT, averaged over replicas. */
  rmsError: Estimate;
  /** The share of the range in which the band of 1.96 error bars holds the truth. */
  coverage: Estimate;
  /** At each r of the truth, in kT; null where fewer than two replicas measured it. */
  bias: (number | null)[];
  scatter: (number | null)[];
  errorBar: (number | null)[];
}

export interface ModelAccuracy {
  model: string;
  /** Those with a true value, and at least two estimates. */
  parameters: Record<string, ParameterAccuracy>;
  potential: CurveAccuracy | null;
  /** Shares of all replicas. */
  verdicts: Record<ReplicaFit['verdict'], Estimate>;
  /** The share of replicas that raised each code. */
  warnings: Record<string, Estimate>;
  /** The first refusal's message. */
  refusal?: string;
  /** The frames at which the scatter of κ⁻¹ would be `precision`, as a share of it. */
  framesNeeded: { precision: number; frames: Estimate } | null;
  /** In a mixture. `parameters` and `potential` are then the first's. */
  pairs?: (Pick<ModelAccuracy, 'parameters' | 'potential' | 'verdicts'> & { types: [string, string] })[];
}

export interface ValidationResult {
  schemaVersion: number;
  version: string;
  analysis: 'validate';
  /** False if it was stopped, and these are the replicas so far. */
  finished: boolean;
  replicas: number;
  /** What each replica was. */
  sample: { frames: number; dimension: number; density: number; particlesPerFrame: number };
  simulation: Simulation;
  /** The options that repeat the run, but for a `potential`. */
  settings: Record<string, unknown>;
  truth: Truth;
  models: ModelAccuracy[];
  warnings: Warning[];
}
