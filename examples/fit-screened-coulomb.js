// Fits the screening length and the charge to snapshots of spheres 1.58 µm across.
//   node examples/fit-screened-coulomb.js [file of positions in µm]
// Without a file, it simulates a monolayer with κ⁻¹ = 0.2084 µm and Z = 4123.
import { fit, readFrames, simulate } from 'pairfit';

const [file] = process.argv.slice(2);
const frames = file ? await readFrames(file) : await simulate({ preset: 'repulsive', frames: 100 });

const { parameters, verdict, warnings } = await fit(frames, { model: 'screened-coulomb', diameter: 1.58 });

console.log(`Verdict: ${verdict.status}`, ...verdict.reasons);
for (const { message } of warnings) console.log(`Warning: ${message}`);
for (const [name, { value, error }] of Object.entries(parameters)) {
  console.log(`${name} = ${value.toPrecision(4)} ± ${error.toPrecision(3)}`);
}
