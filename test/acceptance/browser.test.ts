/** The readers run in a browser as they are. */

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';
import { csv, dump, gdf, gsd, mat, npy, snapshots, xyz } from '../formats/samples.js';
import { dcd, gro } from '../formats/trajectory-samples.js';
import { hasPython, PYTHON, ROOT, scratchFolder } from '../support/places.js';

const CHROMIUM = ['/usr/bin/chromium', '/usr/bin/chromium-browser'].find(existsSync);
const folder = scratchFolder();

async function countPositions(input: HTMLInputElement) {
  const counts = {};
  for (const file of input.files) {
    const chunks = async function* () {
      yield* file.stream();
    };
    const source = { name: file.name, size: file.size, chunks };
    counts[file.name] = await globalThis.readers.readSources([source]).then(({ offsets }) => offsets.at(-1), String);
  }
  return counts;
}

test.skipIf(!CHROMIUM)('Chromium reads the files that are given to a page', async () => {
  const data = snapshots(11);
  const files = join(folder, 'files');
  mkdirSync(files);
  for (const write of [csv, dump, xyz, gdf, gsd, mat, npy, dcd, gro])
    writeFileSync(join(files, write.name), write(data));
  writeFileSync(join(files, 'cut.gz'), gzipSync(dump([...data, data[0]]).slice(0, -99)).subarray(0, -9));
  if (hasPython('pandas', 'scipy.io', 'tables', 'h5py', 'openpyxl')) {
    execFileSync(PYTHON, ['-W', 'ignore', join(ROOT, 'test/formats/write-formats.py'), join(files, 'csv'), files]);
  }
  const bundle = await rolldown({
    input: join(ROOT, 'dist/src/formats/read-sources.js'),
    platform: 'browser',
    logLevel: 'silent',
  });
  const { output } = await bundle.generate({ format: 'iife', name: 'readers', codeSplitting: false });

  const browser = await (await import('playwright-core')).chromium.launch({ executablePath: CHROMIUM });
  try {
    const page = await browser.newPage({ offline: true });
    await page.setContent('<input type="file" multiple>');
    await page.addScriptTag({ content: output[0].code });
    const names = readdirSync(files);
    await page.setInputFiles(
      'input',
      names.map((name) => join(files, name)),
    );
    expect(await page.$eval('input', countPositions)).toEqual(Object.fromEntries(names.map((name) => [name, 330])));
  } finally {
    await browser.close();
  }
});
