/**
 * Drift sweeps most waves of density past the camera, so that they average out, but not those that lie across it. These
 * then stand out from the others of their length, as a lattice would.
 */
import { dot } from '../../../search/algebra.js';
import { sum } from '../../base/numbers.js';
import type { Search } from '../../tracks/link.js';
import type { Flow } from './flow.js';
import { SUMS } from './grid.js';
import type { Spectrum } from './spectrum.js';

/** Gives the factor by which drift may raise a wave's level above that of its band. `search` is known in a video. */
export function driftFactors(spectrum: Spectrum, flow: Flow, search?: Search): (wave: number) => number {
  const ofLine = lineFactors(spectrum);
  return (wave) =>
    Math.max(
      ofLine(wave),
      search ? unsweptLevel(spectrum, flow, search, wave) / spectrum.bands[spectrum.bandOf[wave]].single : 1,
    );
}

/** A wave that is more than this many modes from lying across the drift gets only what leaks from those that do. */
const LEAK = 0.6;

/**
 * With no drift a wave lasts for τ = 2/k²δ² frames, for steps of variance δ² on each axis, so its level is at most 2τ, or
 * the number of frames. That holds for those across a drift that moves the others by a radian or more in that time.
 */
function unsweptLevel(
  { grid, periods }: Spectrum,
  { frames, dimension }: Flow,
  { drift, usual }: Search,
  wave: number,
): number {
  const modes = grid.periods.map((period) => (2 * Math.PI) / period);
  const k = modes.map((mode, axis) => mode * periods[3 * wave + axis]);
  const span = frames[frames.length - 1] - frames[0] + 1;
  const lifetime = Math.min(span / 2, (2 * dimension) / (dot(k, k) * usual ** 2));
  if (Math.hypot(...k) * Math.hypot(...drift) * lifetime < 1) return 0;
  const away = Math.abs(dot(k, drift)) / Math.hypot(...modes.map((mode, axis) => mode * drift[axis]));
  return ((2 * lifetime * frames.length) / span) * Math.min(1, (LEAK / away) ** 2);
}

/** A wave is compared with those up to so many modes away along its line, but for the nearest, to which it leaks. */
const ALONG_LINE = { from: 2, to: 10 };

/** Few waves of the grid lie exactly on a slanting line, and those that do have up to this many times the mean level of those beside it. */
const ON_THE_LINE = 2;

/** Where the level is below this many times that of alternate frames, nothing lasts from one frame to the next. */
const LASTING = 1.5;

/**
 * With no tracks: a drift makes a whole line of waves strong, where a field raises one.
 */
function lineFactors({ grid: { shape }, bands, count, periods, bandOf, power }: Spectrum): (wave: number) => number {
  const pointOf = ([x, y, z]: ArrayLike<number> & Iterable<number>): number =>
    (x & (shape[0] - 1)) + shape[0] * ((y & (shape[1] - 1)) + shape[1] * (z & (shape[2] - 1)));
  let waves: Int32Array | undefined;
  return (wave) => {
    const { single, powers } = bands[bandOf[wave]];
    if (single < LASTING * powers[SUMS.indexOf('alternate')]) return 1;
    if (!waves) {
      waves = new Int32Array(shape[0] * shape[1] * shape[2]).fill(-1);
      for (let n = 0; n < count; n++) waves[pointOf(periods.subarray(3 * n, 3 * n + 3))] = n;
    }
    const own = Array.from(periods.subarray(3 * wave, 3 * wave + 3));
    const longest = Math.max(...own.map(Math.abs));
    const ratios: number[] = [];
    for (let modes = Math.max(1, longest - ALONG_LINE.to); modes <= longest + ALONG_LINE.to; modes++) {
      const other = own.map((each) => Math.round((each * modes) / longest));
      if (Math.abs(modes - longest) < ALONG_LINE.from || other.some((each, axis) => 2 * Math.abs(each) > shape[axis]))
        continue;
      const n = Math.max(waves[pointOf(other)], waves[pointOf(other.map((each) => -each))]);
      if (n >= 0) ratios.push(power[n] / bands[bandOf[n]].single);
    }
    // The strongest may be another wave of the same lattice.
    const others = ratios.sort((a, b) => a - b).slice(0, -1);
    return Math.max(1, (ON_THE_LINE * sum(others)) / others.length || 1);
  };
}
