/** The amplitude of a typical particle at each place of one picture, which uneven light and bleaching change. */
import { cholesky } from '../../search/algebra.js';
import { median } from '../base/numbers.js';
import { FIELD, type Scene } from './scene.js';

const TERMS = 6;
const MAX_PARTICLES = 300;
/** The weight, in particles, of the belief that the light is even, and as it was while learning. */
const PRIOR = 2;
/** The least light, as a share of the median. */
const DIMMEST = 0.3;

/** A quadratic in x and y. */
export class Light {
  private coefficients: number[];

  constructor(
    private readonly size: { width: number; height: number },
    public level: number,
  ) {
    this.coefficients = [level, 0, 0, 0, 0, 0];
  }

  at(x: number, y: number): number {
    const c = this.coefficients;
    const u = (2 * x) / this.size.width - 1;
    const v = (2 * y) / this.size.height - 1;
    return Math.max(DIMMEST * this.level, c[0] + u * (c[1] + c[3] * u + c[4] * v) + v * (c[2] + c[5] * v));
  }

  /** The least, on a coarse grid. */
  least(): number {
    const { width, height } = this.size;
    return Math.min(...[0, 0.5, 1].flatMap((u) => [0, 0.5, 1].map((v) => this.at(u * width, v * height))));
  }

  /** Fits it to the amplitudes of a scene's particles, and gives each its light. */
  fit(scene: Scene): void {
    const chosen: number[] = [];
    const step = Math.max(1, scene.count / MAX_PARTICLES);
    for (let k = 0; k < scene.count; k += step)
      if (scene.get(Math.floor(k), FIELD.visible) > 0.8) chosen.push(Math.floor(k));
    this.level = median([...chosen.map((i) => scene.get(i, FIELD.a)), ...Array(PRIOR).fill(1)]);
    const [normal, right, terms] = [(TERMS * (TERMS + 1)) / 2, TERMS, TERMS].map((size) => new Float64Array(size));
    for (const i of chosen) {
      const excess = scene.get(i, FIELD.a) - this.level;
      const weight = 1 / (1 + ((2 * excess) / this.level) ** 4);
      const u = (2 * scene.get(i, FIELD.x)) / this.size.width - 1;
      const v = (2 * scene.get(i, FIELD.y)) / this.size.height - 1;
      terms.set([1, u, v, u * u, u * v, v * v]);
      for (let row = 0, at = 0; row < TERMS; row++) {
        right[row] += weight * terms[row] * excess;
        for (let column = 0; column <= row; column++) normal[at++] += weight * terms[row] * terms[column];
      }
    }
    for (let row = 0; row < TERMS; row++) normal[(row * (row + 3)) / 2] += PRIOR;
    this.coefficients = cholesky(normal)?.solve(right) ?? [0, 0, 0, 0, 0, 0];
    this.coefficients[0] += this.level;
    for (let i = 0; i < scene.count; i++)
      scene.set(i, FIELD.light, this.at(scene.get(i, FIELD.x), scene.get(i, FIELD.y)));
  }
}
