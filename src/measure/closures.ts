import bessel from 'bessel';
import { finiteOrNull } from '../base/numbers.js';
import { ballVolume } from '../frames/window/window.js';

/** The largest wave number used, times the mean spacing. γ̂ goes as ĥ², and has died out long before. */
const HIGHEST_WAVE = 80;

/** Noise can take the structure factor to zero or below, where the Ornstein-Zernike equation has no solution. */
const LOWEST_STRUCTURE_FACTOR = 0.02;

/** The share of the range over which h is faded out, so that its end does not ring. */
const FADE = 0.25;

/** Beyond half this many mean spacings, a fluid's g(r) only ripples about its final level. */
const SETTLED = 2.4;

/**
 * The indirect correlation γ = h − c at the centres of even bins from r = 0, by the Ornstein-Zernike equation:
 * γ̂ = n ĥ²/(1 + n ĥ), with h = g − 1. The radial Fourier transform has the kernel J₀(kr) in 2D and sin(kr)/kr in 3D.
 */
export function indirectCorrelation(
  g: readonly number[],
  binWidth: number,
  density: number,
  dimension: 2 | 3,
): number[] {
  const bins = g.length;
  const shell = (index: number, width: number): number =>
    ballVolume(dimension, (index + 1) * width) - ballVolume(dimension, index * width);
  const level = bins * binWidth * density ** (1 / dimension) > SETTLED ? tailLevel(g) : 1;
  const h = g.map((value, bin) => {
    const t = Math.min(1, (1 - (bin + 0.5) / bins) / FADE);
    return (value / level - 1) * shell(bin, binWidth) * t * t * (3 - 2 * t);
  });
  // Twelve points to the fastest ripple of ĥ, since γ̂ is not linear in it and reaches farther than h.
  const step = Math.PI / (6 * bins * binWidth);
  const highest = Math.min(Math.PI / binWidth, HIGHEST_WAVE * density ** (1 / dimension));
  const gamma = g.map(() => 0);
  const kernel = new Float64Array(bins);
  for (let wave = 0; wave * step < highest; wave++) {
    let transform = 0;
    for (let bin = 0; bin < bins; bin++) {
      const phase = (wave + 0.5) * step * (bin + 0.5) * binWidth;
      kernel[bin] = dimension === 2 ? bessel.besselj(phase, 0) : Math.sin(phase) / phase;
      transform += h[bin] * kernel[bin];
    }
    const structureFactor = Math.max(1 + density * transform, LOWEST_STRUCTURE_FACTOR);
    const term = (density * transform ** 2 * shell(wave, step)) / (structureFactor * (2 * Math.PI) ** dimension);
    for (let bin = 0; bin < bins; bin++) gamma[bin] += term * kernel[bin];
  }
  return gamma;
}

/**
 * The mean of g over the outer half of its range. It differs from 1 by about 1/N and by noise, and that offset, summed
 * over the many particles in range, would swamp the structure factor at small k.
 */
function tailLevel(g: readonly number[]): number {
  const weights = g.map((_, bin) => Math.min(0, Math.sin((2 * Math.PI * (bin + 0.5)) / g.length)) ** 2);
  return g.reduce((sum, value, bin) => sum + weights[bin] * value, 0) / (g.length / 4) || 1;
}

/** w = −ln g, and u = w + γ (hypernetted chain) and u = w + ln(1 + γ) (Percus-Yevick), with null where undefined. */
export function closuresOf(
  g: readonly number[],
  gamma: readonly number[],
): Record<'meanForce' | 'hnc' | 'py', (number | null)[]> {
  return {
    meanForce: g.map((value) => finiteOrNull(-Math.log(value))),
    hnc: g.map((value, bin) => finiteOrNull(gamma[bin] - Math.log(value))),
    py: g.map((value, bin) => finiteOrNull(Math.log1p(gamma[bin]) - Math.log(value))),
  };
}
