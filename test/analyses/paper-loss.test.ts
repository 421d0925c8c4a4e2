import { expect, it } from 'vitest';
import { solvePaperLoss } from '../../src/analyses/estimate/paper-loss.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { withRunner } from '../../src/measure/runner.js';
import { paperEnergy } from '../support/metropolis.js';
import { metropolis } from '../support/monte-carlo.js';

const points = metropolis({ energy: paperEnergy, cutoff: 6, side: 45, particles: 100, frames: 200 });
const inBox = (positions) => framesFromArrays(positions, { window: [0, 45, 0, 45], periodic: true });
const solve = (frames, screeningLength) =>
  withRunner(frames, {}, (run) => solvePaperLoss(frames, { cutoff: 8, screeningLength, referenceDistance: 2.7 }, run));

/** T_h^(s) by a double loop over the particles. */
function temperature(order, length, energyThere) {
  let [top, bottom] = [0, 0];
  for (const frame of points) {
    for (const here of frame) {
      const [force, stiffness] = [
        [0, 0],
        [0, 0],
      ];
      for (const there of frame) {
        const [dx, dy] = [here[0] - there[0], here[1] - there[1]];
        const gap = [dx - 45 * Math.round(dx / 45), dy - 45 * Math.round(dy / 45)];
        const r = Math.sqrt(gap[0] ** 2 + gap[1] ** 2);
        if (r === 0 || r > 8) continue;
        const u = ((energyThere * 2.7) / r) * Math.exp((2.7 - r) / length);
        const rate = 1 / length + 1 / r;
        for (const a of [0, 1]) {
          const e = gap[a] / r;
          force[a] += u * rate * e;
          stiffness[a] += u * (rate ** 2 + 1 / r ** 2) * e ** 2 - ((u * rate) / r) * (1 - e ** 2);
        }
      }
      for (const a of [0, 1]) {
        top += force[a] ** (order + 1);
        bottom += order * force[a] ** (order - 1) * stiffness[a];
      }
    }
  }
  return top / bottom;
}

it('makes T^(1) and T^(3) equal to 1, from either side, near the truth', async () => {
  const [below, above] = [await solve(inBox(points), 0.08), await solve(inBox(points), 0.6)];
  expect(below.theta[0]).toBeCloseTo(above.theta[0], 4);
  for (const order of [1, 3]) expect(temperature(order, ...below.theta.map(Math.exp))).toBeCloseTo(1, 4);
  const [[lengthVariance, shared], [, energyVariance]] = below.covariance;
  expect(Math.abs(below.theta[0] - Math.log(0.2084))).toBeLessThan(3 * Math.sqrt(lengthVariance));
  expect(Math.abs(below.theta[1] - Math.log(paperEnergy(2.7)))).toBeLessThan(3 * Math.sqrt(energyVariance));
  expect(shared ** 2).toBeLessThan(lengthVariance * energyVariance);
  expect(lengthVariance).toBeLessThan(0.2 ** 2);
});

it('finds no solution where no pair is within the cutoff', async () => {
  expect(
    await solve(
      inBox([
        [
          [1, 1],
          [20, 20],
        ],
        [
          [5, 5],
          [30, 20],
        ],
      ]),
      0.2,
    ),
  ).toBeUndefined();
});
