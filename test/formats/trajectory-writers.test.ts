import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeTrajectory } from '../../src/node/write-trajectory.js';
import { scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const picture = { coordinates: Float64Array.of(1.25, 2.5, 9.9999, 0), tracks: Int32Array.of(0, 4) };
const trajectory = (frames, periodic = true) => ({
  window: { origin: [0, 0], size: [10, 8], periodic: [periodic, periodic] },
  divisors: [0.5, 0.5],
  resolution: 0.01,
  frameInterval: 0.1,
  stepsPerFrame: 50,
  frames,
});

test.each([
  ['a.csv', true, 'frame,particle,x,y\n0,0,2.50,5.00\n0,4,19.99,0.00\n1,0,2.50,5.00\n'],
  [
    'a.XYZ',
    true,
    '2\nLattice="20 0 0 0 16 0 0 0 1" Properties=species:S:1:pos:R:3:id:I:1 pbc="T T F" Time=0\nX 2.50 5.00 0 0\n',
  ],
  [
    'a.lammpstrj',
    false,
    'ITEM: TIMESTEP\n50\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS ff ff pp\n0 20\n0 16\n-0.5 0.5\n' +
      'ITEM: ATOMS id type x y z\n1 1 2.50 5.00 0\n5 1 19.99 0.00 0\n',
  ],
])('%s is laid out as its format says', async (name, periodic, text) => {
  await writeTrajectory(join(folder, name), trajectory([picture, picture], periodic));
  expect(readFileSync(join(folder, name), 'utf8')).toContain(text);
});

test.each(['kept.csv', 'kept.csv.gz'])('a run that fails leaves %s as it was', async (name) => {
  const path = join(folder, name);
  writeFileSync(path, 'earlier');
  async function* failing() {
    for (let frame = 0; frame < 5000; frame++) yield picture;
    throw new Error('stopped');
  }
  await expect(writeTrajectory(path, trajectory(failing()))).rejects.toThrow('stopped');
  expect(readFileSync(path, 'utf8')).toBe('earlier');
  expect(readdirSync(folder).filter((file) => file.endsWith('.part'))).toEqual([]);
});

test('an unknown extension is refused', async () => {
  await expect(writeTrajectory(join(folder, 'a.gsd'), trajectory([]))).rejects.toThrow(/\.csv, \.xyz/);
  expect(existsSync(join(folder, 'a.gsd'))).toBe(false);
});
