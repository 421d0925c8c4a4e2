import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { stretchFrames } from '../../src/frames/corrections/stretch.js';
import { densityOf } from '../../src/frames/frames.js';
import { areaOf, clipped, depthIn, insideTest } from '../../src/frames/window/shape.js';
import { places, regionText } from '../../src/frames/window/shape-option.js';
import { volumeOf, widestMargin } from '../../src/frames/window/window.js';
import { layOut } from '../../src/measure/layout.js';
import { windowLimitOf } from '../../src/measure/survey.js';
import { TestParticles } from '../../src/measure/test-particles.js';
import { visibilityOf } from '../../src/measure/visibility.js';
import { crystal, framesOf, walks } from '../diagnose/samples.js';
import { cut, trapped, VIEWS } from '../support/cut.js';

const parse = (given, units = { lengthUnit: 'um' }) => places('').parse(given, '--window', units);
const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000);

/** Star-shaped polygons about (50, 50), most of them concave, with their area as a fan of triangles. */
const stars = fc.array(between(10, 45), { minLength: 3, maxLength: 40 }).map((radii) => {
  const step = (2 * Math.PI) / radii.length;
  return {
    polygon: radii.map((radius, k) => [50 + radius * Math.cos(k * step), 50 + radius * Math.sin(k * step)]),
    area: radii.reduce((sum, radius, k) => sum + (radius * radii.at(k - 1) * Math.sin(step)) / 2, 0),
  };
});
const check = (property, numRuns = 40) => fc.assert(property, { seed: 1, numRuns });

describe('the option', () => {
  test('reads back any shapes that it writes, beside a box', () => {
    const circles = fc.tuple(between(-9, 9), between(-9, 9), between(1, 9)).map((circle) => ({ circle }));
    const shapes = fc.array(
      fc.oneof(
        circles,
        stars.map(({ polygon }) => ({ polygon })),
      ),
      { minLength: 1, maxLength: 3 },
    );
    check(
      fc.property(shapes, (given) => {
        expect(parse([...given, [0, 1, 2, 3]].map(regionText).join(';'))).toEqual([0, 1, 2, 3, ...given]);
        expect(parse(given.map(regionText).join(','))).toEqual(given);
        expect(parse(JSON.parse(JSON.stringify(given)))).toEqual(given);
      }),
    );
  });

  test('takes units, and makes an ellipse of a circle in oblong pixels', () => {
    expect(parse('circle:1um,2000nm,6px', { lengthUnit: 'um', pixelSize: [0.5, 0.5] })).toEqual([
      { circle: [1, 2, 3] },
    ]);
    const [{ polygon }] = parse('circle:8px,8px,4px', { lengthUnit: 'um', pixelSize: [0.5, 0.25] });
    for (const [x, y] of polygon) expect(Math.hypot((x - 4) / 2, y - 2)).toBeCloseTo(1, 12);
  });

  test('refuses any other text as bad input', () => {
    const pieces = fc.constantFrom('circle:', 'polygon:', 'oval:', ',', ',', ';', '1', '-2', '3px', ' ', 'x');
    const property = fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
      try {
        parse(parts.join(''));
      } catch (error) {
        expect([error.name, error.message.slice(0, 8)]).toEqual(['InputError', '--window']);
      }
    });
    check(property, 500);
  });

  test.each([
    [{ window: 'circle:1,2' }, /three lengths/],
    [{ window: 'circle:1,2,0' }, /radius must be above 0/],
    [{ window: 'polygon:0,0,9,0,9' }, /an x and a y/],
    [{ window: 'polygon:0,0,9,9,9,0,0,8' }, /crosses itself/],
    [{ window: 'polygon:0,0,1,1,2,2' }, /no area/],
    [{ window: 'circle:1,1,1;circle:2,2,1' }, /one shape/],
    [{ window: 'circle:1,1,1;5,6,5,6' }, /outside the box/],
    [{ window: 'circle:50,50,1' }, /No position lies inside/],
    [{ window: 'circle:1,1,5', periodic: true }, /Leave out --periodic/],
    [{ window: { square: 1 } }, /circle: \[x, y, radius\]/],
  ])('refuses %j', (options, message) => {
    expect(() => framesFromArrays(walks({ size: [9, 9], particles: 9, frames: 1 }), options)).toThrow(message);
  });
});

