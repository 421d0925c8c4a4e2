/** The package's browser entry, bundled as a user would bundle it. */

import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as inNode from '../../src/index.js';
import { csv, dump, gdf, gsd, mat, npy, snapshots, xyz } from '../formats/samples.js';
import { dcd, gro } from '../formats/trajectory-samples.js';
import { CHROMIUM, launchChromium } from '../support/chromium.js';
import { hasPython, PYTHON, pairfit, ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

describe.skipIf(!CHROMIUM)('the library in Chromium', () => {
  let [browser, page] = [];
  const complaints = [];

  beforeAll(async () => {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/pairfit'), 'junction');
    writeFileSync(join(folder, 'use.js'), "export * from 'pairfit';");
    const bundle = await rolldown({
      input: join(folder, 'use.js'),
      platform: 'browser',
      onLog: (_, { code, message }) => code === 'UNRESOLVED_IMPORT' && complaints.push(message),
    });
    const { output } = await bundle.generate({ format: 'iife', name: 'library', codeSplitting: false });
    browser = await launchChromium();
    page = await browser.newPage({ offline: true });
    await page.setContent('<input type="file" multiple>');
    await page.addScriptTag({ content: output[0].code });
  });
  afterAll(() => browser?.close());

  test('it bundles with no module of Node, and exports the same names', async () => {
    expect(complaints).toEqual([]);
    expect(await page.evaluate(() => Object.keys(library).sort())).toEqual(Object.keys(inNode).sort());
  });

  test('it reads every format', async () => {
    const data = snapshots(11);
    const files = join(folder, 'files');
    mkdirSync(files);
    for (const write of [csv, dump, xyz, gdf, gsd, mat, npy, dcd, gro])
      writeFileSync(join(files, write.name), write(data));
    writeFileSync(join(files, 'cut.gz'), gzipSync(dump([...data, data[0]]).slice(0, -99)).subarray(0, -9));
    if (hasPython('pandas', 'scipy.io', 'tables', 'h5py', 'openpyxl')) {
      execFileSync(PYTHON, ['-W', 'ignore', join(ROOT, 'test/formats/write-formats.py'), join(files, 'csv'), files]);
    }
    const names = readdirSync(files);
    await page.setInputFiles(
      'input',
      names.map((name) => join(files, name)),
    );
    const counts = await page.$eval('input', async ({ files }) => {
      const found = {};
      for (const file of files)
        found[file.name] = await library.readFrames(file).then(({ offsets }) => offsets.at(-1), String);
      return found;
    });
    expect(counts).toEqual(Object.fromEntries(names.map((name) => [name, 330])));
  });

  test('it fits bytes as the command fits their file', async () => {
    const file = join(folder, 'simulated.csv');
    pairfit(['simulate', '--frames', 60, '--output', file]);
    const expected = JSON.parse(pairfit(['fit', file, '--model', 'screened-coulomb', '--json']).stdout).potential.u;
    const { potential } = await page.evaluate(
      async (text) => {
        const frames = await library.readFrames(new TextEncoder().encode(text));
        const result = await library.fit(frames, { model: 'screened-coulomb' });
        return library.readResult(new Blob([JSON.stringify(result)]));
      },
      readFileSync(file, 'utf8'),
    );
    expect(potential.u).toEqual(expected.map((u) => expect.closeTo(u, 6)));
  });
});
