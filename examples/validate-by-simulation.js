// Checks the error bars at your own conditions: simulates replicas, fits each and compares it with the truth.
//   node examples/validate-by-simulation.js [replicas]
// A coverage needs some 200 replicas to be good to 2%.
import { validate } from 'pairfit';

const { replicas, models } = await validate({
  diameter: 1.58,
  screeningLength: '208nm',
  charge: 4100,
  density: 0.032,
  particles: 400,
  frames: 40,
  model: 'screened-coulomb',
  replicas: Number(process.argv[2] ?? 20),
});

const percent = ({ value, error }) => `${(100 * value).toFixed(1)} ± ${(100 * error).toFixed(1)}%`;
console.log(`Over ${replicas} replicas:`);
for (const [name, { bias, scatter, errorBar, coverage }] of Object.entries(models[0].parameters)) {
  console.log(`${name}: bias ${percent(bias)}, scatter ${percent(scatter)}, error bar ${percent(errorBar)}`);
  console.log(`  The 95% interval holds the truth in ${percent(coverage)}.`);
}
