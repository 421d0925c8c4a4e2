/** A layer by Metropolis Monte Carlo in 3D, seen from above. It shares nothing with the simulator or the correction. */

import { createRandom } from '../../src/base/random.js';
import { periodic } from './metropolis.js';

/** `heights` and `diameters` are standard deviations. The side is at least three times the range. */
export function layer({
  energy,
  range,
  side,
  particles,
  frames,
  heights = 0,
  diameters = 0,
  slit = false,
  sweeps = 3,
  seed = 1,
}) {
  const random = createRandom(seed, 'layer');
  const height = () => heights * (slit ? random.normal() : -Math.log(1 - random.uniform()));
  const drawn = Array.from({ length: particles / 2 }, () => random.normal());
  const spread = Math.sqrt(drawn.reduce((sum, value) => sum + value ** 2, 0) / drawn.length);
  const radii = drawn.flatMap((value) => [value, -value]).map((value) => (diameters * value) / (2 * spread));
  const across = Math.floor(side / range);
  const cells = Array.from({ length: across ** 2 }, () => []);
  const cellAt = (x, y, dx = 0, dy = 0) =>
    cells[
      ((Math.floor((x / side) * across) + dx + across) % across) * across +
        ((Math.floor((y / side) * across) + dy + across) % across)
    ];
  const points = radii.map(() => [side * random.uniform(), side * random.uniform(), height()]);
  for (const [i, [x, y]] of points.entries()) cellAt(x, y).push(i);
  const gap = (a, b) => Math.min(Math.abs(a - b), side - Math.abs(a - b));
  const energyOf = (i, [x, y, z]) => {
    let sum = 0;
    for (let near = 0; near < 9; near++) {
      for (const j of cellAt(x, y, (near % 3) - 1, Math.floor(near / 3) - 1)) {
        const other = points[j];
        const squared = gap(x, other[0]) ** 2 + gap(y, other[1]) ** 2 + (z - other[2]) ** 2;
        if (j !== i && squared < range ** 2) sum += energy(Math.sqrt(squared) - radii[i] - radii[j]);
      }
    }
    return sum;
  };
  const sweep = () => {
    for (let i = 0; i < particles; i++) {
      const step = random.uniform() < 0.5 ? range : range / 8;
      const [x, y] = [0, 1].map((axis) => (points[i][axis] + side + step * (2 * random.uniform() - 1)) % side);
      const moved = [x, y, height()];
      if (random.uniform() >= Math.exp(energyOf(i, points[i]) - energyOf(i, moved))) continue;
      const old = cellAt(points[i][0], points[i][1]);
      old.splice(old.indexOf(i), 1);
      cellAt(x, y).push(i);
      points[i] = moved;
    }
  };
  for (let n = 0; n < 30 * sweeps; n++) sweep();
  const snapshots = Array.from({ length: frames }, () => {
    for (let n = 0; n < sweeps; n++) sweep();
    return points.map(([x, y]) => [x, y]);
  });
  return periodic(snapshots, side);
}
