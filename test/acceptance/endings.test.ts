/** Signals, full disks, closed pipes and crashes: one line, and no partial file. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test, vi } from 'vitest';
import { COMMAND, scratchFolder } from '../support/places.js';

const root = scratchFolder();
const PAIRFIT = `'${process.execPath}' '${COMMAND}'`;
const CAP = 'ulimit -c 0; ulimit -v 4000000;';
const SMALL = 'simulate --particles 20';

function shell(line) {
  const cwd = mkdtempSync(join(root, 'run-'));
  return { cwd, ...spawnSync('bash', ['-c', line], { cwd, encoding: 'utf8' }) };
}

function expectOneLine(stderr, pattern) {
  expect(stderr.match(/^pairfit: .*/gm), stderr).toEqual([expect.stringMatching(pattern)]);
  expect(stderr.trimEnd().split('\n').at(-1)).toMatch(/^pairfit: /);
  expect(stderr).not.toMatch(/^\s+at .*:\d+|FATAL|Fatal/m);
}

/** An endless simulation, once it has begun to write. */
async function writing(limit) {
  const cwd = mkdtempSync(join(root, 'run-'));
  const line = `${limit} exec ${PAIRFIT} ${SMALL} --frames 1000000 --output new/a.csv`;
  const run = spawn('bash', ['-c', line], { cwd, detached: true });
  const ended = Promise.all([once(run, 'close'), text(run.stderr)]);
  await vi.waitUntil(() => existsSync(join(cwd, 'new')) && readdirSync(join(cwd, 'new')).length > 0, 60_000);
  return { cwd, run, ended };
}

describe.skipIf(process.platform !== 'linux')('the command ends in one line', () => {
  test.each([
    ['SIGTERM', '', 'process', [null, 'SIGTERM']],
    ['SIGHUP', '', 'process', [null, 'SIGHUP']],
    ['SIGINT', '', 'process', [130, null]],
    ['SIGTERM', CAP, 'group', [null, 'SIGTERM']],
    ['SIGINT', CAP, 'process', [130, null]],
    ['SIGINT', CAP, 'group', [130, null]],
  ])('on %s, after "%s", to its %s', async (signal, limit, whom, end) => {
    const { cwd, run, ended } = await writing(limit);
    process.kill(whom === 'group' ? -run.pid : run.pid, signal);
    const [outcome, stderr] = await ended;
    expectOneLine(stderr, /stopped/);
    expect([outcome, readdirSync(cwd)]).toEqual([end, []]);
  });

  test('if the kernel kills it under a limit on memory', async () => {
    const { cwd, run, ended } = await writing(CAP);
    const worker = Number(readFileSync(`/proc/${run.pid}/task/${run.pid}/children`, 'utf8'));
    expect(worker).toBeGreaterThan(1);
    process.kill(worker, 'SIGKILL');
    const [outcome, stderr] = await ended;
    expectOneLine(stderr, /too little memory/);
    expect([outcome, readdirSync(cwd)]).toEqual([[2, null], []]);
  });

  test.each([
    [`${PAIRFIT} --help > /dev/full`, /standard output: the disk is full/],
    [`${PAIRFIT} ${SMALL} --frames 3 > /dev/full`, /standard output: the disk is full/],
    [`${PAIRFIT} page --output /dev/full`, /the disk is full/],
    // The page is one write, of which only the start fits.
    [`ulimit -f 8; ${PAIRFIT} page --output - > ../cut.html`, /standard output.*ulimit -f/],
    [`ulimit -f 8; ${PAIRFIT} page --output new/page.html`, /page\.html.*ulimit -f/],
    [`ulimit -c 0; NODE_OPTIONS=--max-old-space-size=8 ${PAIRFIT} demo --frames 20 --out new`, /too little memory/],
  ])('where there is no room (%#)', (line, pattern) => {
    const { cwd, status, stderr } = shell(line);
    expectOneLine(stderr, pattern);
    expect([status, readdirSync(cwd)]).toEqual([2, []]);
  });

  test('on a closed pipe, which is no error', () => {
    const { status, stderr } = shell(`set -o pipefail; ${PAIRFIT} ${SMALL} --frames 1000000 | head -1`);
    expectOneLine(stderr, /closed the pipe/);
    expect(status).toBe(0);
  });

  test.each([
    'Math.exp = () => null.x;',
    'Math.exp = () => { throw "a bare string"; };',
    'process.stderr.write = ((write) => (...text) => { process.stderr.write = write; Promise.reject(new Error("late")); return write.apply(process.stderr, text); })(process.stderr.write);',
  ])('on a fault of its own (%#)', (fault) => {
    writeFileSync(join(root, 'fault.cjs'), fault);
    const { cwd, status, stderr } = shell(`NODE_OPTIONS='-r ../fault.cjs' ${PAIRFIT} ${SMALL} --output a.csv`);
    expectOneLine(stderr, /fault of pairfit/);
    expect([status, readdirSync(cwd)]).toEqual([1, []]);
  });
});

describe.skipIf(process.platform !== 'linux')('the streams of the shell', () => {
  test('a full stderr does not stop the work', () => {
    const { cwd, status } = shell(`${PAIRFIT} ${SMALL} --frames 3 --output a.csv 2> /dev/full`);
    expect([status, readdirSync(cwd)]).toEqual([0, ['a.csv']]);
  });

  test('/dev/stdout adds to a log, and does not replace it', () => {
    const { cwd } = shell(`echo first > log; ${PAIRFIT} page --output /dev/stdout >> log`);
    expect(readFileSync(join(cwd, 'log'), 'utf8').slice(0, 20)).toMatch(/^first\n<!doctype/i);
  });

  test('an open descriptor can be read under a limit', () => {
    const { stdout, stderr } = shell(
      `${PAIRFIT} ${SMALL} --frames 3 > a.csv; ${CAP} ${PAIRFIT} inspect /dev/fd/3 --json 3< a.csv`,
    );
    expect(JSON.parse(stdout).data.frames, stderr).toBe(3);
  });
});
