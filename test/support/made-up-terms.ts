/** Made-up tests and terms, to add to `madeUpResult`. */
import { evenly } from '../../models/potential.js';
import { madeUpResult } from './made-up-result.js';

const estimate = (value, error) => ({ value, error });

export const WELL = { depth: estimate(0.29, 0.02), distance: estimate(2.5, 0.03) };
export const FAILED = { name: 'triplet', outcome: 'failed', pValue: 1e-9, detects: 0.016, size: 0.16, shift: 1.5 };

/** A verdict whose tests pass, but for equilibrium, which is not made, and for any that are given. */
export function tested(...given) {
  const usual = [
    ...['conditions', 'moves'].map((name) => ({ name, outcome: 'passed', pValue: 0.4 })),
    ...['field', 'angular', 'triplet'].map((name) => ({ name, outcome: 'passed', pValue: 0.6, detects: 0.02 })),
    { name: 'equilibrium', outcome: 'untested', pValue: null, note: 'The data have no tracks.' },
  ];
  const tests = [...usual.filter(({ name }) => !given.some((test) => test.name === name)), ...given];
  const failed = tests.some(({ outcome }) => outcome === 'failed');
  const outcome = failed ? { status: 'inconsistent', pValue: 1e-8 } : { status: 'consistent', pValue: 0.64 };
  return { verdict: { ...outcome, reasons: [], chiSquared: 12.3, degreesOfFreedom: 12, tests } };
}

const [x, y] = [evenly(48, 52, 5), evenly(29, 31, 3)];
const grid = (at) => y.map((up, j) => x.map((across, i) => (i + j > 0 ? at(across - 50, up - 30) : null)));

export const TRAP = {
  kind: 'harmonic',
  stiffness: [estimate(0.25, 0.01), estimate(1, 0.02)],
  axes: [
    { stiffness: estimate(0.25, 0.01), direction: [1, 0] },
    { stiffness: estimate(1, 0.02), direction: [0, 1] },
  ],
  centre: [estimate(50, 0.1), estimate(30, 0.1)],
  variation: 1.5,
  shift: 0.6,
  maps: [{ axes: [0, 1], x, y, energy: grid((a, b) => (a * a) / 8 + (b * b) / 2), error: grid(() => 0.02) }],
};

const r = [2, 3, 4];
const error = [0.05, 0.02, 0.01];

export const ANGULAR = {
  r,
  u2: [-1.2, -0.3, 0],
  error,
  axis: estimate(45.2, 0.4),
  direction: [0.705, 0.71],
  asymmetry: 0.05,
};

export const THREE_BODY = {
  reach: 4,
  r,
  u3: [-0.5, -0.1, 0],
  error,
  bent: { side: 2.1, angle: [60, 120, 180], u3: [-0.5, -0.2, -0.07], error },
};

/** Two types, of which the second is so rare that its pairs with itself are not fitted. */
export function mixture(first = 'A', second = 'B') {
  const { potential, parameters } = madeUpResult();
  const settings = { minDistance: 1.6, cutoff: 4 };
  const pair = { status: 'consistent', reasons: [], fitted: true, settings, potential, parameters };
  const doubled = { ...potential, u: potential.u.map((u) => 2 * u), error: potential.error.map((size) => 2 * size) };
  return {
    types: [
      { name: first, share: 0.98 },
      { name: second, share: 0.02 },
    ],
    pairs: [
      { ...pair, types: [first, first] },
      { ...pair, types: [first, second], potential: doubled, parameters: {}, well: WELL },
      { ...pair, types: [second, second], status: 'undetermined', reasons: ['Too few.'], fitted: false },
    ],
  };
}

export function everyTerm() {
  return madeUpResult({ ...tested(), ...mixture(), field: TRAP, angular: ANGULAR, threeBody: THREE_BODY });
}
