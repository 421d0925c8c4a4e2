import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** Runs LAMMPS in a folder, on a periodic square with the potential of `pair.table` there. */
export function runWithTable(folder, side, commands) {
  const input = `units lj
    dimension 2
    region box block 0 ${side} 0 ${side} -0.1 0.1
    create_box 1 box
    mass 1 1
    pair_style table spline 2000
    pair_coeff * * pair.table PAIRFIT
    ${commands}\n`;
  const run = spawnSync('lmp', ['-log', 'none'], { cwd: folder, input, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stdout + run.stderr);
}

/** The rows of r, energy and force that LAMMPS computes from the table, at `count` even distances. */
export function energiesInLammps(folder, from, to, count) {
  rmSync(join(folder, 'written.txt'), { force: true });
  runWithTable(folder, 50, `pair_write 1 1 ${count} r ${from} ${to} written.txt WRITTEN`);
  const lines = readFileSync(join(folder, 'written.txt'), 'utf8').trim().split('\n');
  return lines.slice(-count).map((line) => line.trim().split(/\s+/).slice(1).map(Number));
}
