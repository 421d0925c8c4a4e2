/**
 * Many replicas of a fluid, by Metropolis Monte Carlo with a tabulated energy. It shares no code with pairfit, and is fast
 * enough to leave successive frames nearly independent.
 */
import xor4096 from 'seedrandom/lib/xor4096.js';

const TABLE = 1 << 16;

/**
 * A chain in a periodic square or cube, of a side that is at least three times the range. Each call of the function that
 * it returns gives the next frame, as x, y and perhaps z of each particle in turn. Every other sweep jumps to any place,
 * but in `video` a frame is one sweep of short steps.
 */
export function chain({
  energy,
  range,
  density,
  particles,
  dimension = 2,
  sweeps = 8,
  step = 0.5,
  seed = 1,
  video = false,
}) {
  const random = xor4096(`replicas ${seed}`);
  const side = (particles / density) ** (1 / dimension);
  const scale = TABLE / range ** 2;
  const table = Float64Array.from({ length: TABLE }, (_, k) => Math.min(1e6, energy(Math.sqrt((k + 0.5) / scale))));
  const across = Math.floor(side / range);
  if (across < 3) throw new Error('The box is less than three times the range.');
  const layers = dimension === 3 ? across : 1;
  const room = Math.ceil(30 + (4 * particles) / across ** dimension);
  const [members, counts] = [new Int32Array(across * across * layers * room), new Int32Array(across * across * layers)];
  const around = Array.from(counts, (_, cell) => {
    const at = [cell % across, Math.floor(cell / across) % across, Math.floor(cell / across ** 2)];
    return Int32Array.from({ length: 3 ** dimension }, (_, n) =>
      at.reduce((sum, k, axis) => {
        const shift = axis < dimension ? (Math.floor(n / 3 ** axis) % 3) - 1 : 0;
        return sum + ((k + shift + across) % across) * across ** axis;
      }, 0),
    );
  });
  const [xs, ys, zs] = [0, 1, 2].map((axis) =>
    Float64Array.from({ length: particles }, () => (axis < dimension ? side * random() : 0)),
  );
  const bin = (x) => Math.min(across - 1, Math.floor((x / side) * across));
  const cellOf = (x, y, z) => bin(x) + across * (bin(y) + across * bin(z));
  const enter = (i, cell) => {
    members[cell * room + counts[cell]++] = i;
  };
  for (let i = 0; i < particles; i++) enter(i, cellOf(xs[i], ys[i], zs[i]));
  const nearest = (d) => (d > side / 2 ? d - side : d < -side / 2 ? d + side : d);
  const energyAt = (i, x, y, z) => {
    let sum = 0;
    for (const cell of around[cellOf(x, y, z)]) {
      for (let k = cell * room, end = k + counts[cell]; k < end; k++) {
        const j = members[k];
        const at = scale * (nearest(x - xs[j]) ** 2 + nearest(y - ys[j]) ** 2 + nearest(z - zs[j]) ** 2);
        if (at < TABLE && j !== i) sum += table[at | 0];
      }
    }
    return sum;
  };
  const sweep = (length) => {
    const moved = (x) => (x + side + length * (2 * random() - 1)) % side;
    for (let i = 0; i < particles; i++) {
      const x = moved(xs[i]);
      const y = moved(ys[i]);
      const z = dimension === 3 ? moved(zs[i]) : 0;
      if (Math.log(random()) >= energyAt(i, xs[i], ys[i], zs[i]) - energyAt(i, x, y, z)) continue;
      const old = cellOf(xs[i], ys[i], zs[i]);
      members[members.indexOf(i, old * room)] = members[old * room + --counts[old]];
      xs[i] = x;
      ys[i] = y;
      zs[i] = z;
      enter(i, cellOf(x, y, z));
    }
  };
  const run = (count) => {
    for (let n = 0; n < count; n++) sweep(n % 2 ? step : side / 2);
  };
  run(40 * sweeps);
  return () => {
    if (video) sweep(step);
    else run(sweeps);
    return { side, points: Array.from(xs, (x, i) => [x, ys[i], zs[i]].slice(0, dimension)) };
  };
}

/**
 * The Cramér-Rao bound on the relative error of κ⁻¹ from one frame, for u = A exp(−κr)/r. The Fisher information is the
 * covariance between frames of ∂U/∂ln A = Σ u and of ∂U/∂ln κ⁻¹ = κ Σ r u.
 */
export function screeningBound(next, { energy, range, screeningLength }, frames) {
  const sums = Array.from({ length: frames }, () => {
    const { side, points } = next();
    points.sort((p, q) => p[0] - q[0]);
    let [a, b] = [0, 0];
    for (const [i, p] of points.entries()) {
      for (let k = 1; k < points.length; k++) {
        const q = points[(i + k) % points.length];
        if ((q[0] - p[0] + side) % side > range) break;
        let squared = 0;
        for (let axis = 0; axis < p.length; axis++)
          squared += Math.min(Math.abs(p[axis] - q[axis]), side - Math.abs(p[axis] - q[axis])) ** 2;
        if (squared > range ** 2) continue;
        const u = energy(Math.sqrt(squared));
        a += u;
        b += (u * Math.sqrt(squared)) / screeningLength;
      }
    }
    return [a, b];
  });
  const mean = (of) => sums.reduce((sum, each) => sum + of(each), 0) / frames;
  const covariance = (i, j) => mean((each) => each[i] * each[j]) - mean((each) => each[i]) * mean((each) => each[j]);
  return Math.sqrt(covariance(0, 0) / (covariance(0, 0) * covariance(1, 1) - covariance(0, 1) ** 2));
}

/** How a parameter of several results lies about its true value. All but the counts are shares. */
export function summariseReplicas(results, name, truth) {
  const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
  const misses = results.map(({ parameters }) => parameters[name].value / truth - 1);
  const errors = results.map(({ parameters }) => parameters[name].error / truth);
  return {
    replicas: results.length,
    bias: mean(misses),
    scatter: Math.sqrt(mean(misses.map((miss) => miss ** 2))),
    errorBar: Math.sqrt(mean(errors.map((error) => error ** 2))),
    coverage: mean(misses.map((miss, k) => Math.abs(miss) < 1.96 * errors[k])),
    rejected: results.filter(({ verdict }) => verdict.status === 'inconsistent').length,
  };
}
