// The error and CPU time of a default fit beside those of test-particle insertion, on the same simulated samples.
import { join } from 'node:path';
import { mean, median, rootMeanSquare, sampleStandardDeviation } from 'simple-statistics';
import { cached } from './data.js';
import { COMMAND, fit, here, measure, once, PYTHON } from './measure.js';
import { monteCarloDump } from './monte-carlo.js';
import { SYSTEMS } from './systems.js';

const PARTICLES = 400;

const REPLICAS = { 25: 8, 500: 5 };

/**
 * Insertion's bin width, and its test points for each particle, by the number of frames. The width is whichever of
 * 0.0125, 0.025, 0.05 and 0.1 came closest to the truth on other replicas. A short range makes test points cheap.
 */
const SETTINGS = {
  soft: { 25: [0.1, 16], 500: [0.05, 8] },
  'lennard-jones': { 25: [0.05, 32], 500: [0.025, 8] },
  depletion: { 25: [0.05, 64], 500: [0.025, 16] },
  'square-well': { 25: [0.1, 64], 500: [0.1, 16] },
};

const sampleFile = (folder, key, frames, replica) =>
  cached(join(folder, 'insertion', `${key}-${frames}-${replica}.lammpstrj`), () =>
    monteCarloDump({ ...SYSTEMS[key], particles: PARTICLES, frames, seed: `${key} ${frames} ${replica}` }),
  );

/** The RMS error in kT of a table of u(r), joined and continued by straight lines, and zero beyond `cutoff`. */
function errorOf({ r, u }, cutoff, { energy, scored: [from, to] }) {
  const misses = Array.from({ length: 200 }, (_, k) => {
    const at = from + ((to - from) * (k + 0.5)) / 200;
    const i = Math.min(
      Math.max(
        r.findLastIndex((x) => x <= at),
        0,
      ),
      r.length - 2,
    );
    return (at > cutoff ? 0 : u[i] + ((at - r[i]) / (r[i + 1] - r[i])) * (u[i + 1] - u[i])) - energy(at);
  });
  return rootMeanSquare(misses);
}

function compareOn(file, system, settings) {
  const ours = once(fit(file));
  const theirs = once([PYTHON, here('insertion.py'), file, ...[system.range, ...settings].map(String)]);
  const { potential } = JSON.parse(ours.output);
  return {
    ours: { cpu: ours.cpu, error: errorOf(potential, potential.r.at(-1), system) },
    theirs: { cpu: theirs.cpu, error: errorOf(JSON.parse(theirs.output), system.range, system) },
  };
}

const standardError = (values) => sampleStandardDeviation(values) / Math.sqrt(values.length);

function cellsOf(runs) {
  const both = (figure) => ['ours', 'theirs'].map((side) => runs.map((run) => run[side][figure]));
  const [ours, theirs] = both('error');
  const ratio = mean(ours) / mean(theirs);
  // The replicas are paired, so to first order the ratio of the means varies as the mean of these residuals.
  const noise = standardError(ours.map((error, k) => error - ratio * theirs[k])) / mean(theirs);
  const seconds = both('cpu').map(median);
  return [
    ...[ours, theirs].map((errors) => `${mean(errors).toFixed(4)} ± ${standardError(errors).toFixed(4)}`),
    `${ratio.toFixed(2)} ± ${noise.toFixed(2)}`,
    ...seconds.map((each) => `${each.toFixed(2)} s`),
    (seconds[0] / seconds[1]).toFixed(2),
  ];
}

/**
 * Insertion's CPU time for as many frames as would give it our error. Its error is taken to fall as a power of the frames,
 * and its time to grow in proportion, through the two sizes that were measured.
 */
function cpuForError(error, [few, many]) {
  const [errors, seconds] = [
    [few, many].map(({ runs }) => mean(runs.map(({ theirs }) => theirs.error))),
    [few, many].map(({ runs }) => median(runs.map(({ theirs }) => theirs.cpu))),
  ];
  const frames =
    few.frames * (many.frames / few.frames) ** (Math.log(error / errors[0]) / Math.log(errors[1] / errors[0]));
  return seconds[0] + ((seconds[1] - seconds[0]) * (frames - few.frames)) / (many.frames - few.frames);
}

/** Prints the table as Markdown, a sample at a time. */
export async function benchmarkInsertion(folder) {
  const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
  const head = [
    'Sample',
    'Frames',
    'Error, pairfit',
    'Error, insertion',
    'Ratio',
    'CPU, pairfit',
    'CPU, insertion',
    'Ratio',
    'Ratio at equal error',
  ];
  print(head);
  print(head.map(() => '---'));
  for (const [key, system] of Object.entries(SYSTEMS)) {
    const sizes = [];
    for (const [frames, replicas] of Object.entries(REPLICAS)) {
      const runs = [];
      for (let replica = 1; replica <= replicas; replica++)
        runs.push(compareOn(await sampleFile(folder, key, frames, replica), system, SETTINGS[key][frames]));
      sizes.push({ frames: Number(frames), runs });
    }
    for (const { frames, runs } of sizes) {
      const equal = cpuForError(mean(runs.map(({ ours }) => ours.error)), sizes);
      print([system.name, frames, ...cellsOf(runs), (median(runs.map(({ ours }) => ours.cpu)) / equal).toFixed(2)]);
    }
  }
  const starts = measure(
    [
      [process.execPath, COMMAND, '--version'],
      [PYTHON, '-c', 'import scipy.sparse'],
    ],
    5,
  );
  const [ours, theirs] = starts.map(({ cpu }) => cpu.toFixed(2));
  console.log(`\nCPU times are of whole processes. Starting takes ${ours} s for pairfit, and ${theirs} s for Python.`);
}
