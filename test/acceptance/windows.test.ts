import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fit, framesFromArrays } from '../../src/index.js';
import { cut, trapped, VIEWS } from '../support/cut.js';
import { metropolis } from '../support/metropolis.js';
import { rootMeanSquare } from '../support/monte-carlo.js';

const energy = (r) => (30 * Math.exp(-(r - 1.5) / 0.4)) / r;
const points = metropolis({ energy, range: 7, side: 100, particles: 500, frames: 200 });

function expectTruth({ potential: { r, u, error }, verdict }) {
  const shown = [...r.keys()].filter((k) => energy(r[k]) < 2 && r[k] < 4.5);
  expect(rootMeanSquare(shown.map((k) => u[k] - energy(r[k])))).toBeLessThan(0.04);
  expect(rootMeanSquare(shown.map((k) => (u[k] - energy(r[k])) / error[k]))).toBeLessThan(2.5);
  expect(verdict.status).toBe('consistent');
}

test('the uncut sample gives u(r)', async () => expectTruth(await fit(framesFromArrays(points))));

test.each(Object.entries(VIEWS))('so does the sample cut by a shape, given or found: %s', async (_, view) => {
  const { keeps, window, excludeRegion } = view;
  expectTruth(await fit(framesFromArrays(cut(points, keeps), { window }), { excludeRegion }));
  const found = await fit(framesFromArrays(cut(points, keeps)));
  expectTruth(found);
  // Successive frames of this sample are slightly alike, which some shapes show.
  expect(found.warnings.filter(({ code }) => code !== 'correlated-frames')).toEqual([]);
  expect(found.data.density / 0.05).toBeCloseTo(1, 1.5);
});

test('the aspect is fitted in an ellipse, with a polygon left out', async () => {
  const stretched = cut(points, VIEWS.disc.keeps).map((frame) => frame.map(([x, y]) => [1.03 * x, y]));
  const polygon = [
    [40, 40],
    [60, 40],
    [50, 60],
  ];
  const { aspect, exclusions } = await fit(framesFromArrays(stretched), {
    fitAspect: true,
    excludeRegion: { polygon },
  });
  expect(Math.abs(aspect.value - 1.03)).toBeLessThan(3.5 * aspect.error);
  expect(exclusions.shapes[0].polygon.flat()).toEqual(polygon.flat().map((x) => expect.closeTo(x, 9)));
});

test('two particles in a trap all count, with no margin', async () => {
  const apart = trapped([2, 2], 2, 12_000).filter(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) > 1);
  const { exclusions } = await fit(framesFromArrays(apart), { cutoff: 9 });
  expect([exclusions.margin, exclusions.snapshot.role]).toEqual([0, ['test', 'test']]);
});

const folder = mkdtempSync(join(tmpdir(), 'pairfit-windows-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('every command takes shapes, and a saved result brings them along', () => {
  const rows = points.slice(0, 80).flatMap((frame, k) => frame.map(([x, y]) => `${k},${2 * x},${2 * y}`));
  writeFileSync(join(folder, 'a.csv'), ['frame,x,y', ...rows].join('\n'));
  const entry = join(process.cwd(), JSON.parse(readFileSync('package.json', 'utf8')).bin.pairfit);
  const run = (line) => {
    const { status, stdout, stderr } = spawnSync('node', [entry, ...line.split(' '), '--json'], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const shapes =
    '--pixel-size 0.5 --window circle:100px,100px,48um --exclude-region polygon:40,40,60,40,50,60 --exclude-region 10,20,45,55';
  const { data, exclusions } = run(`fit a.csv ${shapes} --noise 5nm --out fitted`);
  expect([data.window.outline.edge, exclusions.regions, exclusions.shapes.length]).toEqual([
    { circle: [50, 50, 48] },
    [[10, 20, 45, 55]],
    1,
  ]);
  expect(readFileSync(join(folder, 'fitted/report.html'), 'utf8')).toContain('the outline (black)');
  expect(run(`check a.csv ${shapes} --potential fitted/result.json`).verdict.status).toBe('consistent');
  expect(run(`inspect a.csv ${shapes}`).data.window).toEqual(data.window);
  const validated = run('validate a.csv --potential fitted/result.json');
  expect([validated.data.window, validated.data.density, validated.verdict.status]).toEqual([
    data.window,
    data.density,
    'consistent',
  ]);
});
