import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { fitSamples, framesFromArrays } from '../../src/index.js';
import { FitBoard } from '../../src/present/dashboard/fit-board.js';
import { evenlyIn, exactFrames, misses, overPairs } from '../support/exact.js';
import { codes, pull } from '../support/metropolis.js';
import { idealGas } from '../support/monte-carlo.js';
import { pairfit, scratchFolder } from '../support/places.js';
import { fluid, SCREENING, STIFFNESS, trapped, yukawa } from '../support/states.js';

const folder = scratchFolder();
const truth = yukawa(SCREENING);
const agreement = ({ verdict }) => verdict.tests.find(({ name }) => name === 'samples');
const pullOf = ({ potential }, energy = truth, span = [1.2, 2]) => misses(potential, potential.u, energy, span).pull;
const [dense, dilute] = [fluid({ density: 0.15 }), fluid({ density: 0.07, frames: 80, seed: 2 })];

function saved(name, { coordinates, offsets, labels }) {
  const rows = [...labels.keys()].flatMap((frame) =>
    Array.from({ length: offsets[frame + 1] - offsets[frame] }, (_, i) => {
      const at = 2 * (offsets[frame] + i);
      return `${frame},${coordinates[at]},${coordinates[at + 1]}`;
    }),
  );
  writeFileSync(join(folder, name), `frame,x,y\n${rows.join('\n')}\n`);
  return name;
}

/** Eight particles in a periodic box, with a further column from each one's index. */
function labelled({ side, energy, column, seed }) {
  const points = exactFrames({
    particles: 8,
    frames: 4000,
    place: evenlyIn(side),
    energy: overPairs(energy, side),
    seed,
  });
  const all = (of) => points.flatMap((frame, n) => frame.map((point, i) => of(point, i, n)));
  const [[name, value]] = Object.entries(column);
  const columns = {
    x: all(([x]) => x),
    y: all(([, y]) => y),
    frame: all((_, __, n) => n),
    [name]: all((_, i) => value(i)),
  };
  return framesFromArrays(columns, { window: [0, side, 0, side], periodic: true });
}

test('a trap belongs to its own sample', async () => {
  const result = await fitSamples([trapped(), dense]);
  expect(result.verdict.status).toBe('consistent');
  expect([result, ...result.samples].map(({ field }) => field?.kind)).toEqual([undefined, 'harmonic', undefined]);
  expect(pull(result.samples[0].field.stiffness[0], STIFFNESS)).toBeLessThan(3.5);
  expect(pullOf(result)).toBeLessThan(2.8);
  const board = new FitBoard('fit');
  board.finish(result);
  const panels = board.bands({ columns: 120, rows: 40 }).flatMap((band) => band.panels);
  expect(JSON.stringify(panels.map((panel) => [panel.legend, panel.draw(40, 10)]))).toMatch(
    /sample 2.*2 samples agree/,
  );
});

test('the command says how less salt differs, and plots each curve', () => {
  const softer = fluid({ density: 0.1, energy: yukawa(0.26), seed: 3 });
  const files = [saved('salty.csv', dense), saved('<b>.csv', softer)];
  const result = JSON.parse(pairfit(['fit', ...files, '--samples', '--out', 'out', '--json'], { cwd: folder }).stdout);
  expect(result.verdict.status).toBe('inconsistent');
  expect(result.samples.map(({ name, verdict }) => [name, verdict.status])).toEqual(
    files.map((name) => [name, 'consistent']),
  );
  const { message } = result.warnings.find(({ code }) => code === 'samples-differ');
  const [, size, error, at] = message.match(/higher in "<b>.csv".* by ([\d.]+) ± ([\d.]+) kT at (\d\.\d+)/).map(Number);
  expect(Math.abs(size - (yukawa(0.26)(at) - truth(at)))).toBeLessThan(4 * error);
  expect(message).toMatch(/many-body.*salt.*calibration/);
  const report = readFileSync(join(folder, 'out/report.html'), 'utf8');
  expect(report).toContain('id="samples-difference"');
  expect(report).not.toContain('<b>.csv');
});

