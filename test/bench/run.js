// The benchmarks: `npm run bench -- [--PART ...] [--quick | --small]`. With no part named, all of them run.
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { median } from 'simple-statistics';
import { bulkFile, dataFile, denseFile, FOLDER, mixtureFile, SCAN, stackFile, videoFile } from './data.js';
import { benchmarkInsertion } from './insertion.js';
import { COMMAND, fit, here, measure, once, PYTHON } from './measure.js';
import { benchmarkPage } from './page.js';
import { benchmarkReaders } from './readers.js';
import { lastRelease } from './release.js';
import { benchmarkSimulator } from './simulator.js';

const COULOMB = ['--model', 'screened-coulomb', '--diameter', '1.58'];
const CORRECTIONS = ['--noise', '0.03', '--fit-aspect'];

const PARTS = {
  startup,
  release,
  corrections,
  video,
  stacks,
  films,
  tests,
  terms,
  pandas,
  scaling,
  simulator,
  readers: benchmarkReaders,
  page: () => (flags.small ? benchmarkPage(FOLDER, 90_000, 1) : benchmarkPage(FOLDER)),
  insertion: () => benchmarkInsertion(FOLDER),
};

/** `--quick` leaves out the 30 million positions. `--small` only shows that a part runs: once, on 90,000 at most. */
const flags = readFlags([...Object.keys(PARTS), 'quick', 'small']);

function readFlags(names) {
  try {
    return parseArgs({ options: Object.fromEntries(names.map((name) => [name, { type: 'boolean' }])) }).values;
  } catch (error) {
    console.error(`${error.message}\nThe flags are ${names.map((name) => `--${name}`).join(', ')}.`);
    process.exit(2);
  }
}

const timed = (commands, rounds) => measure(commands, flags.small ? 1 : rounds);
const monolayer = (positions) => dataFile(FOLDER, positions);
const counted = (positions) => (positions < 1e6 ? positions.toLocaleString('en') : `${positions / 1e6} million`);
const allowed = ({ positions }) => !flags.small || positions <= 90_000;

const figures = ({ wall, cpu, megabytes }) =>
  `${wall.toFixed(2)} s wall, ${cpu.toFixed(2)} s CPU, ${Math.round(megabytes)} MB`;

/** `goal` is the most that the ratio should be. */
function print(name, ratio, detail, goal) {
  const outcome = goal === undefined ? '' : `   goal ${goal}: ${ratio <= goal ? 'met' : 'MISSED'}`;
  console.log(
    `${name.padEnd(60)}${(ratio === undefined ? '' : `${ratio.toFixed(2)} ×`).padStart(8)}   ${detail}${outcome}`,
  );
}

const show = (name, measured) => print(name, undefined, figures(measured));
const compare = (name, figure, measured, against, goal) =>
  print(name, measured[figure] / against[figure], figures(measured), goal);

async function startup() {
  const file = await monolayer(90_000);
  const [bare, coulomb, spline] = timed([[process.execPath, '-e', '0'], fit(file, ...COULOMB), fit(file)], 9);
  show('A bare node', bare);
  compare('90,000, screened Coulomb: CPU / bare', 'cpu', coulomb, bare);
  compare('90,000, spline: CPU / bare', 'cpu', spline, bare);
}

function besideRelease(name, command, rounds, goal) {
  const [before, now] = timed([command.with(1, lastRelease(FOLDER)), command], rounds);
  show(`${name}, the last release`, before);
  compare(`${name}: wall / last release`, 'wall', now, before, goal);
  compare(`${name}: memory / last release`, 'megabytes', now, before);
}

async function release() {
  besideRelease('90,000, dilute', fit(await monolayer(90_000)), 9, 0.6);
  besideRelease('90,000, dense', fit(await denseFile(FOLDER)), 5, 1);
  besideRelease('90,000, in 3D', fit(await bulkFile(FOLDER)), 5, 1);
  if (!flags.small) besideRelease('3 million, dilute', fit(await monolayer(3e6)), 5, 0.7);
}

async function corrections() {
  const sizes = [
    { positions: 90_000, rounds: 5 },
    { positions: 3e6, rounds: 3 },
  ];
  for (const { positions, rounds } of sizes.filter(allowed))
    besideRelease(
      `${counted(positions)}, --noise --fit-aspect`,
      fit(await monolayer(positions), ...CORRECTIONS),
      rounds,
      1,
    );
}

async function video() {
  const positions = flags.small ? 90_000 : 3e6;
  for (const [name, camera] of Object.entries({ blurred: { exposure: 1 }, noisy: { noise: 0.04 } })) {
    const files = [await videoFile(FOLDER, positions, camera, true), await videoFile(FOLDER, positions, camera, false)];
    const [plain, corrected] = timed(
      files.map((file) => fit(file)),
      3,
    );
    show(`${counted(positions)}, ${name}, with gaps in time`, plain);
    compare('The same, linked and corrected: CPU / with gaps', 'cpu', corrected, plain, 1.5);
  }
}

async function stacks() {
  shareOfStage(
    '120,000 in 3D: test of the blur along z',
    await stackFile(FOLDER),
    'Measuring the blur along z',
    5,
    0.2,
  );
  if (flags.small) return;
  const scan = ['--scan-speed', `${SCAN.scanSpeed}`, '--diffusion', `${SCAN.diffusion}`, '--file-unit', 'um'];
  const [corrected] = timed([fit(await stackFile(FOLDER, true), ...scan)], 1);
  compare('120,000, corrected by simulation: wall / a minute', 'wall', corrected, { wall: 60 }, 1);
}

