import { expect, test } from 'vitest';
import { structure } from '../../src/analyses/structure/structure.js';
import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { structureTables } from '../../src/present/structure-csv.js';
import { describeStructure } from '../../src/present/structure-summary.js';
import { rootMeanSquare } from '../support/monte-carlo.js';

/** `counts` gives the particles of each type in a frame. */
function idealMixture(counts, frames, { periodic = false, sides = [30, 20] } = {}) {
  const { uniform } = createRandom(1);
  const rows = Array.from({ length: frames }, (_, frame) =>
    Object.entries(counts(frame)).flatMap(([type, count]) => Array.from({ length: count }, () => ({ frame, type }))),
  ).flat();
  const axes = sides.map((side, axis) => ['xyz'[axis], rows.map(() => side * uniform())]);
  return framesFromArrays(
    { ...Object.fromEntries(axes), frame: rows.map(({ frame }) => frame), type: rows.map(({ type }) => type) },
    { window: sides.flatMap((side) => [0, side]), periodic },
  );
}

const pulls = ({ g, error }) => g.flatMap((value, i) => (error[i] && error[i] < 0.2 ? [(value - 1) / error[i]] : []));

test.each([
  ['few to a frame', () => idealMixture(() => ({ A: 12, B: 5 }), 1500), {}],
  ['a composition that swings', () => idealMixture((n) => ({ A: n % 2 ? 20 : 4, B: n % 2 ? 0 : 16 }), 1500), {}],
  [
    'one periodic frame in 3D',
    () => idealMixture(() => ({ A: 5000, B: 2500 }), 1, { periodic: true, sides: [30, 20, 25] }),
    {},
  ],
  ['a region left out', () => idealMixture(() => ({ A: 30, B: 15 }), 300), { excludeRegion: [5, 15, 5, 15] }],
])('every g_ab of an ideal mixture is 1 within its errors: %s', async (_, make, options) => {
  const { partials, warnings } = await structure(make(), { byType: true, ...options });
  expect(partials.map(({ types }) => types.join(''))).toEqual(['AA', 'AB', 'BB']);
  for (const partial of partials) {
    expect(pulls(partial).length).toBeGreaterThan(30);
    expect(Math.abs(rootMeanSquare(pulls(partial)) - 1)).toBeLessThan(0.35);
  }
  expect(warnings.map(({ code }) => code)).not.toContain('several-types');
});

test('a chessboard has four unlike neighbours at 1, and four like ones at √2', async () => {
  const sites = Array.from({ length: 144 }, (_, k) => [k % 12, Math.floor(k / 12)]);
  const frames = framesFromArrays(
    { x: sites.map(([x]) => x), y: sites.map(([, y]) => y), type: sites.map(([x, y]) => 'AB'[(x + y) % 2]) },
    { window: [0, 12, 0, 12], periodic: true },
  );
  const { partials } = await structure(frames, { byType: true, binWidth: 0.3, maxDistance: 1.8 });
  const neighbours = ({ g }, others) =>
    g.map((value, bin) => +(value * (others / 144) * Math.PI * 0.09 * (2 * bin + 1)).toFixed(6));
  expect(neighbours(partials[0], 71)).toEqual([0, 0, 0, 0, 4, 0]);
  expect(neighbours(partials[1], 72)).toEqual([0, 0, 0, 4, 0, 0]);
});

test('a lone particle has no g with its own type, and its name stays text', async () => {
  const result = await structure(
    idealMixture(() => ({ '=1,"\u001b': 1, B: 20 }), 100),
    { byType: true },
  );
  const lone = result.partials.find(({ types }) => !types.includes('B'));
  expect(new Set(lone.g)).toEqual(new Set([null]));
  expect(describeStructure(result)).toContain('undefined, since no frame holds such a pair');
  expect(describeStructure(result)).not.toContain('\u001b');
  const [heading, ...rows] = structureTables(result)['partials.csv'].trim().split('\n');
  expect(heading).toMatch(/^r(,"(g|error)\(([^"]|"")*\)"){6}$/);
  expect(rows.map((row) => row.split(',').length)).toEqual(result.structure.r.map(() => 7));
});

test('one type, or a classic fit, is refused', async () => {
  await expect(
    structure(
      idealMixture(() => ({ A: 20 }), 5),
      { byType: true },
    ),
  ).rejects.toThrow('several types');
  const mixture = idealMixture(() => ({ A: 20, B: 20 }), 5);
  await expect(structure(mixture, { byType: true, model: 'polynomial' })).rejects.toThrow('--by-type');
});
