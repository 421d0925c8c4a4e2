// Fits one screening length, and a charge for each type, to a mixture of charged spheres.
//   node examples/fit-mixture.js [file of positions in µm, with a type column] [diameters, as A=1,B=1.5]
// Without a file, it samples spheres with Z = 600 and 1500 at κ⁻¹ = 0.25 µm.
import { fit, framesFromArrays, readFrames } from 'pairfit';
import { pairEnergy, snapshots } from './metropolis.js';

const [file, diameters = { small: 1, large: 1.5 }] = process.argv.slice(2);
const frames = file ? await readFrames(file) : sample();

const { parameters, types, verdict } = await fit(frames, { model: 'screened-coulomb', byType: true, diameters });

const text = ({ value, error }) => `${value.toPrecision(4)} ± ${error.toPrecision(3)}`;
console.log(`Verdict: ${verdict.status}`, ...verdict.reasons);
console.log(`screeningLength = ${text(parameters.screeningLength)}`);
for (const { name, charge } of types) console.log(`${name}: charge = ${charge ? text(charge) : 'unknown'}`);

function sample() {
  // Z exp(κσ/2)/(1 + κσ/2), for the even and the odd particles.
  const q = [(600 * Math.exp(2)) / 3, (1500 * Math.exp(3)) / 4];
  const energyOf = (i, place, all) =>
    pairEnergy(i, place, all, 5, (r, j) => (0.714e-3 * q[i % 2] * q[j % 2] * Math.exp(-r / 0.25)) / r);
  const rows = snapshots({ particles: 200, side: 55, frames: 50, energyOf }).flatMap((points, frame) =>
    points.map(([x, y], i) => ({ x, y, frame, type: i % 2 ? 'large' : 'small' })),
  );
  const columns = ['x', 'y', 'frame', 'type'].map((name) => [name, rows.map((row) => row[name])]);
  return framesFromArrays(Object.fromEntries(columns), { lengthUnit: 'um' });
}