test.each([
  [['a.csv', '--samples'], 'at least two files'],
  [['a.csv', 'b.csv', '--samples', '--compare'], '--compare cannot'],
])('the command refuses %j', (words, message) => {
  for (const name of ['a.csv', 'b.csv']) saved(name, dense);
  const { status, stderr } = pairfit(['fit', ...words], { cwd: folder });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('noise is corrected in every sample', async () => {
  const { normal } = createRandom(5);
  const blurred = [dense, dilute].map(({ coordinates, labels, window }) => {
    const axis = (k) =>
      Array.from({ length: coordinates.length / 2 }, (_, i) => coordinates[2 * i + k] + 0.05 * normal());
    const frame = axis(0).map((_, i) => Math.floor((2 * i * labels.length) / coordinates.length));
    return framesFromArrays(
      { x: axis(0), y: axis(1), frame },
      { window: window.size.flatMap((side) => [0, side]), periodic: true },
    );
  });
  const { parameters, uncorrected, verdict } = await fitSamples(blurred, { model: 'screened-coulomb', noise: 0.05 });
  expect(verdict.status).toBe('consistent');
  expect(pull(parameters.screeningLength, SCREENING)).toBeLessThan(3);
  expect(uncorrected.parameters.screeningLength.value).toBeGreaterThan(parameters.screeningLength.value);
});

test.each([{ model: 'polynomial' }, { moveWeight: 0 }, { fitAspect: true }, { angular: true }, { cutoff: 2.8 }])(
  'with %j',
  async (options) => {
    const result = await fitSamples([dense, dilute], options);
    expect(agreement(result).outcome).toBe('passed');
    expect(pullOf(result)).toBeLessThan(2.8);
  },
);

test('each pair of types is shared, whatever the composition', async () => {
  const strength = (a, b) => 0.3 + (a + b) / 2;
  const samples = [3, 5].map((first, k) => {
    const type = (i) => Number(i >= first);
    const energy = (r, i, j) => strength(type(i), type(j)) * truth(r);
    return labelled({ side: 11 + 2 * k, energy, column: { type: (i) => 'AB'[type(i)] }, seed: k + 1 });
  });
  const result = await fitSamples(samples, { byType: true });
  expect(result.verdict.status).toBe('consistent');
  for (const [n, pair] of result.pairs.entries())
    expect(pullOf(pair, (r) => strength(n, 0) * truth(r))).toBeLessThan(2.8);
});

test('gaps are taken from the mean radius of all the samples', async () => {
  const samples = [-0.05, 0.05].map((offset, k) => {
    const surplus = (i) => offset + (i % 2 ? 0.04 : -0.04);
    const energy = (r, i, j) => truth(r - surplus(i) - surplus(j));
    return labelled({ side: 12, energy, column: { radius: (i) => 0.5 + surplus(i) }, seed: k + 1 });
  });
  const result = await fitSamples(samples, { radii: true });
  expect(result.verdict.status).toBe('consistent');
  expect(result.data.radii.mean).toBeCloseTo(0.5, 4);
  expect(pullOf(result)).toBeLessThan(2.8);
});

test('hard discs agree, unless one sample is out of scale', async () => {
  const discs = (diameter, density, seed) => fluid({ density, energy: (r) => (r < diameter ? 1000 : 0), seed });
  const same = await fitSamples([discs(1, 0.2, 1), discs(1, 0.1, 2)]);
  expect(same.verdict.status).toBe('consistent');
  expect(same.hardCore.diameter.value).toBeCloseTo(1, 2);
  expect(codes(await fitSamples([discs(1, 0.2, 1), discs(1.04, 0.1, 2)]))).toContain('samples-differ');
});

test('ideal gases give a limit, and differ from particles that repel', async () => {
  const gases = [1, 2].map((seed) => idealGas({ sides: [45, 45], particles: 200 * seed, frames: 40, seed }));
  const result = await fitSamples(gases);
  expect(result.verdict.status).toBe('undetermined');
  expect(result.upperLimit.energy).toBeLessThan(0.3);
  expect(codes(await fitSamples([gases[0], dense]))).toContain('samples-differ');
});

test('a stop gives the joint fit so far, and never that of one sample', async () => {
  const stopAt = (wanted) => {
    const stop = new AbortController();
    const onProgress = ({ type, stage = '' }) => {
      if (type !== 'stage') return;
      const joint = !/sample \d$/.test(stage);
      if (stage.startsWith('Measuring the conditions') && joint === wanted) stop.abort();
    };
    return fitSamples([dense, dilute], { signal: stop.signal, onProgress });
  };
  await expect(stopAt(false)).rejects.toThrow(/abort/i);
  expect(await stopAt(true)).toMatchObject({ finished: false, verdict: { status: 'undetermined' } });
});
