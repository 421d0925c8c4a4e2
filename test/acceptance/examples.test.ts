import { test } from 'vitest';
import { expectNear, run } from '../support/examples.js';

test('fit-mixture.js finds the shared κ⁻¹ and the charge of each type', () => {
  const output = run('fit-mixture.js');
  expectNear(output, 'screeningLength =', 0.25, 0.03);
  expectNear(output, 'small: charge =', 600, 120);
  expectNear(output, 'large: charge =', 1500, 500);
});

test('fit-trap.js finds the stiffness of the trap', () => {
  expectNear(run('fit-trap.js'), 'stiffness along x =', 0.25, 0.03);
});
