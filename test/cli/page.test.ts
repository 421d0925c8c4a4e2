import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

test('the page is one small file, with nlopt-js unchanged and the notices of what it holds', () => {
  expect(pairfit(['page'], { cwd: folder }).status).toBe(0);
  const bytes = readFileSync(join(folder, 'pairfit.html'));
  expect(bytes.length).toBeLessThan(12e6);
  const nlopt = readFileSync(createRequire(import.meta.url).resolve('nlopt-js'), 'utf8');
  const wanted = [`id="nlopt">${nlopt}</script>`, 'GNU LESSER GENERAL PUBLIC LICENSE', 'The HDF Group', '\nvega-lite '];
  expect(wanted.map((text) => bytes.includes(text))).toEqual(wanted.map(() => true));
});
