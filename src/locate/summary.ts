/** What was learned and measured, as a result keeps it. */
import { median, rounded } from '../base/numbers.js';
import type { Film } from '../frames/film.js';
import type { LocatedKind, LocatedPositions, LocatorSummary } from '../frames/locator.js';
import { type Appearance, reachOf, splineAt } from './appearance.js';
import type { Model } from './locator.js';
import type { Measured } from './survey.js';

const PROFILE_POINTS = 60;
const MAX_VALUES = 3000;

/** Up to `MAX_VALUES` of the values of one kind, spread over the film. */
function sampled(values: Float32Array, kinds: Uint8Array, kind: number): number[] {
  const chosen: number[] = [];
  for (let i = 0, step = Math.ceil(values.length / MAX_VALUES); i < values.length; i += step)
    if (kinds[i] === kind) chosen.push(values[i]);
  return chosen;
}

/** The relative standard deviation, from the median absolute deviation. */
function relativeSpread(values: number[]): number {
  const middle = median(values);
  return median(values.map((value) => Math.abs(value / middle - 1))) / 0.6745 || 0;
}

function describeKind(kind: Appearance, index: number, bin: number, positions: LocatedPositions): LocatedKind {
  const radii = Array.from({ length: PROFILE_POINTS + 1 }, (_, k) => (k * reachOf(kind)) / PROFILE_POINTS);
  let count = 0;
  for (let i = 0; i < positions.kind.length; i++) if (positions.kind[i] === index) count++;
  return {
    name: 'AB'[index],
    share: rounded(count / positions.kind.length, 4),
    diameter: rounded(bin * kind.diameter, 3),
    sizeSpread: rounded(relativeSpread(sampled(positions.size, positions.kind, index)), 3),
    brightnessSpread: rounded(relativeSpread(sampled(positions.brightness, positions.kind, index)), 3),
    profile: {
      r: radii.map((r) => rounded(bin * r, 4)),
      level: radii.map((r) => rounded(splineAt(kind.modes[0], r / kind.spacing), 4) + 0),
    },
  };
}

export function summarise(
  film: Film,
  { view: { bin }, kinds, rules, border, pattern }: Model,
  positions: LocatedPositions,
  measured: Measured & { blank: number },
): LocatorSummary {
  let [squares, fixed] = [0, 0];
  for (let i = 0; i < positions.uncertainty.length; i++) squares += positions.uncertainty[i] ** 2;
  for (let i = 0; pattern && i < pattern.length; i++) if (Math.abs(pattern[i]) > rules.noise) fixed++;
  const uncertainty = rounded(Math.sqrt(squares / positions.x.length), 3);
  return {
    width: film.width,
    height: film.height,
    pictures: film.count,
    noise: uncertainty,
    uncertainty,
    settings: {
      spots: kinds[0].modes[0][0] > 0 ? 'bright' : 'dark',
      imageDiameter: rounded(bin * kinds[0].diameter, 3),
      kinds: kinds.length,
      minBrightness: rounded(rules.threshold, 2),
      minSeparation: rounded(bin * rules.separation * kinds[0].diameter, 3),
      border: bin * border,
      background: pattern ? 'fixed' : 'smooth',
    },
    bin,
    pixelNoise: rounded(rules.noise, 3),
    fixed: rounded(fixed / (pattern?.length ?? 1), 3),
    kinds: kinds.map((kind, index) => describeKind(kind, index, bin, positions)),
    ...measured,
  };
}
