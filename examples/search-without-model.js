// Finds u(r) with no assumption about its shape.
//   node examples/search-without-model.js [file of positions]
// Without a file, it simulates a monolayer with a well 0.30 kT deep at r = 2.35 µm.
import { fit, readFrames, simulate } from 'pairfit';

const [file] = process.argv.slice(2);
const frames = file ? await readFrames(file) : await simulate({ preset: 'attractive', frames: 150 });

const { potential, well, verdict } = await fit(frames, { model: 'spline' });

const text = ({ value, error }) => `${value.toFixed(3)} ± ${error.toFixed(3)}`;
console.log(`Verdict: ${verdict.status}`, ...verdict.reasons);
for (let i = 0; i < potential.r.length; i += 20) {
  console.log(`u(${potential.r[i].toFixed(2)}) = ${text({ value: potential.u[i], error: potential.error[i] })} kT`);
}
console.log(well ? `A well ${text(well.depth)} kT deep, at r = ${text(well.distance)}` : 'No significant well.');
