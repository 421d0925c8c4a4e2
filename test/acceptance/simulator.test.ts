import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { sumOverPairs } from '../support/all-pairs.js';
import { hasSharedData, SHARED_DATA } from '../support/places.js';

test.skipIf(!hasSharedData)('the dense monolayer has the pressure that LAMMPS gives, within 1.5%', async () => {
  const reference = JSON.parse(readFileSync(join(SHARED_DATA, 'simulated/reference.json'), 'utf8'));
  const potential = screenedCoulomb({ screeningLength: 0.2084, charge: 4123, diameter: 1.58 });
  const frames = await simulate({ potential, density: 900 / 94.8 ** 2, particles: 900, frames: 500 });
  const { compressibilityFactor, temperature } = sumOverPairs(frames, potential);
  console.log({ compressibilityFactor, temperature });
  expect(
    Math.abs(compressibilityFactor / reference['dense.lammpstrj'].pressure.compressibilityFactor - 1),
  ).toBeLessThan(0.015);
  expect(Math.abs(temperature - 1)).toBeLessThan(0.02);
});
