// Fits a formula of your own, with no starting values, to snapshots of soft particles.
//   node examples/fit-formula.js [file of positions]
// Without a file, it simulates Gaussian cores with A = 2 kT and w = 1 µm.
import { fit, readFrames, simulate } from 'pairfit';

const formula = 'A*exp(-(r/w)^2)';
const [file] = process.argv.slice(2);
const frames = file
  ? await readFrames(file)
  : await simulate({ formula, parameters: { A: 2, w: 1 }, density: 0.5, particles: 300, frames: 30 });

const { parameters, verdict } = await fit(frames, { formula });

console.log(`Verdict: ${verdict.status}`, ...verdict.reasons);
for (const [name, { value, error }] of Object.entries(parameters)) {
  console.log(`${name} = ${value.toPrecision(4)} ± ${error.toPrecision(3)}`);
}
