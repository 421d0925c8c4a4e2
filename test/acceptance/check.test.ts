import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evenly } from '../../models/potential.js';
import { check, readFrames, structure } from '../../src/index.js';
import { PAPER, paperEnergy } from '../support/metropolis.js';
import { rootMeanSquare, wellEnergy } from '../support/monte-carlo.js';
import { hasSharedData, SHARED_DATA } from '../support/places.js';

const path = (name) => join(SHARED_DATA, 'simulated', name);
const read = (name) =>
  readFrames(path(name), name === 'repulsive.csv' ? { pixelSize: 0.212, window: [0, 135.68, 0, 101.76] } : {});

function expectClose(ours, theirs) {
  if (typeof theirs === 'number') expect(Math.abs(ours / theirs - 1)).toBeLessThan(1e-4);
  else for (const key of Object.keys(theirs)) expectClose(ours[key], theirs[key]);
}

describe.skipIf(!hasSharedData)('check and structure', () => {
  it.each(['repulsive.csv', 'dense.lammpstrj'])('the raw sums of %s match the reference', async (name) => {
    const { chargeForUnitTemperature: charges, ...reference } = JSON.parse(
      readFileSync(path('reference.json'), 'utf8'),
    )[name];
    const scan = charges && Object.keys(charges);
    const result = await check(await read(name), { ...PAPER, raw: true, cutoff: 6, orders: [1, 2, 3, 5, 7], scan });
    expectClose(result, reference);
    expectClose(
      result.scan?.map(({ charge }) => charge.value),
      Object.values(charges ?? {}),
    );
    expect(result.verdict.status).toBe('consistent');
  });

  it.each([{}, { raw: true }, { raw: true, cutoff: 6 }])(
    'T_con1 and T_con2 extrapolate to 1 with %o',
    async (options) => {
      const { finiteSize } = await check(await read('repulsive.csv'), { ...PAPER, ...options });
      for (const { extrapolated } of [finiteSize.con1, finiteSize.con2]) {
        expect(Math.abs(extrapolated.value - 1)).toBeLessThan(3 * extrapolated.error);
      }
    },
  );

  it.each([
    [-Infinity, 'consistent'],
    [0, 'inconsistent'],
  ])('the attractive potential, floored at %d, is %s', async (floor, status) => {
    const r = evenly(1.2, 5, 400);
    const potential = { r, u: r.map((x) => Math.max(floor, wellEnergy(x))) };
    expect((await check(await read('attractive.csv'), { potential })).verdict.status).toBe(status);
  });

  it('HNC finds the repulsion, and is not trusted when dense', async () => {
    const dilute = await structure(await read('repulsive.csv'));
    const { r, hnc } = dilute.structure;
    expect(rootMeanSquare(r.flatMap((x, i) => (x >= 2.47 && x <= 3.58 ? [hnc[i] - paperEnergy(x)] : [])))).toBeLessThan(
      0.06,
    );
    expect(dilute.warnings).toEqual([]);
    expect((await structure(await read('dense.lammpstrj'))).warnings[0].message).toMatch(/cannot be trusted/);
  });
});
