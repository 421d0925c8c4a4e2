import { expect, test } from 'vitest';
import { resolveSimulation } from '../../src/analyses/simulate/options.js';
import { truthOptionsOf } from '../../src/analyses/validate/options.js';
import { compare, exportPotential, fit } from '../../src/index.js';
import { describeFit } from '../../src/present/fit-summary.js';
import { madeUpResult } from '../support/made-up-result.js';
import { codes } from '../support/metropolis.js';
import { idealGas } from '../support/monte-carlo.js';

const gas = idealGas({ sides: [10, 10], particles: 3, frames: 2 });
const GAUSSIAN = 'A*exp(-(r/w)^2)';
const refusal = (message) => ({ name: 'InputError', message: expect.stringMatching(message) });

test.each([
  [{ formula: 'A*epx(r)' }, /character 3: .*\n {2}A\*epx\(r\)\n {4}\^$/],
  [{ formula: 'A*x' }, /does not depend on the distance/],
  [{ formula: '2/r' }, /no parameter left.*check/],
  [{ formula: [...'abcdfghijkl'].map((name, k) => `${name}/r^${k}`).join('+') }, /11 free parameters.*at most 10/],
  [{ model: 'formula' }, /needs --formula/],
  [{ model: 'dipolar', formula: GAUSSIAN }, /dipolar\+formula/],
  [{ model: 'dipolar+formula', formula: 'strength/r' }, /belongs to the dipolar model/],
  [{ model: 'spline+dipolar' }, /Fit it alone/],
  [{ model: 'dipolar+dipolar' }, /twice/],
  [{ formula: GAUSSIAN, fix: 'W=1' }, /no parameter "W".*A, w/],
  [{ fix: 'w=1' }, /no parameter "w"/],
  [{ formula: GAUSSIAN, fix: 'w' }, /names and values/],
  [{ formula: GAUSSIAN, bounds: 'w=2:1' }, /min below max/],
  [{ formula: GAUSSIAN, bounds: { w: { max: 1 } }, start: { w: 2 } }, /within its --bounds/],
  [{ formula: GAUSSIAN, fix: { w: 1 }, start: { w: 2 } }, /takes no --start/],
  [{ model: 'depletion', fix: 'range=-1' }, /above 0/],
  [{ model: 'depletion', fix: 'diameter=1', diameter: 2 }, /one value in --fix/],
  [{ loss: 'paper', fix: 'screeningLength=1' }, /--loss paper/],
])('fit refuses %j before any work', async (options, message) => {
  await expect(fit(gas, options)).rejects.toMatchObject(refusal(message));
});

test('a comparison refuses what none of its models would use', async () => {
  await expect(compare(gas, { models: 'spline,dipolar', fix: 'depth=1' })).rejects.toMatchObject(refusal(/"depth"/));
  await expect(compare(gas, { models: ['spline'], formula: GAUSSIAN })).rejects.toMatchObject(refusal(/not be used/));
});

const DLVO = { model: 'screened-coulomb+van-der-waals', screeningLength: '208nm', diameter: 1.58, density: 0.03 };

test.each([
  [{ formula: GAUSSIAN, parameters: 'A=2,w=500nm', density: 1 }, []],
  [{ model: 'depletion', parameters: 'depth=2,range=0.1', diameter: 1, density: 0.2 }, ['hard-core-softened']],
  [{ model: 'dipolar', parameters: 'strength=50', density: 0.1 }, ['tail-cut']],
  [{ model: 'dipolar', parameters: 'strength=50', density: 0.1, truncation: 50 }, []],
  [{ ...DLVO, charge: 4000, parameters: 'hamakerConstant=3' }, ['divergence-walled']],
])('the simulator says what it makes of %j', async (options, expected) => {
  const settings = await resolveSimulation(options);
  expect(codes(settings)).toEqual(expected);
  for (const r of [0.01, 0.99, 1.5, 1.58]) expect(settings.potential.force(r)).toBeGreaterThanOrEqual(0);
});

test.each([
  [{ ...DLVO, charge: 400, parameters: 'hamakerConstant=3' }, /cannot represent.*1\.58 µm.*stick/],
  [{ formula: '-1/r^6', density: 1 }, /cannot represent/],
  [{ model: 'lennard-jones', parameters: 'depth=1', density: 1 }, /needs a value for diameter/],
  [{ model: 'dipolar', parameters: 'strength=1', charge: 5, density: 1 }, /not part of the dipolar model/],
  [{ parameters: 'strength=1', density: 1 }, /needs the --model/],
  [{ model: 'dipolar', potential: madeUpResult() }, /each give the potential/],
])('the simulator refuses case %#', async (options, message) => {
  await expect(resolveSimulation(options)).rejects.toMatchObject(refusal(message));
});

test('in validate, values make a model the truth; without them it is only fitted', () => {
  expect(truthOptionsOf({ model: 'spline,dipolar,power-law', parameters: 'strength=1' }).model).toBe('dipolar');
  expect(truthOptionsOf({ model: 'dipolar' }).model).toBeUndefined();
  expect(truthOptionsOf({ formula: GAUSSIAN }).formula).toBeUndefined();
  expect(truthOptionsOf({ formula: '2/r^3', model: 'dipolar' }).formula).toBe('2/r^3');
});

const resultOf = (model, values, settings = {}) => {
  const parameters = Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, { value, error: value / 100 }]),
  );
  return madeUpResult({ model, parameters, settings: { cutoff: 4, minDistance: 2, ...settings } });
};

test("parameters are shown with their symbols and units, and a formula's as they are", () => {
  const sum = describeFit(resultOf('dipolar+depletion', { strength: 20, depth: 2, range: 0.1, coupling: 1.5 }));
  expect(sum).toMatch(
    /dipolar \+ depletion.*20.00 ± 0.20 kT µm³.*0.020 kT.*100.0 ± 1.0 nm\nΓ +1.500 ± 0.015 \(coupling\)\n/s,
  );
  const own = resultOf('formula', { charge: 2, range: 0.1 }, { formula: 'charge/r^range' });
  expect(describeFit(own)).toMatch(/charge\/r\^range, measured.*\ncharge +2.000 ± 0.020\nrange +0.1000 ± 0.0010\n/);
  expect(exportPotential(own, { to: 'lammps' })).toMatch(/# Formula: charge\/r\^range\n# .*charge = 2 \+- 0.02/);
});
