import { FIELD_KINDS } from '../../../models/terms/field.js';
import {
  axisLengths,
  choice,
  definedOptions,
  integer,
  length,
  list,
  number,
  type Resolved,
  share,
  toggle,
  uncertain,
  withDefault,
} from '../../base/options.js';
import { rate } from '../../base/rates.js';
import { OVERLAP_OPTION } from '../../frames/corrections/overlap-table.js';
import { SELECT_OPTIONS } from '../../frames/select.js';
import { places } from '../../frames/window/shape-option.js';
import { LAYER_OPTIONS } from './layer-options.js';

export const SCAN_SPEED = rate('how fast the focal plane moves along z while a stack is recorded', 1, 2);

/** How the data are summed and corrected, in `fit` and in `check`. */
export const ASSESS_OPTIONS = {
  cutoff: uncertain(length('where u is taken to be zero (default: chosen from the data)')),
  minDistance: length('the distance below which u is not measured (default: chosen from the data)'),
  orders: withDefault(list(number('the orders s of the temperatures T_h^(s)', { max: 15 }), 's,s,...'), '1,3,5,7'),
  moves: integer('trial moves for each particle (default: fewer for more data)', { min: 0, max: 200 }),
  noise: uncertain(
    axisLengths(
      'the localisation error, as a standard deviation on each axis; without --exposure, it replaces the measured noise and blur',
      { min: 0 },
    ),
  ),
  exposure: uncertain(share('how long the shutter was open, as a share of the time between frames', 1)),
  ignoreNoise: toggle('do not correct for localisation noise'),
  ignoreBlur: toggle('do not correct for motion blur, or for blur along z'),
  scanSpeed: uncertain(SCAN_SPEED),
  diffusion: uncertain(rate('with --scan-speed: the diffusion coefficient of a free particle', 2)),
  missed: uncertain(share('the share of the particles that the locator missed, at random', 0.5)),
  fitAspect: toggle('fit the scale of x relative to y, and of z in 3D'),
  overlap: OVERLAP_OPTION,
  fixedView: toggle('do not follow a view that moves from frame to frame'),
  keepRepeats: toggle('keep frames that differ from the previous one only by compression noise'),
  ...LAYER_OPTIONS,
  excludeRegion: places('leave out this region; repeat it for more'),
  field: withDefault(
    choice('the external energy, by default the simplest that the data need', ['auto', 'none', ...FIELD_KINDS]),
    'auto',
  ),
  byType: toggle('give each pair of types a u(r) of its own'),
  radii: toggle('fit u as a function of the gap between surfaces, and report it for two particles of the mean size'),
  angular: toggle('also fit an energy that depends on the direction of a pair, as between dipoles'),
  threeBody: toggle('also fit an energy for each triangle of neighbours'),
  ...SELECT_OPTIONS,
  blockFrames: integer('frames in each block for the error bars (default: from the correlation between frames)'),
  seed: withDefault(
    integer('for the trial moves and the noise correction; the same seed gives the same result', { min: 0 }),
    1,
  ),
  threads: integer('the most threads to use; the result is the same with any number (default: all cores)', {
    max: 256,
  }),
};

export type SampleOptions = Resolved<typeof ASSESS_OPTIONS>;

/** The options as a result records them: those in force, but for the threads, which change nothing. */
export function settingsOf({ threads: _, ...options }: { threads?: number }): Record<string, unknown> {
  return definedOptions(options);
}
