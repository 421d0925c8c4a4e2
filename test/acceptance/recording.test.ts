/** Faults of the recording: made by the simulator, and in files that earlier versions explained wrongly. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { check, fit, readFrames, simulate, structure } from '../../src/index.js';
import { describeFit } from '../../src/present/fit-summary.js';
import { fitReport } from '../../src/present/report/fit-report.js';
import { codes, PAPER, pull } from '../support/metropolis.js';
import { hasSharedData, SHARED_DATA } from '../support/places.js';
import { asFrames } from '../support/recordings.js';

const COULOMB = { model: 'screened-coulomb', diameter: PAPER.diameter };

describe('simulated faults', () => {
  test('a moving view and repeated frames are undone, in a fit and in a check', async () => {
    const frames = await simulate({ frames: 200, drift: '0.2,-0.1', subtractDrift: true, repeats: 0.2 });
    const result = await fit(frames, COULOMB);
    expect(result.corrections.map(({ name }) => name)).toEqual(['repeated-frames', 'moving-view']);
    expect(result.data.frames).toBe(160);
    expect(pull(result.parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
    expect((await check(frames, PAPER)).verdict.status).toBe('consistent');
  });

  test.each([
    { frames: 300, frameRate: 30, drift: '0.2,0.13', fieldOfView: '80,80' },
    { frames: 200, frameRate: 60, drift: '0.6,0.27', fieldOfView: '70,70' },
    { frames: 5, frameRate: 1, fieldOfView: '45,35' },
  ])('drifting or short video has no field: %j', async (conditions) => {
    for (const seed of [1, 2, 3])
      expect(codes(await fit(await simulate({ ...conditions, seed })))).not.toContain('external-field');
  });

  test('a section gives no value', async () => {
    const frames = await simulate({ frames: 300, frameRate: 30, section: 2, density: 0.01, fieldOfView: '100,100' });
    const result = await fit(frames, COULOMB);
    expect(result.verdict.status).not.toBe('consistent');
    for (const text of [describeFit(result), (await fitReport(result))['report.html']]) {
      expect(text).toContain('NOT A MONOLAYER');
      expect(text).not.toContain('(screening length)');
    }
    expect(codes(await structure(frames))).toContain('not-a-monolayer');
  });

  test("a locator's limit is no hard core", async () => {
    const result = await fit(await simulate({ frames: 100, separation: '15px', pixelSize: 0.212 }));
    expect(codes(result)).toContain('locator-limit');
    expect(result.hardCore).toBeUndefined();
  });

  test('a three-body term is ambiguous only with no steps', async () => {
    const ambiguous = async (frames) => codes(await fit(frames, { threeBody: true })).includes('ambiguous-three-body');
    const { tracks: _, ...snapshots } = await simulate({ frames: 40 });
    expect(await ambiguous(snapshots)).toBe(true);
    expect(await ambiguous(await simulate({ frames: 100, frameRate: 10 }))).toBe(false);
  });
});

describe.skipIf(!hasSharedData)('files', () => {
  const read = (name, options = {}) => readFrames(join(SHARED_DATA, '../faults/open', name), options);

  test('subtracted drift leaves the true density, and no well or field', async () => {
    const { data, structure: measured } = await structure(await read('drift-subtracted.csv.gz'));
    expect(data.density).toBeCloseTo(0.112, 2);
    expect(measured.g.slice(-20).reduce((sum, g) => sum + g) / 20).toBeCloseTo(1.01, 1);
    const result = await fit(await read('drift-subtracted-well.csv.gz'));
    expect([codes(result), result.well, result.field]).toEqual([['moving-view'], undefined, undefined]);
  });

  test('five frames that are nearly alike show no field', async () => {
    expect(codes(await fit(await read('false-field.csv')))).not.toContain('external-field');
  });

  test('a well with no tracks may come from particles off the plane', async () => {
    const { warnings } = await fit(await read('optical-section.csv.gz'));
    expect(warnings.find(({ code }) => code === 'attraction-near-contact').message).toContain('above and below');
  });

  test('a real film of a bulk sample has no hard core and no screening length', async () => {
    const frames = await readFrames(join(SHARED_DATA, 'public/bulk-water-trackpy.csv.gz'), { pixelSize: 0.3509 });
    const result = await fit(frames, { model: 'screened-coulomb', diameter: 1 });
    expect(codes(result)).toEqual(expect.arrayContaining(['locator-limit', 'not-a-monolayer']));
    expect(result.hardCore).toBeUndefined();
    expect(describeFit(result)).not.toContain('κ⁻¹');
  });

  test('a line and a ring are fitted, and the advice for an exact line works', async () => {
    const changed = ({ coordinates, offsets }, change) =>
      asFrames(
        Array.from(offsets.subarray(1), (end, frame) =>
          Array.from({ length: end - offsets[frame] }, (_, k) =>
            change(...coordinates.subarray(2 * (offsets[frame] + k), 2 * (offsets[frame] + k + 1))),
          ),
        ),
      );
    expect((await fit(await read('line.csv.gz'))).verdict.status).toBe('consistent');

    const ring = await fit(await read('ring.csv.gz'));
    expect([ring.verdict.status, ring.corrections[0].values.radius.value]).toEqual([
      'consistent',
      expect.closeTo(12, 1),
    ]);

    await expect(read('exact-line.csv.gz')).rejects.toThrow('add Gaussian noise of 0.04 to y');
    const exact = await read('exact-line.csv.gz', { window: '0,200,0,10' });
    await expect(fit(exact)).rejects.toThrow('add Gaussian noise of 0.04 to y');
    const { normal } = createRandom(1);
    expect((await fit(changed(exact, (x, y) => [x, y + 0.04 * normal()]))).verdict.status).toBe('consistent');
  });
});
