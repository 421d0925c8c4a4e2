import { expect, test } from 'vitest';
import { columnsCsv } from '../../src/formats/csv.js';
import { curveFileNames, curveFiles, potentialCsv } from '../../src/formats/potential-csv.js';
import { describeFit } from '../../src/present/fit-summary.js';
import { madeUpResult } from '../support/made-up-result.js';
import { ANGULAR, everyTerm, FAILED, mixture, THREE_BODY, TRAP, tested, WELL } from '../support/made-up-terms.js';

const summary = (changes, width = 200) => describeFit(madeUpResult(changes), { width });
const estimate = (value, error) => ({ value, error });

test('one line says what became of each test', () => {
  const weak = { name: 'angular', outcome: 'untested', pValue: null, detects: 0.9 };
  expect(summary({ ...tested(FAILED, weak), field: TRAP })).toMatch(
    /^Tests +FAILED: triplet; passed: conditions, moves; fitted: field; no power: angular; untested: equilibrium$/m,
  );
  expect(summary(tested())).toContain('consistent (p = 0.64 over 5 tests)');
  expect(summary({})).not.toContain('Tests');
});

test('the tests that a stopped run never reached are named', () => {
  const { verdict } = tested();
  expect(summary({ finished: false, verdict: { ...verdict, tests: verdict.tests.slice(0, 2) } })).toContain(
    'untested: field, angular, triplet, equilibrium',
  );
});

test('under a failed test, a well may be false and a limit may not hold', () => {
  for (const changes of [{ well: WELL }, mixture()]) {
    expect(summary({ ...changes, ...tested() })).toContain('0.290 ± 0.020 kT deep');
    expect(summary({ ...changes, ...tested(FAILED) })).toMatch(/Well\? +MAY BE FALSE/);
    expect(summary({ ...changes, ...tested(FAILED) })).not.toContain('kT deep');
  }
  expect(summary({ upperLimit: { energy: 0.08, distance: 2 }, field: TRAP, ...tested(FAILED) })).toMatch(
    /harmonic trap.*limit may not hold.*FAILED: triplet; passed: angular;/s,
  );
});

const TURNED = [
  { stiffness: estimate(0.2, 0.01), direction: [0.866, 0.5], angle: estimate(30, 1) },
  { stiffness: estimate(1.05, 0.02), direction: [-0.5, 0.866], angle: estimate(120, 1) },
];
const SLOPE = { kind: 'linear', slope: [estimate(0, 0.01), estimate(0.2, 0.01)], variation: 1, maps: [] };
const WAVE = { wavevector: [1, -1], period: 4.443, amplitude: estimate(0.9, 0.01) };

test.each([
  [{ field: TRAP }, /trap.*stiffness x = 0.250 ± 0.010, y = 1.000 ± 0.020, in kT\/µm²\n +centre x = 50.00/s],
  [{ field: { ...TRAP, variation: 0.03 } }, /may be only noise/],
  [{ field: { ...TRAP, axes: TURNED } }, /own axes: 0.200 ± 0.010 at \(30.0 ± 1.0\)° from x/],
  [{ field: { ...SLOPE, gravitationalHeight: estimate(5, 0.25) } }, /in kT\/µm\n.*height 5.00 ± 0.25 µm/],
  [{ field: { ...SLOPE, gravitationalHeight: estimate(5, 4) } }, /too faint/],
  [
    { field: { kind: 'lattice', waves: [WAVE], variation: 1, maps: [] } },
    /stripes.*4.44 µm at 135.0° from x, amplitude 0.900/s,
  ],
  [{ angular: ANGULAR }, /cos 2θ.*axis \(45.20 ± 0.40\)° from x.*-1.200 ± 0.050 kT, at r = 2 µm\n\n/s],
  [{ angular: { ...ANGULAR, asymmetry: 0.8 } }, /ONE AXIS DESCRIBES IT POORLY/],
  [{ angular: { ...ANGULAR, u2: [0.1, 0, 0] } }, /no axis is found\n\n/],
  [{ angular: { ...ANGULAR, inclination: estimate(1, 0.8) } }, /axis \(1.00 ± 0.80\)° from z[,\n]/],
  [{ threeBody: THREE_BODY }, /-0.500 ± 0.050 kT, in an equilateral.*-0.070 ± 0.010 kT for three in a line/s],
])('a term is given with its errors and units (%#)', (changes, text) => {
  expect(summary(changes)).toMatch(text);
});

test('u is said to be for the mean radius only where radii were fitted', () => {
  const { data, settings } = madeUpResult();
  const sized = { data: { ...data, radii: { mean: 0.79, spread: 0.04 } } };
  expect(summary({ ...sized, settings: { ...settings, radii: true } })).toContain('of the mean radius, 0.79 µm');
  expect(summary(sized)).not.toContain('mean radius');
});

test('each pair has its status and its values, and a name cannot forge a line', () => {
  expect(summary(mixture())).toMatch(
    /κ⁻¹.*“A” with “A”: consistent.*“A” with “B”.*u\(1.7 µm\) +6.1.*“B” with “B”: not fitted\n +Too few.\n\n/s,
  );
  expect(summary(mixture('A\nWell', '\x1b[2J'))).toContain('“A Well” with “\\x1b[2J”');
  const lines = describeFit(everyTerm(), { width: 80 }).split('\n');
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

test('every curve and map has a table, and a pair that was not fitted has no rows', () => {
  const result = everyTerm();
  const files = curveFiles(result);
  expect(curveFileNames()).toEqual(expect.arrayContaining(Object.keys(files)));
  expect(files['potential.csv']).toBe(potentialCsv(result));
  expect(files['potential-pairs.csv']).toMatch(/^type1,type2,r,u,error,force,status\n"A","A",1.6,.*\n"A","B",4,/s);
  expect(files['potential-pairs.csv']).not.toContain('"B","B"');
  expect(files['potential-angular.csv']).toMatch(/^r,u2,error\n2,-1.2,0.05\n/);
  expect(files['potential-three-body-bent.csv']).toMatch(/^side,angle,u3,error\n2.1,60,-0.5,/);
  expect(files['potential-field.csv']).toMatch(/^x,y,V,error\n48,29,,\n49,29,0.625,0.02\n/);
  expect(Object.keys(curveFiles(madeUpResult(), 'spline'))).toEqual(['spline.csv']);
});

test.each([
  ['=1+1', `"'=1+1"`],
  [' @SUM(A1)', `"' @SUM(A1)"`],
  ['a;-b', `"a;'-b"`],
  ['a,"b"\n+c', '"a,""b"" +c"'],
  ['-1', '-1'],
])('the name %j is no formula in a spreadsheet', (name, cell) => {
  expect(columnsCsv({ name: [name] })).toBe(`name\n${cell}\n`);
});
