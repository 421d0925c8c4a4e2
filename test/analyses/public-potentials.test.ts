import { expect, test } from 'vitest';
import { InputError, screenedCoulomb, tablePotential } from '../../src/index.js';
import { paperEnergy } from '../support/metropolis.js';

test('lengths may name their unit', () => {
  const { energy } = screenedCoulomb({ screeningLength: '208.4nm', charge: 4123, diameter: '1.58um' });
  expect(energy(2.5)).toBeCloseTo(paperEnergy(2.5), 4);
});

test.each([
  () => screenedCoulomb({ screeningLength: 0.2, charge: 4000 }),
  () => screenedCoulomb({ screeningLength: -1, charge: 4000, diameter: 1 }),
  () => tablePotential({ r: [1, 2, 3] }),
  () => tablePotential({ r: [1, 3, 2, 4], u: [1, 1, 1, 0] }),
])('bad arguments are an InputError (%#)', (make) => {
  expect(make).toThrow(InputError);
});
