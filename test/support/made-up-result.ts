import { evenly } from '../../models/potential.js';

/** A wall with a well 0.3 kT deep, in µm and kT, that vanishes well before r = 4. */
export const energy = (r) => 6 * Math.exp(-(r - 1.6) / 0.15) - 0.3 * Math.exp(-(((r - 2.5) / 0.3) ** 2));
export const force = (r) => (energy(r - 1e-6) - energy(r + 1e-6)) / 2e-6;

/** A result of `fit` written out by hand, for tests of what presents one. */
export function madeUpResult(changes = {}) {
  const r = evenly(1.6, 4, 241);
  const bins = evenly(0.025, 5.975, 120);
  const closure = (shift) => bins.map((x) => (x < 1.65 ? null : energy(x) + shift * Math.sin(40 * x)));
  const spots = Array.from({ length: 300 }, (_, i) => [(i * 61.8) % 100, i / 4]);
  const role = ([x, y], i) => (Math.min(x, y, 100 - x, 75 - y) < 4 ? 'edge' : i % 97 ? 'test' : 'excluded');
  return {
    schemaVersion: 1,
    version: '0.2.0',
    analysis: 'fit',
    finished: true,
    data: {
      frames: 400,
      positions: 120000,
      dimension: 2,
      density: 0.04,
      lengthUnit: 'um',
      particlesPerFrame: { min: 300, mean: 300, max: 300 },
      window: { origin: [0, 0], size: [100, 75], periodic: [false, false] },
      source: { files: ['video.csv'], format: 'CSV', columns: { x: 'x', y: 'y' }, windowFrom: 'extent', notes: [] },
    },
    settings: { cutoff: 4, minDistance: 1.6, blockFrames: 4, blocks: 100 },
    model: 'screened-coulomb',
    parameters: { screeningLength: { value: 0.20843, error: 0.00371 }, charge: { value: 4123.4, error: 238 } },
    covariance: {
      names: ['screeningLength', 'charge'],
      matrix: [
        [1.4e-5, -0.87],
        [-0.87, 56644],
      ],
    },
    potential: {
      r,
      u: r.map((x) => (x < 4 ? energy(x) : 0)),
      error: r.map((x) => 0.01 * (4 - x) + 0.04 * Math.max(0, energy(x))),
      force: r.map((x) => (x < 4 ? force(x) : 0)),
    },
    temperatures: {
      testParticles: 98000,
      conF: 1.004,
      con1: 0.95,
      con2: 0.86,
      errors: { conF: 0.02, con1: 0.02, con2: 0.02 },
      hyper: [1, 3, 5, 7].map((order) => ({ order, value: 1 + 0.004 * order, error: 0.01 * order, x: 1.02, y: 0.99 })),
      anisotropy: { value: 0.03, error: 0.021 },
    },
    sumRule: { pairRatio: 1.044, threeBody: -0.04, residual: { r: [1.8, 2.2, 2.8, 3.5], z: [0.4, -1.1, 1.6, 0.2] } },
    pressure: { compressibilityFactor: 1.55, error: 0.01 },
    verdict: { status: 'consistent', pValue: 0.42, reasons: [], chiSquared: 12.3, degreesOfFreedom: 12 },
    exclusions: {
      margin: 4,
      closePairs: { distance: 1.2, count: 800 },
      stuck: [[40, 30]],
      regions: [[60, 80, 10, 25]],
      snapshot: { x: spots.map(([x]) => x), y: spots.map(([, y]) => y), role: spots.map(role) },
    },
    structure: {
      r: bins,
      g: bins.map((x) => Math.exp(-energy(x))),
      error: bins.map(() => 0.02),
      meanForce: closure(0),
      hnc: closure(0.02),
      py: closure(-0.02),
    },
    convergence: [900, 120, 30, 13, 12.3].map((total) => ({
      total,
      temperatures: 0.3 * total,
      sumRule: 0.6 * total,
      isotropy: 0.1 * total,
    })),
    warnings: [{ code: 'close-pairs', message: '800 pairs closer than 1.2 µm were excluded.' }],
    ...changes,
  };
}
