import type { Estimate, Loss } from '../../search/types.js';
import type { Warning } from './errors.js';

export type { Estimate, Loss };

/** A hyperconfigurational temperature T_h^(s)/T, in all and along each axis. */
export interface HyperTemperature extends Estimate {
  order: number;
  x: number;
  y: number;
  z?: number;
}

/** A stage of the work began or advanced. */
export interface StageEvent {
  type: 'stage';
  /** In words, such as "Measuring the conditions". */
  stage: string;
  /** From 0 to 1, within this stage. */
  fraction: number;
}

/** The search took a step. */
export interface IterationEvent {
  type: 'iteration';
  /** Counts from 1 over the whole search. */
  iteration: number;
  loss: Loss;
  potential: { r: number[]; u: number[] };
  /** Empty for a spline or a polynomial. */
  parameters: Record<string, number>;
}

/** A pass over the data measured the temperatures for the current potential. */
export interface TemperaturesEvent {
  type: 'temperatures';
  hyper: HyperTemperature[];
}

export interface WarningEvent {
  type: 'warning';
  warning: Warning;
}

/** Events are plain data, so they can cross between threads. */
export type ProgressEvent = StageEvent | IterationEvent | TemperaturesEvent | WarningEvent;

/** How a caller follows and stops a long computation. */
export interface Control<Event = ProgressEvent> {
  onProgress?: (event: Event) => void;
  /** Once aborted, a fit returns its best result so far with `finished: false`, or rejects if it has none yet. */
  signal?: AbortSignal;
}
