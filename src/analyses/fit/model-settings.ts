/** What a model is made from, and what is made. */
import type { Values } from '../../../models/law.js';
import type { Model } from '../../../models/model.js';
import type { Warning } from '../../base/errors.js';
import type { Interval } from '../laws/options.js';

export interface ChosenModel {
  model: Model;
  warnings: Warning[];
  /** The number of parameters that are fitted, unless the data decide it. */
  size?: number;
}

/** What concerns one model's parameters, and would be refused for another's. */
export interface OwnSettings {
  formula?: string;
  start?: Values;
  bounds?: Record<string, Interval<number>>;
  fix?: Values;
}

export interface ModelSettings extends OwnSettings {
  degree?: number;
  cutoff?: number;
  diameter?: number;
  /** By the name of the type. */
  diameters?: Values;
  bjerrumLength?: number;
  screeningLength?: number;
  charge?: number;
}