describe('geometry', () => {
  test('areas are those of a fan of triangles, in either sense, and add up across a cut', () => {
    check(
      fc.property(stars, between(0, 100), ({ polygon, area }, x) => {
        expect(areaOf(polygon.toReversed())).toBeCloseTo(area, 8);
        expect(areaOf(clipped(polygon, [0, x, 0, 100])) + areaOf(clipped(polygon, [x, 100, 0, 100]))).toBeCloseTo(
          area,
          8,
        );
      }),
    );
  });

  test('a point is inside where the boundary winds round it', () => {
    const property = fc.property(stars, fc.nat(), ({ polygon }, seed) => {
      const { uniform } = createRandom(seed);
      const [x, y] = [100 * uniform(), 100 * uniform()];
      const winding = polygon.reduce((sum, [bx, by], k) => {
        const [ax, ay] = polygon.at(k - 1);
        return sum + Math.atan2((ax - x) * (by - y) - (ay - y) * (bx - x), (ax - x) * (bx - x) + (ay - y) * (by - y));
      }, 0);
      expect([insideTest({ polygon })(x, y, 0), depthIn({ polygon }, x, y) > 0]).toEqual(Array(2).fill(winding > 3));
    });
    check(property, 200);
  });

  const points = walks({ size: [100, 100, 10], particles: 200, frames: 1 });

  test('a prism has its volume, its widest margin, and keeps its density under a stretch', () => {
    const frames = framesFromArrays(points, { window: 'circle:50,50,40;0,10' });
    expect(volumeOf(frames.window) / (16_000 * Math.PI)).toBeCloseTo(1, 3);
    expect(densityOf(stretchFrames(frames, [1.1, 0.8, 1])) * 0.88).toBeCloseTo(densityOf(frames), 12);
    // The largest circle in an L touches two outer sides and the inner corner.
    const { window } = framesFromArrays(points, { window: `${VIEWS.L.window};-99,99` });
    expect(widestMargin(window)).toBeCloseTo(50 * (2 - Math.SQRT2), 0);
  });

  test("the share of a shell in a disc is the area of two discs' overlap", () => {
    const frames = framesFromArrays(walks({ size: [100, 100], particles: 9, frames: 1 }), {
      window: VIEWS.disc.window,
    });
    const { share } = visibilityOf(frames, [], 48, 16_384);
    for (const t of [0.02, 0.15, 0.4])
      expect(share(100 * t)).toBeCloseTo((2 / Math.PI) * (Math.acos(t) - t * Math.sqrt(1 - t * t)), 2);
  });
});

test('the weight is a ramp in the distance to an outline or a region, and has its gradient', () => {
  const particles = new TestParticles();
  const edge = { inner: 1, outer: 7 };
  const step = 1e-6;
  const grid = walks({ size: [60, 60], particles: 60, frames: 1 })[0].map(([x, y]) => [x + 20, y + 20]);
  check(
    fc.property(stars, fc.boolean(), ({ polygon }, keepsIn) => {
      const weights = (dx, dy) => {
        const frames = framesOf([grid.map(([x, y]) => [x + dx, y + dy])], [100, 100]);
        if (keepsIn) frames.window.outline = { edge: { polygon }, holes: [], doubt: 0 };
        const layout = layOut(frames, { slices: 1, cells: 1, reach: 100 });
        const weighting = { edge, regions: keepsIn ? [] : [{ polygon }] };
        particles.begin({ frames, layout, weighting, radius: 1, firstSlice: 0, endSlice: 1, firstTile: 0, endTile: 1 });
        const found = grid.map(() => [0, 0, 0]);
        particles.forEachFrame(() => {
          while (particles.next()) found[particles.owners[particles.slot]] = [...particles.weight];
        });
        return found;
      };
      const [here, right, up] = [weights(0, 0), weights(step, 0), weights(0, step)];
      here.forEach(([w, slopeX, slopeY], k) => {
        const t = Math.max(0, Math.min(((keepsIn ? 1 : -1) * depthIn({ polygon }, ...grid[k]) - 1) / 6, 1));
        expect(w).toBeCloseTo(t * t * (3 - 2 * t), 9);
        expect(Math.hypot(w * slopeX - (right[k][0] - w) / step, w * slopeY - (up[k][0] - w) / step)).toBeLessThan(
          1e-4,
        );
      });
    }),
    20,
  );
});

