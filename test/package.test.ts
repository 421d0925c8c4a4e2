import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../src/index.js';
import { pairfit, ROOT } from './support/places.js';

test("the command reports the package's version", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(pairfit(['--version']).stdout.trim()).toBe(version);
});

test('the library exports what its page lists, and nothing else', () => {
  const rows = readFileSync(join(ROOT, 'docs/library.md'), 'utf8').split('\n## ')[0].split('\n');
  const listed = rows.flatMap((row) => [...(row.split('|')[1] ?? '').matchAll(/`(\w+)/g)].map(([, name]) => name));
  expect(Object.keys(library).sort()).toEqual(listed.sort());
});
