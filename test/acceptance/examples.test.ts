import { expect, test } from 'vitest';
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

test('fit-screened-coulomb.js finds κ⁻¹ and Z', () => {
  const output = run('fit-screened-coulomb.js');
  expectNear(output, 'screeningLength =', 0.2084, 0.012);
  expectNear(output, 'charge =', 4123, 800);
});

test('search-without-model.js finds the well', () => {
  const output = run('search-without-model.js');
  expectNear(output, 'A well', 0.3, 0.06);
  expectNear(output, 'at r =', 2.35, 0.1);
});

test('validate-by-simulation.js reports a bias and a coverage', () => {
  const output = run('validate-by-simulation.js', '4');
  expect(output).toMatch(/Over 4 replicas.*screeningLength.*holds the truth.*charge/s);
  expect(Math.abs(/screeningLength: bias (\S+)/.exec(output)[1])).toBeLessThan(15);
});

test('fit-formula.js finds the height and the width of a Gaussian core', () => {
  const output = run('fit-formula.js');
  expectNear(output, 'A =', 2, 0.1);
  expectNear(output, 'w =', 1, 0.04);
});
