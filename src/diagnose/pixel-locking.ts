import type { Warning } from '../base/errors.js';
import { percent, rounded, sum } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { type Frames, positionCount, spacingOf } from '../frames/frames.js';

/** Coordinates are folded into this many pixels, so that periods other than the pixel's show the level of chance. */
const PIXELS = 8;
/** A multiple of ten, so that coordinates rounded to one decimal or more fill every pixel evenly. */
const BINS_PER_PIXEL = 20;
const BINS = PIXELS * BINS_PER_PIXEL;
const OTHER_WAVES = [4, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 17, 18, 19, 20];
/** Enough to measure the modulation to ±0.03. */
const SAMPLE = 2000;
/** The density within a pixel must vary by at least ± this share. */
const LEAST_MODULATION = 0.2;
/** The power at the pixel's period over that at the others. Chance exceeds this about once in 10⁴. */
const SIGNIFICANT = 13;

/**
 * Pixel locking: a tracker's bias towards some part of the pixel. With A = |⟨exp(2πi k x / pixel)⟩|, the density
 * varies by ±2A within a pixel, which takes errors of up to A/(πk) pixels. k = 2 finds locking to half pixels.
 */
export function pixelLocking(frames: Frames): Warning | undefined {
  const pixel = pixelOf(frames);
  if (!pixel) return undefined;
  const sampled = samplePositions(frames);
  const count = sampled.length;
  const axes = pixel.map((size, axis) => fold(frames, sampled, axis, size));
  const significant = (power: number): boolean => {
    const others = axes.slice(0, 2).flatMap(({ histogram }) => OTHER_WAVES.map((k) => powerOf(histogram, k, count)));
    return power > SIGNIFICANT * Math.max(1 / count, sum(others) / others.length);
  };

  const locked = axes.flatMap(({ histogram, integers }, axis) => {
    const powers = [1, 2].map((harmonic) => powerOf(histogram, harmonic * PIXELS, count));
    const harmonic = powers[1] > 2 * powers[0] ? 2 : 1;
    const amplitude = Math.sqrt(powers[harmonic - 1]);
    const whole = integers === count && count >= 10;
    const wide = frames.window.size[axis] >= PIXELS * pixel[axis];
    if (!whole && !(wide && 2 * amplitude >= LEAST_MODULATION && significant(amplitude ** 2))) return [];
    const error = pixel[axis] * (whole ? Math.sqrt(1 / 12) : amplitude / (Math.SQRT2 * Math.PI * harmonic));
    return { name: 'xyz'[axis], whole, amplitude, error };
  });
  if (locked.length === 0) return undefined;

  const names = locked.map(({ name }) => name).join(' and ');
  const worst = locked.reduce((a, b) => (b.error > a.error ? b : a));
  const seen = locked.every(({ whole }) => whole)
    ? `The ${names} coordinates are whole pixels`
    : `The ${names} coordinates favour one part of the pixel (pixel locking): their fractional parts are uneven by ` +
      `±${percent(Math.min(1, 2 * worst.amplitude))}`;
  const doubt =
    frames.source?.givenUnit && !frames.pixelSize
      ? ' The pixel was taken to be the unit of --file-unit: if the file is in pixels, give --pixel-size instead.'
      : '';
  return {
    code: 'pixel-locking',
    message:
      `${seen}. That means errors of about ${lengthText(rounded(worst.error, 2), frames)} RMS or more, which ` +
      'soften a steep u(r) and can ripple it. No data were dropped. Locate the particles again to a fraction of a ' +
      `pixel, with a mask wider than their image; failing that, include this error in --noise.${doubt}`,
  };
}

/** The pixel's size on each axis, where it is known or the coordinates could be pixels. */
function pixelOf(frames: Frames): number[] | undefined {
  const { pixelSize, lengthUnit, window, source } = frames;
  if (pixelSize) return pixelSize;
  const unit = lengthUnit === 'um' ? source?.givenUnit : 1;
  if (!unit) return undefined;
  // Whole numbers thousands apart are nanometres, and a periodic box is not an image.
  const spacing = spacingOf(frames) / unit;
  const likePixels = spacing > 3 && spacing < 500 && !window.periodic.includes(true);
  return lengthUnit === 'px' || likePixels ? window.size.map(() => unit) : undefined;
}

/** Up to SAMPLE positions from all through the data, at irregular steps so as not to follow a few particles. */
function samplePositions(frames: Frames): Uint32Array {
  const total = positionCount(frames);
  const sampled = new Uint32Array(Math.min(total, SAMPLE));
  const stride = total / sampled.length;
  // The golden ratio scatters the picks within their strides, so that they keep in step with no order of the rows.
  for (let k = 0; k < sampled.length; k++) sampled[k] = k * stride + ((k * k * 0.618034) % 1) * (stride - 1);
  return sampled;
}

function fold(
  { coordinates, dimension }: Frames,
  sampled: Uint32Array,
  axis: number,
  pixel: number,
): { histogram: Uint32Array; integers: number } {
  const histogram = new Uint32Array(BINS);
  let integers = 0;
  for (let k = 0; k < sampled.length; k++) {
    const x = coordinates[sampled[k] * dimension + axis] / pixel;
    // Positive, and moved by half a bin so that a whole number lies in the middle of one.
    const place = ((x % PIXELS) + PIXELS) * BINS_PER_PIXEL + 0.5;
    histogram[(place | 0) % BINS]++;
    if (((place % BINS_PER_PIXEL) - 0.5) ** 2 < 1e-6) integers++;
  }
  return { histogram, integers };
}

/** A² for k waves in the folded length. */
function powerOf(histogram: Uint32Array, k: number, count: number): number {
  let real = 0;
  let imaginary = 0;
  for (let bin = 0; bin < BINS; bin++) {
    real += histogram[bin] * Math.cos((2 * Math.PI * k * bin) / BINS);
    imaginary += histogram[bin] * Math.sin((2 * Math.PI * k * bin) / BINS);
  }
  return (real ** 2 + imaginary ** 2) / count ** 2;
}
