// Whole processes, timed from outside.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';

export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

/** Idle BLAS threads spin, which would count against NumPy's CPU time. */
const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export const COMMAND = here('../../dist/bin/pairfit.js');

export const fit = (file, ...options) => [process.execPath, COMMAND, 'fit', file, '--json', ...options];

/** A command's `output`, its `wall` and `cpu` seconds, and its peak `megabytes`. */
export const once = (command) =>
  JSON.parse(execFileSync(PYTHON, [here('measure.py'), ...command], { env, maxBuffer: 2 ** 26 }));

/** Runs the commands in turn, several times over, and gives the median of each figure for each. */
export function measure(commands, rounds) {
  const runs = Array.from({ length: rounds }, () => commands.map(once));
  return commands.map((_, k) => {
    const [wall, cpu, megabytes] = ['wall', 'cpu', 'megabytes'].map((name) => median(runs.map((run) => run[k][name])));
    return { wall, cpu, megabytes, outputs: runs.map((run) => run[k].output) };
  });
}
