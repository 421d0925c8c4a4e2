import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** Runs LAMMPS in a folder, on a periodic square with the potential of `pair.table` there, as that prescribes. */
export function runWithTable(folder, side, commands) {
  const style = /pair_style .*/.exec(readFileSync(join(folder, 'pair.table'), 'utf8'))[0];
  const input = `units lj
    dimension 2
    region box block 0 ${side} 0 ${side} -0.1 0.1
    create_box 1 box
    mass 1 1
    ${style}
    pair_coeff * * pair.table PAIRFIT
    ${commands}\n`;
  const run = spawnSync('lmp', ['-log', 'none'], { cwd: folder, input, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stdout + run.stderr);
  return run.stdout;
}

/** The rows of r, energy and force that LAMMPS computes from the table, at `count` even distances between each two `ends`. */
export function energiesInLammps(folder, ends, count) {
  rmSync(join(folder, 'written.txt'), { force: true });
  const commands = ends.slice(1).map((to, i) => `pair_write 1 1 ${count} r ${ends[i]} ${to} written.txt WRITTEN`);
  runWithTable(folder, 50, commands.join('\n'));
  const lines = readFileSync(join(folder, 'written.txt'), 'utf8').match(/^\d.*/gm);
  return lines.map((line) => line.trim().split(/\s+/).slice(1).map(Number));
}
