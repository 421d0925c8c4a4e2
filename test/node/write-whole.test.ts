import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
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

test('a link to a file that is not there yet is followed', async () => {
  symlinkSync('later', at('early'));
  await writeWhole({ [at('early')]: 'new' });
  expect(readFileSync(at('later'), 'utf8')).toBe('new');
});

test('a private file stays private, and a name may be as long as the system allows', async () => {
  const path = at('n'.repeat(250));
  writeFileSync(path, 'old', { mode: 0o600 });
  await writeWhole({ [path]: 'new' });
  expect([readFileSync(path, 'utf8'), lstatSync(path).mode & 0o777]).toEqual(['new', 0o600]);
});

test('a failure removes the folders that were made for it', async () => {
  function* broken() {
    yield 'half';
    throw new Error('no more');
  }
  await expect(writeWhole({ [at('made/deeper/a')]: 'whole', [at('made/b')]: broken() })).rejects.toThrow('no more');
  expect(existsSync(at('made'))).toBe(false);
});
