import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testEquilibrium } from '../../src/diagnose/equilibrium.js';
import { readFrames } from '../../src/node/read-frames.js';
import { IN_EQUILIBRIUM, video } from '../diagnose/videos.js';
import { hasProgram, hasSharedData, SHARED_DATA, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

test.each(Object.entries(IN_EQUILIBRIUM))('at most one of 20 replicas has p < 0.05 with %s', (_, options) => {
  const pValues = Array.from(
    { length: 20 },
    (_, seed) => testEquilibrium(video({ ...options, seed: seed + 2 })).pValue,
  );
  expect(pValues).not.toContain(null);
  expect(pValues.filter((pValue) => pValue < 0.05).length).toBeLessThanOrEqual(1);
});

test.skipIf(!hasProgram('lmp')).each([
  [2, 0.05, 10],
  [2, 0.05, 200],
  [2, 0.5, 2],
  [2, 0.5, 100],
  [3, 0.1, 20],
  [3, 0.8, 5],
])(
  'molecular dynamics in %iD at a density of %d, every %i steps, is in equilibrium',
  async (dimension, density, every) => {
    const script = `
    dimension ${dimension}
    lattice ${dimension === 2 ? 'sq' : 'sc'} ${density}
    region all block ${dimension === 2 ? '0 24 0 24 -0.1 0.1' : '0 8 0 8 0 8'}
    create_box 1 all
    create_atoms 1 box
    mass 1 1
    pair_style lj/cut 1.122462
    pair_coeff 1 1 1 1
    velocity all create 1 1 dist gaussian
    fix move all nve
    fix bath all langevin 1 1 1 1 zero yes
    ${dimension === 2 ? 'fix flat all enforce2d' : ''}
    run 1500
    unfix bath
    dump positions all custom ${every} md.dump id type x y z
    run ${100 * every}`;
    execFileSync('lmp', ['-log', 'none', '-screen', 'none'], { cwd: folder, input: script });
    expect(testEquilibrium(await readFrames(join(folder, 'md.dump'))).pValue).toBeGreaterThan(0.05);
    // As from a table, with no sign of the simulator.
    const { source: _, ...bare } = await readFrames(join(folder, 'md.dump'), { periodic: false });
    expect(testEquilibrium(bare).pValue).toBeGreaterThan(0.05);
  },
);

test.skipIf(!hasSharedData).each(['video.csv.gz', 'dense.lammpstrj'])('%s is in equilibrium', async (name) => {
  expect(testEquilibrium(await readFrames(join(SHARED_DATA, 'simulated', name))).pValue).toBeGreaterThan(0.05);
});
