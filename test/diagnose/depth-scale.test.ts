import { expect, test } from 'vitest';
import { inspect } from '../../src/analyses/inspect.js';
import { explained } from '../../src/analyses/sample/explanations.js';
import { InputError } from '../../src/base/errors.js';
import { createRandom } from '../../src/base/random.js';
import { depthScale } from '../../src/diagnose/depth-scale.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';

const { uniform, normal } = createRandom(1, 'depth');

/** Spheres of this diameter, each put down at random where it fits. */
function spheres({ side = 12, depth = () => side * uniform(), particles = 400, frames = 12, diameter = 1 } = {}) {
  return Array.from({ length: frames }, () => {
    const points = [];
    while (points.length < particles) {
      const [x, y, z] = [side * uniform(), side * uniform(), depth()];
      if (points.every((p) => (p[0] - x) ** 2 + (p[1] - y) ** 2 + (p[2] - z) ** 2 > diameter ** 2))
        points.push([x, y, z]);
    }
    return points;
  });
}

const bulk = spheres();
const scaled = (points, factor, options = {}) =>
  framesFromArrays(
    points.map((frame) => frame.map(([x, y, z]) => [x, y, z * factor])),
    options,
  );

test.each([0.1, 0.4, 0.8, 1.3, 10])('z times %d is found, with the pixel sizes that undo it', (factor) => {
  const { code, message } = depthScale(scaled(bulk, factor, { pixelSize: 0.2 }));
  expect(code).toBe('anisotropy');
  const [, depth] = /--pixel-size 0\.2,0\.2,([\d.]+)/.exec(message);
  expect(Math.abs((depth * factor) / 0.2 - 1)).toBeLessThan(0.05);
});

const doubled = (points) =>
  points.map((frame) => [...frame, ...frame.slice(0, 12).map(([x, y, z]) => [x, y, z + 0.2 + 0.5 * uniform()])]);

test.each([
  ['a bulk sample', () => bulk],
  ['a sediment', () => spheres({ side: 20, depth: () => -1.5 * Math.log(uniform()) })],
  ['a monolayer that wobbles', () => spheres({ side: 30, depth: () => 0.1 * normal() })],
  ['a slab of one diameter', () => spheres({ side: 25, depth: () => uniform() })],
  ['a slab of three', () => spheres({ side: 18, depth: () => 3 * uniform() })],
  [
    'a layer on each of two walls',
    () => spheres({ side: 22, depth: () => 8 * Math.round(uniform()) + 0.1 * normal() }),
  ],
  ['an ideal gas', () => spheres({ diameter: 0 })],
  ['double detections along z', () => doubled(spheres({ side: 30 }))],
  ['more noise in z', () => bulk.map((frame) => frame.map(([x, y, z]) => [x, y, z + 0.15 * normal()]))],
  ['a few particles that never move', () => new Array(150).fill(spheres({ particles: 40, frames: 1 })[0])],
  ['one particle', () => spheres({ particles: 1 })],
])('no alarm for %s', (_, points) => {
  expect(depthScale(scaled(points(), 1))).toBeUndefined();
});

test('inspect gives the warning, and a refusal names it once', async () => {
  const frames = scaled(bulk.slice(0, 5), 0.1);
  const { warnings } = await inspect(frames, { threads: 1 });
  expect(warnings).toContainEqual({ code: 'anisotropy', message: expect.stringContaining('--pixel-size 1,1,') });
  const { message } = await explained(frames, () => Promise.reject(new InputError('Refused.'))).catch((error) => error);
  expect(message.match(/another scale/g)).toHaveLength(1);
});
