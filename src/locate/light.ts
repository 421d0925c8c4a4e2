/**
 * The amplitude of a typical particle at each place of one picture, which uneven light and bleaching change. It is a
 * quadratic in x and y, each from −1 to 1, with the terms 1, x, y, x², xy and y².
 */
import { cholesky } from '../../search/algebra.js';
import { FIELD, type Scene } from './scene.js';
import { typicalOf } from './typical.js';

export interface Light {
  coefficients: number[];
  /** It is nowhere taken to be less than this. */
  dimmest: number;
}

const TERMS = 6;
const MAX_PARTICLES = 200;
/** The weight, in particles, of the belief that the light is even, and as it was while learning. */
const PRIOR = 2;
/** As a share of the typical amplitude. */
const DIMMEST = 0.3;

export const evenLight = (level: number): Light => ({ coefficients: [level, 0, 0, 0, 0, 0], dimmest: level });

/** The least, on a coarse grid. */
export function leastOf({ coefficients: c, dimmest }: Light): number {
  let least = Infinity;
  for (let u = -1; u <= 1; u++)
    for (let v = -1; v <= 1; v++)
      least = Math.min(least, c[0] + u * (c[1] + c[3] * u + c[4] * v) + v * (c[2] + c[5] * v));
  return Math.max(least, dimmest);
}

export function fitLight(scene: Scene): Light {
  const { width, height } = scene.space.view;
  const count = Math.min(scene.count, MAX_PARTICLES);
  const chosen = (k: number) => Math.floor((k * scene.count) / count);
  const amplitudes = new Float32Array(count + PRIOR).fill(1);
  for (let k = 0; k < count; k++) amplitudes[k] = scene.get(chosen(k), FIELD.a);
  const level = typicalOf(amplitudes);
  const [normal, right, terms] = [(TERMS * (TERMS + 1)) / 2, TERMS, TERMS].map((size) => new Float64Array(size));
  for (let k = 0; k < count; k++) {
    const i = chosen(k);
    const excess = scene.get(i, FIELD.a) - level;
    const outlying = ((excess < 0 ? 12 : 4) * excess * excess) / (level * level);
    const weight = scene.get(i, FIELD.visible) / (1 + outlying * outlying);
    terms[0] = 1;
    terms[1] = (2 * scene.get(i, FIELD.x)) / width - 1;
    terms[2] = (2 * scene.get(i, FIELD.y)) / height - 1;
    terms[3] = terms[1] * terms[1];
    terms[4] = terms[1] * terms[2];
    terms[5] = terms[2] * terms[2];
    for (let row = 0, at = 0; row < TERMS; row++) {
      right[row] += weight * terms[row] * excess;
      for (let column = 0; column <= row; column++) normal[at++] += weight * terms[row] * terms[column];
    }
  }
  for (let row = 0; row < TERMS; row++) normal[(row * (row + 3)) / 2] += PRIOR;
  const coefficients = cholesky(normal)?.solve(right) ?? evenLight(0).coefficients;
  coefficients[0] += level;
  return { coefficients, dimmest: DIMMEST * level };
}
