import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkOutput, deliver } from '../../src/cli/output.js';
import { scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const presenter = (text) => ({ describe: () => 'summary', files: async () => ({ 'report.html': text }) });
const contents = (out) => ['result.json', 'report.html'].map((name) => readFileSync(join(out, name), 'utf8'));

beforeEach(() => {
  for (const stream of [process.stdout, process.stderr]) vi.spyOn(stream, 'write').mockReturnValue(true);
});
afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

test('an unfinished result is saved beside a finished one, not over it', async () => {
  const out = join(folder, 'stopped');
  await deliver({ finished: true }, { out }, presenter('first'));
  const before = contents(out);
  await deliver({ finished: false }, { out }, presenter('second'));
  expect(contents(out)).toEqual(before);
  expect(contents(join(out, 'unfinished'))[1]).toBe('second');
  expect(process.exitCode).toBe(130);
  await deliver({ finished: false }, { out }, presenter('third'));
  expect(['unfinished', 'unfinished-2'].map((name) => contents(join(out, name))[1])).toEqual(['second', 'third']);
});

test('a failure while saving leaves the earlier files, and still prints the result', async () => {
  const out = join(folder, 'failed');
  await deliver({ run: 1 }, { out }, presenter('first'));
  const before = contents(out);
  function* broken() {
    yield 'half';
    throw new Error('no more');
  }
  await expect(deliver({ run: 2 }, { out, json: true }, presenter(broken()))).rejects.toThrow('no more');
  expect(contents(out)).toEqual(before);
  expect(readdirSync(out)).toHaveLength(2);
  expect(JSON.parse(process.stdout.write.mock.lastCall[0])).toEqual({ run: 2 });
});

test('a folder that cannot be made, or that would replace an input, is refused before the work', async () => {
  const out = join(folder, 'inputs');
  const input = join(out, 'potential.csv');
  mkdirSync(out);
  writeFileSync(input, 'r,u');
  await expect(checkOutput({ out: join(input, 'deeper') }, [], {})).rejects.toThrow(/is a file/);
  await expect(checkOutput({ out }, ['potential.csv'], { data: [input] })).rejects.toThrow(/would replace the input/);
  await expect(
    checkOutput({ out: join(out, 'new/deeper') }, ['potential.csv'], { data: [input] }),
  ).resolves.toBeUndefined();
});