describe('with no option', () => {
  const gas = walks({ size: [100, 100], particles: 300, frames: 80 });

  test.each(Object.entries(VIEWS))('finds the area of a field of view: %s', (name, { keeps, area }) => {
    const moved = cut(gas, keeps).map((frame) => frame.map(([x, y]) => [1e-3 * x - 5, 1e-3 * y + 2]));
    const { window, source } = framesFromArrays(moved);
    expect(Math.abs(volumeOf(window) / (1e-6 * area) - 1)).toBeLessThan(0.015);
    expect(source.choices.join()).toMatch(
      { disc: /a circle of radius 0\.0/, L: /a polygon/, annulus: /with a hole/ }[name],
    );
  });

  test('leaves out false detections beyond the edge, and takes them for no cloud', () => {
    const { uniform } = createRandom(2);
    const { window, warnings } = framesFromArrays(
      cut(gas, ([x, y]) => Math.hypot(x - 50, y - 50) < 40 || uniform() < 0.01),
    );
    expect(window.outline.edge.circle).toEqual([50, 50, 40].map((length) => expect.closeTo(length, 0)));
    expect([window.cloud, warnings.map(({ code }) => code)]).toEqual([undefined, ['rows-cropped']]);
  });

  test.each([
    [[1, 1], 2],
    [[2, 1, 3], 12],
  ])('finds a cloud with widths %j of %i particles, and does not cut its range', (widths, particles) => {
    const frames = framesFromArrays(trapped(widths, particles, 2000));
    expect(frames.window.cloud.fades).toEqual(Array(2 * widths.length).fill(true));
    // 1/∫p² is √(4π) σ on each axis.
    const volume = widths.reduce((all, width) => all * Math.sqrt(4 * Math.PI) * width, 1);
    expect(Math.abs(volumeOf(frames.window) / volume - 1)).toBeLessThan(0.08);
    expect(windowLimitOf(frames)).toBeGreaterThan(6 * Math.max(...widths));
  });

  test('finds that a sediment fades upward, unless the view ends while it is still dense', () => {
    const { uniform } = createRandom(3);
    const settled = (height) => framesFromArrays(cut(gas, ([, y]) => uniform() < Math.exp(-y / height))).window;
    expect(settled(14).cloud.fades).toEqual([false, false, false, true]);
    expect(settled(50)).not.toHaveProperty('cloud');
  });

  test('finds nothing in a full rectangle, however dilute, short or slow', () => {
    const settings = fc.record({
      size: fc.constantFrom([100, 80], [400, 20], [30, 30, 30]),
      particles: fc.constantFrom(5, 20, 200),
      frames: fc.constantFrom(1, 5, 40),
      step: fc.constantFrom(0.01, 0.3, 3, 1e4),
      seed: fc.nat(),
    });
    check(fc.property(settings, (sample) => Object.keys(framesFromArrays(walks(sample)).window).length === 3));
  });

  const { uniform, normal } = createRandom(4);
  const inField = (energy) => cut(gas, (point) => uniform() < Math.exp(-energy(...point)));
  const centres = walks({ size: [100, 100], particles: 25, frames: 1 })[0];
  test.each([
    ['a small crystal', () => crystal({ columns: 5, rows: 5, a: 3, rattle: 0.3, frames: 400 }).points],
    ['a large crystal', () => crystal({ columns: 25, rows: 25, a: 3, rattle: 0.1, frames: 20 }).points],
    ['a deep lattice', () => inField((x, y) => 2 * (2 - Math.cos(0.2 * Math.PI * x) - Math.cos(0.2 * Math.PI * y)))],
    ['a smooth hill', () => inField((x, y) => 6 * Math.exp(-((x - 50) ** 2 + (y - 50) ** 2) / 400))],
    [
      'clusters that stay put',
      () =>
        cut(
          gas.map((frame) => frame.map((_, k) => centres[k % 25].map((x) => x + 2 * normal()))),
          (point) => point.every((x) => x > 10 && x < 90),
        ),
    ],
  ])('finds no outline in %s', (name, points) => {
    const { window } = framesFromArrays(points());
    expect(window.outline).toBeUndefined();
    if (!name.startsWith('clusters')) expect(window.cloud).toBeUndefined();
  });
});
