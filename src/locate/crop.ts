/** A part of one picture, with its marks and its residual, for the report. */
import { rounded } from '../base/numbers.js';
import type { LocatorCrop } from '../frames/locator.js';
import { type Locator, unbinned } from './locator.js';
import { FIELD, type Scene } from './scene.js';
import type { Grey } from './workspace.js';

const SIZE = { width: 160, height: 120 };

function encoded(values: Float32Array, low: number, high: number): string {
  const bytes = new Uint8ClampedArray(values.length);
  for (let k = 0; k < values.length; k++) bytes[k] = (255 * (values[k] - low)) / (high - low || 1);
  return btoa(String.fromCharCode.apply(null, bytes as unknown as number[]));
}

/** Around the particle nearest to the middle, of a scene that has been fitted to the picture. */
export function cropOf(locator: Locator, scene: Scene, picture: Grey, frame: number): LocatorCrop {
  const { space } = locator;
  const { bin } = space.view;
  const [width, height] = [Math.min(SIZE.width, space.view.width), Math.min(SIZE.height, space.view.height)];
  const particles = Array.from({ length: scene.count }, (_, i) => [
    scene.get(i, FIELD.x),
    scene.get(i, FIELD.y),
    scene.get(i, FIELD.kind),
  ]);
  const offset = ([x, y]: number[]) => Math.hypot(x - space.view.width / 2, y - space.view.height / 2);
  const centre = particles.reduce((best, next) => (offset(next) < offset(best) ? next : best), particles[0] ?? [0, 0]);
  const left = Math.max(0, Math.min(space.view.width - width, Math.round(centre[0] - width / 2)));
  const top = Math.max(0, Math.min(space.view.height - height, Math.round(centre[1] - height / 2)));
  const original = space.picture('filtered');
  space.load(original, picture);
  const [pixels, residual] = [original, scene.residual].map((whole) => {
    const part = new Float32Array(width * height);
    for (let y = 0; y < height; y++) part.set(space.row(whole, top + y).subarray(left, left + width), y * width);
    return part;
  });
  const sorted = pixels.toSorted();
  const [low, high] = [0.0005, 0.9995].map((share) => rounded(sorted[Math.floor(share * sorted.length)], 6));
  const marked = particles.filter(
    ([x, y], i) =>
      locator.isInside(x, y) &&
      !locator.isMisfit(scene, i) &&
      x > left - 0.5 &&
      y > top - 0.5 &&
      x < left + width - 0.5 &&
      y < top + height - 0.5,
  );
  const [x, y] = [0, 1].map((axis) => marked.map((mark) => Number(unbinned(mark[axis], bin).toFixed(2))));
  return {
    frame,
    left: left * bin,
    top: top * bin,
    width,
    height,
    low,
    high,
    pixels: encoded(pixels, low, high),
    residual: encoded(residual, (-128 / 255) * (high - low), (127 / 255) * (high - low)),
    marks: { x, y, kind: marked.map(([, , kind]) => kind) },
  };
}
