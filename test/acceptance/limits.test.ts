/** Old versions of Node, and limits on virtual memory. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import '../../src/node/platform.js';
import { shortestFeasible } from '../../search/nlopt.js';
import { snapshots } from '../formats/samples.js';
import { h5md } from '../formats/trajectory-samples.js';
import { COMMAND, ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

test.each([
  ['20.18.3', 1],
  ['21.7.0', 1],
  ['22.11.0', 1],
  ['22.12.0', 0],
])('the build checks the version of Node: %s', (version, status) => {
  const script = `Object.defineProperty(process.versions, 'node', { value: '${version}' });
    await import('${pathToFileURL(join(ROOT, 'scripts/node-version.js'))}');`;
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect([run.status, /20\.19.*22\.12/.test(run.stderr)]).toEqual([status, status === 1]);
});

describe.skipIf(process.platform !== 'linux')('with 4 GB of virtual memory', () => {
  const limited = (args, input?) =>
    spawnSync('sh', ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', process.execPath, ...args], {
      encoding: 'utf8',
      input,
    });

  test('the command runs, on standard input too', async () => {
    const { status, stdout, stderr } = limited([COMMAND, 'structure', '-', '--json'], await h5md(snapshots(4, 50, 3)));
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).data.positions).toBe(200);
  });

  test('eight threads are asked for, and those that fit do the work', () => {
    const program = join(folder, 'threads.mjs');
    writeFileSync(
      program,
      `const { framesFromArrays, structure } = await import('${pathToFileURL(join(ROOT, 'dist/src/index.js'))}');
      const column = (at) => Float64Array.from({ length: 2e6 }, (_, i) => at(i));
      const [x, y] = [0.7548776662, 0.5698402910].map((step) => column((i) => 100 * ((0.5 + i * step) % 1)));
      const frames = framesFromArrays({ x, y, frame: column((i) => Math.floor(i / 1000)) });
      console.log((await structure(frames, { threads: 8 })).data.positions);`,
    );
    const { stdout, stderr } = limited(['--disable-wasm-trap-handler', program]);
    expect(stdout, stderr).toBe('2000000\n');
  });

  test('the library names the remedy, which works', () => {
    const program = join(folder, 'program.mjs');
    writeFileSync(
      program,
      `const { simulate } = await import('${pathToFileURL(join(ROOT, 'dist/src/index.js'))}');
      console.log(await simulate({ particles: 50, frames: 1 }).then(({ offsets }) => String(offsets[1]), String));`,
    );
    const [flag] = /(?<=^InputError.*NODE_OPTIONS=)[\w-]+/.exec(limited([program]).stdout);
    expect(limited([flag, program]).stdout).toBe('50\n');
  });
});

test('the constrained search survives the growth of its memory', async () => {
  // Each y[k] must be at least 1. The constraints after the first 160 ask for less.
  const normals = Array.from({ length: 2001 }, (_, i) => Array.from({ length: 160 }, (_, k) => Number(k === i % 160)));
  const y = await shortestFeasible(
    normals,
    normals.map((_, i) => (i < 160 ? -1 : i / 160)),
  );
  expect(Math.max(...y.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-6);
});
