import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFrames } from '../../src/node/read-frames.js';
import { hasProgram, hasPython, PYTHON, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

test.skipIf(!hasProgram('lmp'))('dumps and data files that LAMMPS wrote', async () => {
  const input = `atom_style sphere
    region all block 0 9 0 9 0 9
    create_box 1 all
    create_atoms 1 single 1 2 3
    create_atoms 1 single 4 5 6
    set atom 2 diameter 3
    write_dump all custom radius.dump id x y z radius
    write_dump all custom diameter.dump id diameter xs ys zs
    write_data spheres.data\n`;
  execFileSync('lmp', ['-log', 'none', '-screen', 'none'], { cwd: folder, input });
  for (const name of ['radius.dump', 'diameter.dump', 'spheres.data'])
    expect([...(await readFrames(join(folder, name))).radii], name).toEqual([0.5, 1.5]);
});

test.skipIf(!hasPython('gsd.hoomd'))('a GSD file, whose later frames take the diameters of the first', async () => {
  const script = `
import gsd.hoomd as h
new = hasattr(h, 'Frame')
with h.open('sizes.gsd', 'w' if new else 'wb') as file:
    for step, sizes in enumerate([[1, 3], [1, 3], [2, 4]]):
        frame = h.Frame() if new else h.Snapshot()
        frame.configuration.step, frame.configuration.box = step, [9, 9, 9, 0, 0, 0]
        frame.particles.N, frame.particles.position, frame.particles.diameter = 2, [[step, 1, 2], [3, 2, 1]], sizes
        file.append(frame)`;
  execFileSync(PYTHON, ['-W', 'ignore', '-c', script], { cwd: folder });
  const path = join(folder, 'sizes.gsd');
  expect([...(await readFrames(path)).radii]).toEqual([0.5, 1.5, 0.5, 1.5, 1, 2]);
  expect(await readFrames(path, { columns: 'diameter=none' })).not.toHaveProperty('radii');
  await expect(readFrames(path, { columns: 'radius=mass' })).rejects.toThrow('Leave out radius');
});
