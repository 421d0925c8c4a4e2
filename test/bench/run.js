import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';
import { dataFile } from './data.js';
import { firstRelease } from './release.js';
import { benchmarkSimulator } from './simulator.js';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const FOLDER = join(tmpdir(), 'pairfit-bench');
const COULOMB = ['--model', 'screened-coulomb', '--diameter', '1.58'];

const fit = (file, ...options) => [
  process.execPath,
  here('../../dist/bin/pairfit.js'),
  'fit',
  file,
  '--json',
  ...options,
];

/** Runs the commands in turn, several times over, and gives the median of each figure for each. */
function measure(commands, rounds) {
  const once = (command) => JSON.parse(execFileSync(PYTHON, [here('measure.py'), ...command], { maxBuffer: 2 ** 26 }));
  const runs = Array.from({ length: rounds }, () => commands.map(once));
  return commands.map((_, k) => {
    const [wall, cpu, megabytes] = ['wall', 'cpu', 'megabytes'].map((name) => median(runs.map((run) => run[k][name])));
    return { wall, cpu, megabytes, output: runs[0][k].output };
  });
}

function show(name, figure, against, measured) {
  const ratio = against ? `${(measured[figure] / against[figure]).toFixed(2)} ×` : '';
  const seconds = `${measured.wall.toFixed(2)} s wall, ${measured.cpu.toFixed(2)} s CPU`;
  console.log(`${name.padEnd(50)}${ratio.padStart(8)}   ${seconds}, ${Math.round(measured.megabytes)} MB`);
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}. Data are kept in ${FOLDER}.\n`,
);

const small = await dataFile(FOLDER, 90_000);
const [bare, smallCoulomb, smallSpline] = measure(
  [[process.execPath, '-e', '0'], fit(small, ...COULOMB), fit(small)],
  9,
);
show('A bare node', 'cpu', undefined, bare);
show('90,000 positions, screened Coulomb: CPU / bare', 'cpu', bare, smallCoulomb);
show('90,000 positions, spline: CPU / bare', 'cpu', bare, smallSpline);

const release = firstRelease(FOLDER);
const asReleased = ([node, , ...rest]) => [node, release, ...rest];

/** The default fit beside the first release's. */
function beside(name, file, rounds) {
  const [before, now] = measure([asReleased(fit(file)), fit(file)], rounds);
  show(`${name}, the first release`, 'wall', undefined, before);
  show(`${name}: wall / first release`, 'wall', before, now);
  show(`${name}: memory / first release`, 'megabytes', before, now);
}
beside('90,000 positions', small, 9);

const large = await dataFile(FOLDER, 3e6);
beside('3 million', large, 5);
if (process.argv.includes('--release')) process.exit();

const [baseline, coulomb, spline, alone] = measure(
  [[PYTHON, here('baseline.py'), large], fit(large, ...COULOMB), fit(large), fit(large, ...COULOMB, '--threads', '1')],
  3,
);
show('3 million positions, pandas and cKDTree', 'wall', undefined, baseline);
show('3 million, screened Coulomb: wall / baseline', 'wall', baseline, coulomb);
show('3 million, spline: wall / baseline', 'wall', baseline, spline);
show('3 million, on one thread: wall / baseline', 'wall', baseline, alone);
console.log(`One thread and all give ${alone.output === coulomb.output ? 'identical' : 'DIFFERENT'} results.`);

const [many, one] = measure(
  [fit(await dataFile(FOLDER, 1e6), ...COULOMB), fit(await dataFile(FOLDER, 'one frame'), ...COULOMB)],
  3,
);
show('A million positions in many frames', 'wall', undefined, many);
show('A million in one frame: wall / many frames', 'wall', many, one);

if (!process.argv.includes('--quick')) {
  show(
    '30 million, screened Coulomb: wall / 3 million',
    'wall',
    coulomb,
    measure([fit(await dataFile(FOLDER, 3e7), ...COULOMB)], 1)[0],
  );
}

for (const [name, { pairfit, ratio }] of Object.entries(await benchmarkSimulator())) {
  const against = ratio ? `${ratio.toFixed(2)} ×` : 'no lmp';
  console.log(
    `${`Simulator, ${name}: rate / LAMMPS`.padEnd(50)}${against.padStart(8)}   ${(pairfit / 1e6).toFixed(1)} million particle-steps a second`,
  );
}
await benchmarkReaders();
