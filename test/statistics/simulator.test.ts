import { expect, test } from 'vitest';
import { curveOf, withCutoff } from '../../models/potential.js';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { PRESETS } from '../../src/simulate/presets.js';
import { sumOverPairs } from '../support/all-pairs.js';

test.each([
  ['a well', PRESETS.attractive.potential, 2, 0.0274, 30_000],
  [
    'a soft, bounded core',
    withCutoff(
      curveOf((r) => 2 * Math.exp(-r * r)),
      3,
    ),
    2,
    0.5,
    3000,
  ],
  ['a crystal', screenedCoulomb({ screeningLength: 0.2084, charge: 4123, diameter: 1.58 }), 2, 0.2, 2000],
  ['screened Coulomb in 3D', screenedCoulomb({ screeningLength: 0.45, charge: 1500, diameter: 2 }), 3, 0.005, 5000],
  [
    'a Lennard-Jones liquid',
    withCutoff(
      curveOf((r) => (4 / 1.2) * (r ** -12 - r ** -6)),
      2.5,
    ),
    3,
    0.8,
    1000,
  ],
])('T_conF is 1 ± 0.02 at the default step for %s', async (_, potential, dimension, density, frames) => {
  const { temperature } = sumOverPairs(
    await simulate({ potential, dimension, density, particles: 120, frames }),
    potential,
  );
  console.log({ temperature });
  expect(Math.abs(temperature - 1)).toBeLessThan(0.02);
});
