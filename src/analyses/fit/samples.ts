/** What the samples of a joint fit or a series are given as. */
import type { InputError } from '../../base/errors.js';
import { type Given, list, text } from '../../base/options.js';
import type { Frames } from '../../frames/frames.js';
import { ASSESS_OPTIONS } from '../sample/options.js';
import { FIT_OPTIONS } from './options.js';

const { byType, threeBody, radii, orders, threads, overlap, ...ofOne } = ASSESS_OPTIONS;

/** The options that a sample may have for itself. */
export const OWN_OPTIONS = { ...ofOne, diameter: FIT_OPTIONS.diameter, bjerrumLength: FIT_OPTIONS.bjerrumLength };

export const SERIES_OPTIONS = {
  separate: list(
    text(
      'with --samples: the parameters that may differ between samples, or all, or none; the others are shared',
      'name',
    ),
    'name,name',
  ),
};

export interface NamedSample {
  name: string;
  frames: Frames;
  /** These take the place of the options for all. */
  options?: Given<typeof OWN_OPTIONS>;
  /** What was varied, such as `{ 'salt (mM)': 0.1 }`. */
  quantities?: Record<string, number | string>;
}

/** One that could not be read. A series goes on without it. */
export interface UnreadSample {
  name: string;
  error: InputError;
}
