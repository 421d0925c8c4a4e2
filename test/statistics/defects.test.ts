/** The smallest defect of each kind that the verdict notices, and how wrong u(r) is just below it. */
import { expect, test } from 'vitest';
import { fit, framesFromArrays } from '../../dist/src/index.js';
import { createRandom } from '../../src/base/random.js';
import { misses, softWall } from '../support/exact.js';

const [PARTICLES, FRAMES, SIDE, RANGE, REPLICAS] = [320, 300, 40, 3.5, 3];
const wall = Float64Array.from({ length: 4097 }, (_, k) => softWall(((k + 0.5) * RANGE) / 4096));
const u = (r) => wall[Math.max(0, Math.min(4096, Math.floor((r * 4096) / RANGE)))];

/** Metropolis Monte Carlo in a periodic square. `pair` takes the distance, the two indices and cos 2θ. */
function sample({ pair = u, field = () => 0, triangle }, random) {
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: PARTICLES }, () => SIDE * random.uniform()));
  const wrapped = (d) => (d > SIDE / 2 ? d - SIDE : d < -SIDE / 2 ? d + SIDE : d);
  const energyOf = (i, a, b) => {
    let sum = field(a, b);
    const near = [];
    for (let j = 0; j < PARTICLES; j++) {
      const dx = wrapped(a - x[j]);
      if (dx * dx >= RANGE ** 2 || j === i) continue;
      const dy = wrapped(b - y[j]);
      const r = Math.sqrt(dx * dx + dy * dy);
      if (r >= RANGE) continue;
      sum += pair(r, i, j, (dx * dx - dy * dy) / (r * r));
      if (!triangle) continue;
      for (const other of near) sum += triangle(r, other.r, Math.sqrt((dx - other.dx) ** 2 + (dy - other.dy) ** 2));
      near.push({ r, dx, dy });
    }
    return sum;
  };
  const sweep = (step) => {
    for (let i = 0; i < PARTICLES; i++) {
      const a = (x[i] + SIDE + step * (random.uniform() - 0.5)) % SIDE;
      const b = (y[i] + SIDE + step * (random.uniform() - 0.5)) % SIDE;
      if (Math.log(random.uniform()) < energyOf(i, x[i], y[i]) - energyOf(i, a, b)) [x[i], y[i]] = [a, b];
    }
  };
  return Array.from({ length: FRAMES + 30 }, () => {
    for (const step of [2, SIDE, 2]) sweep(step);
    return Array.from(x, (each, i) => ({ x: each, y: y[i], i }));
  }).slice(30);
}

const fade = (side) => Math.max(0, 1 - side / RANGE);
/** Evenly spread, with a standard deviation of 1. */
const surplus = (i) => Math.sqrt(12) * ((i + 0.5) / PARTICLES - 0.5);
const sized = (size) => ({ pair: (r, i, j) => u(r - size * (surplus(i) + surplus(j))) });
const typed = (size) => ({ pair: (r, i, j) => u(r) * (1 + size) ** ((i % 2) + (j % 2) - 1) });

/** For each defect: its sizes from the largest, and what it does to the energy, the pictures and the file. */
const DEFECTS = {
  'a wave of field, kT': [[0.8, 0.4, 0.2], (size) => ({ field: (x) => size * Math.cos((8 * Math.PI * x) / SIDE) })],
  'an angular term, share of u': [[0.1, 0.05, 0.025], (size) => ({ pair: (r, _i, _j, c) => u(r) * (1 + size * c) })],
  'a three-body attraction, kT at sides of 1.75': [
    [0.4, 0.2, 0.1, 0.05],
    (size) => ({ triangle: (a, b, c) => -8 * size * fade(a) * fade(b) * fade(c) }),
  ],
  'listed types, difference in charge': [[0.2, 0.1, 0.05], (size) => ({ ...typed(size), type: (i) => 'AB'[i % 2] })],
  'unlisted types, difference in charge': [[1, 0.5, 0.25], typed],
  'listed radii, spread': [
    [0.01, 0.005, 0.0025],
    (size) => ({ ...sized(size), radius: (i) => 0.5 + size * surplus(i) }),
  ],
  'unlisted radii, spread': [[0.12, 0.06, 0.03], sized],
  'missed particles, share': [
    [0.05, 0.025, 0.012],
    (size) => ({ spoil: (points, random) => points.filter(() => random.uniform() > size) }),
  ],
  'false detections, share': [
    // Up to about 4%, the neighbours of false pairs are left out too, and with them most of what the tests would see.
    [0.08, 0.04, 0.02],
    (size) => ({
      spoil: (points, { uniform }) => [
        ...points,
        ...points.filter(() => uniform() < size).map(() => ({ x: SIDE * uniform(), y: SIDE * uniform() })),
      ],
    }),
  ],
  'uncorrected noise': [
    [0.16, 0.08, 0.04],
    (size) => ({
      spoil: (points, { normal }) => points.map(({ x, y }) => ({ x: x + size * normal(), y: y + size * normal() })),
    }),
  ],
};

async function fitted({ spoil = (points) => points, type, radius, ...energy }, seed) {
  const random = createRandom(seed, 'defects');
  const rows = sample(energy, random).flatMap((points, frame) =>
    spoil(points, random).map((point) => ({ ...point, frame })),
  );
  const [x, y, frame] = ['x', 'y', 'frame'].map((name) => rows.map((row) => row[name]));
  const labels = { type: type && rows.map(({ i }) => type(i)), radius: radius && rows.map(({ i }) => radius(i)) };
  return fit(framesFromArrays({ x, y, frame, ...labels }, { window: [0, SIDE, 0, SIDE], periodic: true }), {
    threads: 1,
  });
}

test.each(Object.keys(DEFECTS))('%s is noticed', async (name) => {
  const [sizes, defectOf] = DEFECTS[name];
  const lines = [];
  for (const size of sizes) {
    const results = [];
    for (let seed = 1; seed <= REPLICAS; seed++) results.push(await fitted(defectOf(size), seed));
    const noticed = results.filter(({ verdict, field }) => verdict.status === 'inconsistent' || field);
    const by = new Set(
      noticed.flatMap(({ verdict }) =>
        verdict.tests.filter(({ outcome }) => outcome === 'failed').map((each) => each.name),
      ),
    );
    const error = results.reduce(
      (sum, { potential }) => sum + misses(potential, potential.u, softWall, [1.4, 2.6]).rms,
      0,
    );
    const well = Math.max(...results.map((result) => result.well?.depth.value ?? 0));
    lines.push(
      `${size}: ${noticed.length} of ${REPLICAS} (${[...by]}), error ${(error / REPLICAS).toFixed(3)}, well ${well.toFixed(2)}`,
    );
    if (size === sizes[0]) expect.soft(noticed.length).toBe(REPLICAS);
    if (noticed.length < REPLICAS) break;
  }
  console.log(`${name}\n  ${lines.join('\n  ')}`);
});
