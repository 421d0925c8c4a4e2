import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { COMMAND, hasProgram, pairfit, scratchFolder } from '../support/places.js';
import { inTerminal } from '../support/tmux.js';

const folder = scratchFolder();
const inFolder = (args) => pairfit(args, { cwd: folder });
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
const FIT = ['fit', 'positions.csv', '--pixel-size', 0.212, '--model', 'screened-coulomb', '--diameter', 1.58];
let saved = { status: 0, stdout: '', stderr: '' };

beforeAll(() => {
  inFolder(['simulate', '--preset', 'repulsive', '--frames', 60, '--pixel-size', 0.212, '--output', 'positions.csv']);
  saved = inFolder([...FIT, '--json', '--out', 'out']);
});

test('--json prints the result and nothing else, and --out saves it with its table and report', () => {
  expect([saved.status, saved.stdout]).toEqual([0, read('out', 'result.json')]);
  const { parameters, potential } = JSON.parse(saved.stdout);
  expect(Math.abs(parameters.screeningLength.value - 0.2084)).toBeLessThan(4 * parameters.screeningLength.error);
  const rows = read('out', 'potential.csv').trim().split('\n');
  expect(rows).toHaveLength(1 + potential.r.length);
  expect(rows.slice(0, 2)).toEqual([
    'r,u,error,force',
    ['r', 'u', 'error', 'force'].map((name) => potential[name][0]).join(),
  ]);
  expect(read('out', 'report.html')).toContain(`pairfit ${FIT.join(' ')}`);
  expect(read('out', 'closures.svg')).toContain('>HNC<');
  expect(readdirSync(join(folder, 'out'))).toEqual(expect.arrayContaining(['pair-correlation.svg', 'window.svg']));
});

test('a pipe gets a plain summary, and loads nothing that draws', () => {
  const hooks =
    'export const resolve = (name, context, next) => (/^(ink|react|vega|zod)/.test(name) ? null : next(name));';
  writeFileSync(join(folder, 'hooks.mjs'), hooks);
  writeFileSync(join(folder, 'light.mjs'), "(await import('node:module')).register('./hooks.mjs', import.meta.url);");
  const env = { ...process.env, FORCE_COLOR: '1', NODE_OPTIONS: '--import ./light.mjs' };
  const { status, stdout, stderr } = pairfit(FIT, { cwd: folder, env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^κ⁻¹ +2\d\d(\.\d)? ± [\d.]+ nm \(screening length\)$.*^Verdict/ms);
  expect(stdout + stderr).not.toContain('\x1b');
});

test('--compare gives each model a verdict, and a result that can be exported', () => {
  const { stdout } = inFolder(['fit', 'positions.csv', '--pixel-size', 0.212, '--compare', '--out', 'compared']);
  expect(stdout).toMatch(/spline.*Verdict.*screened Coulomb.*Verdict.*polynomial.*u\(.*Verdict/s);
  expect(read('compared', 'potential.svg')).toMatch(/>spline<.*>screened Coulomb<.*>polynomial</s);
  expect(inFolder(['export', 'compared/polynomial.json']).stdout).toContain('Model: polynomial');
});

test('a run that fails or is interrupted leaves the earlier files', async () => {
  const contents = () => readdirSync(join(folder, 'out')).map((name) => read('out', name));
  const before = contents();
  expect(inFolder([...FIT, '--cutoff', 500, '--out', 'out']).status).toBe(2);
  const run = spawn(process.execPath, [COMMAND, 'fit', '-', '--out', 'out'], { cwd: folder });
  // More than a pipe holds, so the write ends only once the command is reading. It then waits for the rest.
  await new Promise((written) => run.stdin.write(read('positions.csv'), written));
  run.kill('SIGINT');
  expect(await once(run, 'exit')).toEqual([130, null]);
  expect(contents()).toEqual(before);
});

test.skipIf(!hasProgram('tmux'))(
  'under the dashboard, standard input reaches the worker and gives the same fit',
  async () => {
    const command = `'${process.execPath}' '${COMMAND}' ${FIT.with(1, '-').join(' ')} --out live < positions.csv`;
    const screen = await inTerminal(folder, command, [160, 50]).waitFor(/exit 0, restored/);
    for (const part of ['u(r)/kT, magnified', 'Loss', 'against 1', 'x against y', 'Verdict'])
      expect(screen).toContain(part);
    expect(read('live', 'potential.csv')).toBe(read('out', 'potential.csv'));
  },
);

test.skipIf(!hasProgram('tmux'))('long warnings do not push the answer off a small screen', async () => {
  inFolder(['simulate', '--frames', 60, '--dimers', 5, '--stuck', 1, '--output', 'flawed.csv']);
  const command = `'${process.execPath}' '${COMMAND}' fit flawed.csv --model screened-coulomb`;
  const { waitFor, screen } = inTerminal(folder, command, [80, 24]);
  expect(await waitFor(/exit 0, restored/)).toMatch(/iteration.*κ⁻¹.*Verdict.*Scroll up .*close-pairs/s);
  expect(screen('-S', '-')).toContain('Warning (close-pairs)');
});
