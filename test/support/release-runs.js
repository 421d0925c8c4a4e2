/** The commands behind the saved results of version 0.2.0, on simulated data. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes a.csv and b.csv, with made-up types and radii. `run` takes the arguments of a command. */
export function writeSamples(run, folder) {
  for (const [name, seed] of [
    ['a.csv', 5],
    ['b.csv', 6],
  ]) {
    run(['simulate', '--particles', 200, '--frames', 60, '--seed', seed, '--output', name]);
    const [heading, ...rows] = readFileSync(join(folder, name), 'utf8')
      .split('\n')
      .filter((row) => /^[^#]/.test(row));
    const labelled = rows.map((row, k) => `${row},${'AB'[k % 2]},${0.79 + 1e-4 * (k % 5)}`);
    writeFileSync(join(folder, name), `${[`${heading},type,radius`, ...labelled].join('\n')}\n`);
  }
}

const COULOMB = '--model screened-coulomb --diameter 1.58';

export const RUNS = Object.entries({
  spline: 'fit a.csv --structure',
  field: `fit a.csv --field harmonic ${COULOMB}`,
  types: `fit a.csv --by-type ${COULOMB}`,
  terms: 'fit a.csv --radii --angular --three-body',
  corrected: `fit a.csv --noise 0.01 --fit-aspect ${COULOMB}`,
  formula: 'fit a.csv --formula A*exp(-r/w)/r',
  samples: 'fit a.csv b.csv --samples',
  check: 'check a.csv --screening-length 0.208 --charge 4100 --diameter 1.58',
}).map(([name, command]) => [name, [...command.split(' '), '--json']]);
