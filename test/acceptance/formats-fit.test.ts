import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, readFrames } from '../../dist/src/index.js';
import { csv, dump, gdfText, nested, xyz } from '../formats/samples.js';
import { hasPython, hasSharedData, PYTHON, ROOT, SHARED_DATA, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

test.skipIf(!hasSharedData)('the spline on a HOOMD run agrees with Lennard-Jones at kT = 1.2', async () => {
  const { potential, settings, verdict } = await fit(await readFrames(join(SHARED_DATA, 'public/freud-lj.gsd')));
  const lennardJones = (r) => (4 * (r ** -12 - r ** -6)) / 1.2;
  // Positions fix u only up to a constant, and the fit sets u to zero at its cutoff.
  const truth = (r) => lennardJones(r) - lennardJones(Math.min(settings.cutoff, 3));
  const deviations = potential.r.map((r, i) => Math.abs(potential.u[i] - truth(Math.min(r, 3))) / potential.error[i]);
  expect(Math.max(...deviations.slice(0, -1))).toBeLessThan(3);
  expect(Math.min(...potential.u)).toBeCloseTo(-1 / 1.2, 1);
  expect(verdict.status).toBe('consistent');
});

test.skipIf(!hasSharedData || !hasPython('pandas', 'scipy.io', 'tables', 'h5py', 'openpyxl'))(
  'one data set gives the same fit in every format',
  async () => {
    const data = nested(await readFrames(join(SHARED_DATA, 'simulated/dense.lammpstrj'))).slice(0, 20);
    const [source, written] = [join(folder, 'source.csv'), join(folder, 'written')];
    mkdirSync(written);
    writeFileSync(source, csv(data));
    execFileSync(PYTHON, ['-W', 'ignore', join(ROOT, 'test/formats/write-formats.py'), source, written]);
    writeFileSync(join(written, 'a.dump'), dump(data, { bounds: 'pp pp pp\n0 94.8\n0 94.8\n-1 1' }));
    writeFileSync(join(written, 'a.xyz'), xyz(data));
    writeFileSync(join(written, 'a.gdf'), gdfText(data));

    const screeningLength = async (path) => {
      const frames = await readFrames(path, { window: [0, 94.8, 0, 94.8], periodic: true });
      return (await fit(frames, { model: 'screened-coulomb', diameter: 1.58 })).parameters.screeningLength;
    };
    const expected = await screeningLength(source);
    expect(Math.abs(expected.value - 0.2084)).toBeLessThan(3 * expected.error);
    for (const name of readdirSync(written)) {
      const { value } = await screeningLength(join(written, name));
      expect.soft(value, name).toBeCloseTo(expected.value, 9);
    }
  },
);
