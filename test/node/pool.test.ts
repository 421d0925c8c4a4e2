import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openPool } from '../../src/node/pool.js';
import { scratchFolder } from '../support/places.js';

const folder = scratchFolder();

function poolOf(name, text) {
  const path = join(folder, `${name}.mjs`);
  writeFileSync(path, text);
  return openPool(pathToFileURL(path), 2);
}

test.each([
  ['throws as it loads', 'throw new Error("broken");'],
  ['exits as it loads', 'process.exit(3);'],
  ['exits in a job', 'export default () => process.exit(3);'],
])('a thread that %s fails its jobs, and not the process', async (name, text) => {
  const pool = poolOf(name, text);
  const outcomes = await Promise.allSettled([pool.run({}), pool.run({}), pool.run({})]);
  for (const { reason } of outcomes) expect(reason.message).toMatch(/worker thread.*--threads 1/);
  await expect(pool.run({})).rejects.toThrow(/worker thread/);
  await pool.destroy();
});

test("a job's own error is passed on, and the pool goes on working", async () => {
  const pool = poolOf('sound', 'export default ({ n }) => { if (!n) throw new Error("no n"); return 2 * n; };');
  await expect(pool.run({})).rejects.toThrow('no n');
  expect(await Promise.all([1, 2, 3].map((n) => pool.run({ n })))).toEqual([2, 4, 6]);
  await pool.destroy();
});
