import type { Warning } from '../errors.js';
import { type Frames, spacingOf } from '../frames/frames.js';
import { lengthText } from '../units.js';
import { percent, sampleFrames } from './sampling.js';

/** Coordinates are folded into this many pixels, so that periods other than the pixel's show the level of chance. */
const PIXELS = 8;
/** A multiple of ten, so that coordinates rounded to one decimal or more fill every pixel evenly. */
const BINS_PER_PIXEL = 20;
const BINS = PIXELS * BINS_PER_PIXEL;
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
  const sampled = sampleFrames(frames, 8000, 1, 2000);
  const axes = pixel.map((size, axis) => fold(frames, sampled, axis, size));
  const { count } = axes[0];
  const spectra = axes.map(({ histogram }) => powerSpectrum(histogram, count));
  const others = spectra.slice(0, 2).flatMap((powers) => powers.filter((_, k) => k > 3 && k % PIXELS !== 0));
  const chance = Math.max(1 / count, others.reduce((sum, power) => sum + power, 0) / others.length);

  const locked = spectra.flatMap((powers, axis) => {
    const harmonic = powers[2 * PIXELS] > 2 * powers[PIXELS] ? 2 : 1;
    const amplitude = Math.sqrt(powers[harmonic * PIXELS]);
    const whole = axes[axis].whole === count && count >= 10;
    const wide = frames.window.size[axis] >= PIXELS * pixel[axis];
    if (!whole && !(wide && amplitude ** 2 > SIGNIFICANT * chance && 2 * amplitude >= LEAST_MODULATION)) return [];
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
  return {
    code: 'pixel-locking',
    message:
      `${seen}. That means errors of about ${lengthText(Number(worst.error.toPrecision(2)), frames)} RMS or more, which ` +
      'soften a steep u(r) and can ripple it. No data were dropped. Locate the particles again to a fraction of a ' +
      'pixel, with a mask wider than their image; failing that, include this error in --noise.',
  };
}

/** The pixel's size on each axis, where it is known or the coordinates could be pixels. */
function pixelOf(frames: Frames): number[] | undefined {
  const { pixelSize, lengthUnit, window } = frames;
  if (pixelSize) return pixelSize;
  if (lengthUnit === 'um') return undefined;
  // Whole numbers thousands apart are nanometres, and a periodic box is not an image.
  const spacing = spacingOf(frames);
  const likePixels = spacing > 3 && spacing < 500 && !window.periodic.includes(true);
  return lengthUnit === 'px' || likePixels ? window.size.map(() => 1) : undefined;
}

function fold(
  { coordinates, offsets, dimension }: Frames,
  sampled: number[],
  axis: number,
  pixel: number,
): { histogram: Uint32Array; count: number; whole: number } {
  const histogram = new Uint32Array(BINS);
  let count = 0;
  let whole = 0;
  for (const frame of sampled) {
    const end = offsets[frame + 1] * dimension;
    for (let at = offsets[frame] * dimension + axis; at < end; at += dimension) {
      const exact = (coordinates[at] / pixel) * BINS_PER_PIXEL;
      const rounded = Math.floor(exact + 0.5);
      const bin = (rounded - BINS * Math.floor(rounded / BINS)) | 0;
      histogram[bin]++;
      if (bin % BINS_PER_PIXEL === 0 && Math.abs(exact - rounded) < 1e-4) whole++;
    }
    count += offsets[frame + 1] - offsets[frame];
  }
  return { histogram, count, whole };
}

/** A² at k waves in the folded length, up to two and a half waves a pixel. */
function powerSpectrum(histogram: Uint32Array, count: number): number[] {
  const cosine = new Float64Array(BINS).map((_, bin) => Math.cos((2 * Math.PI * bin) / BINS));
  return Array.from({ length: 2.5 * PIXELS + 1 }, (_, k) => {
    let real = 0;
    let imaginary = 0;
    for (let bin = 0; bin < BINS; bin++) {
      real += histogram[bin] * cosine[(k * bin) % BINS];
      imaginary += histogram[bin] * cosine[(k * bin + BINS / 4) % BINS];
    }
    return (real ** 2 + imaginary ** 2) / count ** 2;
  });
}
