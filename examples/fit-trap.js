// Fits u(r) and a harmonic trap together, to a few particles that the trap holds.
//   node examples/fit-trap.js [file of positions]
// Without a file, it samples eight soft particles in a trap with a stiffness of 0.25 kT per unit length squared.
import { fit, framesFromArrays, readFrames } from 'pairfit';
import { pairEnergy, snapshots } from './metropolis.js';

const [file] = process.argv.slice(2);
const frames = file ? await readFrames(file) : sample();

const { field, potential, verdict } = await fit(frames, { field: 'harmonic' });

const text = ({ value, error }) => `${value.toPrecision(4)} ± ${error.toPrecision(3)}`;
console.log(`Verdict: ${verdict.status}`, ...verdict.reasons);
for (const [axis, stiffness] of field.stiffness.entries())
  console.log(`stiffness along ${'xyz'[axis]} = ${text(stiffness)}`);
const at = potential.u.findIndex((u) => u < 1);
console.log(
  `u(${potential.r[at].toPrecision(3)}) = ${text({ value: potential.u[at], error: potential.error[at] })} kT`,
);

function sample() {
  const energyOf = (i, [x, y], all) =>
    (0.25 * ((x - 10) ** 2 + (y - 10) ** 2)) / 2 +
    pairEnergy(i, [x, y], all, 4, (r) => (8 * Math.exp((1 - r) / 0.2)) / r);
  return framesFromArrays(snapshots({ particles: 8, side: 20, frames: 800, energyOf }));
}