async function films() {
  const counts = flags.small ? [4, 40] : [100, 1000];
  const pairfit = (...words) => [process.execPath, COMMAND, ...words];
  const commands = counts.map((frames) => {
    const film = join(FOLDER, `film-${frames}.tif`);
    if (!existsSync(film)) once(pairfit('simulate', '--frames', `${frames}`, '--output', film));
    return pairfit('locate', film, '--output', join(FOLDER, 'located.csv'));
  });
  const [short, long] = timed(commands, 3);
  show(`Locating in ${counts[0]} frames`, short);
  compare(`In ${counts[1]} frames: wall / in ${counts[0]}`, 'wall', long, short, 11);
}

/**
 * The time of a stage that cannot be switched off comes from the library's progress events. The whole is that of the
 * command, since a fit that is watched makes a further pass to show its progress.
 */
function shareOfStage(name, file, stage, rounds, goal) {
  const [whole, staged] = timed([fit(file), [process.execPath, here('stages.js'), file]], rounds);
  const times = staged.outputs.map((output) => JSON.parse(output)[stage]);
  if (times.includes(undefined)) throw new Error(`The fit has no stage "${stage}".`);
  const own = median(times);
  print(`${name} / the rest`, own / (whole.wall - own), `${own.toFixed(2)} s of ${whole.wall.toFixed(2)} s wall`, goal);
}

async function tests() {
  const sizes = [
    { positions: 90_000, rounds: 9, goal: 0.5 },
    { positions: 3e6, rounds: 5, goal: 0.1 },
  ];
  for (const { positions, rounds, goal } of sizes.filter(allowed)) {
    const name = `${counted(positions)}: tests of omitted terms`;
    shareOfStage(name, await monolayer(positions), 'Testing what is not fitted', rounds, goal);
  }
}

async function terms() {
  const cases = [
    ['90,000 of two sizes', await mixtureFile(FOLDER, [0.8, 1.1]), '--by-type', 2],
    // Pooling unlike types misleads a fit and slows it, which flatters the ratio. Like types do not.
    ['90,000 of two like types', await mixtureFile(FOLDER, [1, 1]), '--by-type', 2],
    ['90,000, dilute', await monolayer(90_000), '--three-body', 5],
    ['90,000, dense', await denseFile(FOLDER), '--three-body', 5],
  ];
  for (const [name, file, option, goal] of cases) {
    const [plain, further] = timed([fit(file), fit(file, option)], 5);
    show(`${name}, a plain fit`, plain);
    compare(`${name}, ${option}: wall / plain`, 'wall', further, plain, goal);
  }
}

async function pandas() {
  const positions = flags.small ? 90_000 : 3e6;
  const [name, file] = [counted(positions), await monolayer(positions)];
  const [baseline, coulomb, spline, alone] = timed(
    [[PYTHON, here('baseline.py'), file], fit(file, ...COULOMB), fit(file), fit(file, ...COULOMB, '--threads', '1')],
    3,
  );
  show(`${name}, pandas and cKDTree`, baseline);
  compare(`${name}, screened Coulomb: wall / baseline`, 'wall', coulomb, baseline, 1);
  compare(`${name}, spline: wall / baseline`, 'wall', spline, baseline, 1);
  compare(`${name}, on one thread: wall / baseline`, 'wall', alone, baseline);
  console.log(
    `One thread and all give ${alone.outputs[0] === coulomb.outputs[0] ? 'identical' : 'DIFFERENT'} results.`,
  );
}

async function scaling() {
  const sizes = flags.small ? [9000, 90_000] : [3e5, 3e6, ...(flags.quick ? [] : [3e7])];
  const commands = [];
  for (const positions of sizes) commands.push(fit(await monolayer(positions)));
  const runs = timed(commands, 3);
  show(counted(sizes[0]), runs[0]);
  for (let k = 1; k < sizes.length; k++)
    compare(`${counted(sizes[k])}: wall / ${counted(sizes[k - 1])}`, 'wall', runs[k], runs[k - 1], 11);
  compare(`${counted(sizes.at(-1))}: memory / 1 GB`, 'megabytes', runs.at(-1), { megabytes: 1000 }, 1);
  if (flags.small) return;

  const [many, one] = timed([fit(await monolayer(1e6), ...COULOMB), fit(await monolayer('one frame'), ...COULOMB)], 3);
  show('A million in many frames', many);
  compare('A million in one frame: wall / many frames', 'wall', one, many);
}

async function simulator() {
  for (const [name, { pairfit, ratio }] of Object.entries(await benchmarkSimulator())) {
    const rate = `${(pairfit / 1e6).toFixed(1)} million particle-steps a second${ratio ? '' : '; no lmp'}`;
    print(`Simulator, ${name}: rate / LAMMPS`, ratio ?? undefined, rate);
  }
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}. Data are kept in ${FOLDER}.`,
);
const named = Object.keys(PARTS).filter((name) => flags[name]);
for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
  const start = performance.now();
  console.log(`\n--${name}\n`);
  await PARTS[name]();
  console.log(`\n--${name} took ${Math.round((performance.now() - start) / 1000)} s.`);
}
