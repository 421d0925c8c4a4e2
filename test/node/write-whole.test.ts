import { execFileSync } from 'node:child_process';
import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeWhole } from '../../src/node/write-whole.js';
import { hasProgram, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);

test('a folder in the place of one file leaves the others as they were', async () => {
  writeFileSync(at('first'), 'old');
  mkdirSync(at('second'));
  await expect(writeWhole({ [at('first')]: 'new', [at('second')]: 'new' })).rejects.toThrow(/second.*folder/);
  expect(readFileSync(at('first'), 'utf8')).toBe('old');
});

test('a link stays a link, and its target is written', async () => {
  writeFileSync(at('target'), 'old');
  symlinkSync(at('target'), at('link'));
  await writeWhole({ [at('link')]: 'new' });
  expect(lstatSync(at('link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(at('target'), 'utf8')).toBe('new');
});

test.skipIf(!hasProgram('mkfifo'))('a named pipe is written to, and not replaced', async () => {
  execFileSync('mkfifo', [at('pipe')]);
  const [text] = await Promise.all([readFile(at('pipe'), 'utf8'), writeWhole({ [at('pipe')]: 'new' })]);
  expect([text, lstatSync(at('pipe')).isFIFO()]).toEqual(['new', true]);
});
