/** The page, opened from disk in Chromium with no network. */

import { execFileSync, execSync } from 'node:child_process';
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { MODEL_NAMES } from '../../src/analyses/fit/models.js';
import { CHROMIUM, choose, download, launchChromium, openPage, press, settled } from '../support/chromium.js';
import { COMMAND, hasPython, PYTHON, pairfit, ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const at = (...names) => join(folder, ...names);
const command = (...args) => pairfit(args, { cwd: folder });

function save(name, content) {
  writeFileSync(at(name), content);
  return at(name);
}

describe.skipIf(!CHROMIUM)('the page', () => {
  let [browser, page, incidents, rows] = [];

  const control = (label) => page.getByLabel(label, { exact: true });
  const facts = () => page.innerText('#facts');
  const error = () => page.getByRole('alert').innerText();

  async function set(label, value) {
    await control(label).fill(value);
    await control(label).blur();
    await settled(page);
  }

  /** Fits, runs the command line that the page gives for that, and compares what the two offer. */
  async function fitAsTheCommand() {
    await press(page, 'Fit');
    const result = JSON.parse(await download(page, 'result.json'));
    const script = `pairfit() { "${process.execPath}" "${COMMAND}" "$@"; }\n${await page.textContent('#command')}`;
    execSync(script, { cwd: folder, stdio: 'pipe' });
    const expected = JSON.parse(readFileSync(at('fitted/result.json'), 'utf8'));
    expect(result.potential.u).toEqual(expected.potential.u.map((u) => expect.closeTo(u, 6)));
    expect([result.data, result.warnings]).toEqual([expected.data, expected.warnings]);
    expect(await page.getByText(/^Verdict:/).innerText()).toContain(`Verdict: ${expected.verdict.status}`);
    return result;
  }

  async function drag(from, to) {
    await page.locator('#picture').scrollIntoViewIfNeeded();
    const { x, y, width, height } = await page.locator('#picture').boundingBox();
    await page.mouse.move(x + from * width, y + from * height);
    await page.mouse.down();
    await page.mouse.move(x + to * width, y + to * height, { steps: 3 });
    await page.mouse.up();
    await settled(page);
  }

  beforeAll(async () => {
    command('page');
    command('simulate', '--frames', 100, '--pixel-size', 0.212, '--output', 'tracks.csv');
    rows = readFileSync(at('tracks.csv'), 'utf8').trim().split('\n').slice(1);
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    ({ page, incidents } = await openPage(browser, at('pairfit.html')));
  });
  afterEach(async () => {
    await page.close();
    expect(incidents).toEqual([]);
  });

  test('fits its simulated example from the keyboard, and hands over the files of the command', async () => {
    for (let tabs = 0; tabs < 3; tabs++) await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.getByText('Simulated data').waitFor();
    await page.getByText('No defects were found.').waitFor();
    expect(await control('Model').evaluate(({ options }) => [...options].map(({ value }) => value))).toEqual(
      MODEL_NAMES,
    );
    await control('Model').selectOption('screened-coulomb');
    await control('Diameter').press('Enter');
    await page.getByText(/^Verdict:/).waitFor();

    const { screeningLength } = (await fitAsTheCommand()).parameters;
    expect(Math.abs(screeningLength.value - 0.2084)).toBeLessThan(4 * screeningLength.error);
    const saved = save('from-page.json', await download(page, 'result.json'));
    const numbersIn = (table) =>
      table
        .split(/^N .*$/m)[1]
        .trim()
        .split(/\s+/)
        .map(Number);
    const [table, exported] = [await download(page, 'LAMMPS table'), command('export', saved).stdout].map(numbersIn);
    // The rows are placed by the curve's bends, so the last digit of an exponential moves them a little.
    expect(exported.filter((value, i) => !(Math.abs(table[i] - value) < 1e-3 * (1 + Math.abs(value))))).toEqual([]);
    expect(table).toHaveLength(8000);
    expect(await download(page, 'potential.csv')).toMatch(/^r,u,error,force\n(.+\n){200}/);
    expect(await download(page, 'report.html')).toMatch(/simulated-example\.csv[\s\S]*<svg/);

    await choose(page, at('tracks.csv'));
    expect([await control('Pixel size').inputValue(), await page.getByText('Simulated data').isVisible()]).toEqual([
      '',
      false,
    ]);
  });

  test('fits a CSV with a dragged window and region, and folded settings', async () => {
    await choose(page, at('tracks.csv'));
    await control('Frame').fill('42');
    const inFrame = rows.filter((row) => row.startsWith('42,')).length;
    expect(await page.innerText('#frame-text')).toBe(`42, with ${inFrame} particles`);
    await drag(0.2, 0.85);
    await control('exclude a region').check();
    await drag(0.4, 0.5);
    await set('Pixel size', '212nm');
    await page.getByText('More settings').click();
    await set('Seed', '7');
    await set('Noise', '5nm');
    await control('Repulsive').check();

    const { data, settings, exclusions } = await fitAsTheCommand();
    expect(settings).toMatchObject({ seed: 7, repulsive: true });
    expect(data.window.size[0] / 135.68).toBeCloseTo(0.74, 1);
    expect(exclusions.regions).toHaveLength(1);
    await set('Seed', '8');
    expect(await page.getByText('The settings have changed').isVisible()).toBe(true);
  });

  test.skipIf(!hasPython('h5py', 'pandas'))('offers the data sets of an HDF5 file', async () => {
    const write = `import h5py, pandas
table = pandas.read_csv("tracks.csv")[["frame", "x", "y"]].to_records(index=False)
with h5py.File("tracks.h5", "w") as file: file["whole"], file["start"] = table, table[table["frame"] < 60]`;
    execFileSync(PYTHON, ['-c', write], { cwd: folder });
    await choose(page, at('tracks.h5'));
    expect(await facts()).toMatch(/HDF5[\s\S]*Frames\s+100/);
    await control('Data set').selectOption('start');
    await settled(page);
    expect((await fitAsTheCommand()).data.frames).toBe(60);
  });

  test("reads a folder's worth of frames: chosen, dropped, or as files", async () => {
    mkdirSync(at('my frames'));
    const paths = Array.from({ length: 100 }, (_, frame) => {
      const own = rows.filter((row) => row.startsWith(`${frame},`)).map((row) => row.split(',').slice(2));
      return save(`my frames/frame${frame}.csv`, `x,y\n${own.join('\n')}\n`);
    });
    save('my frames/notes.txt', 'The lamp flickered.');
    await choose(page, at('my frames'), '#folder');
    const { data, warnings } = await fitAsTheCommand();
    expect([data.frames, data.source.files[10], warnings[0].code]).toEqual([
      100,
      'my frames/frame10.csv',
      'files-skipped',
    ]);

    await choose(page, paths.toReversed());
    expect(await facts()).toContain('100, from frame0.csv to frame99.csv');

    const devtools = await page.context().newCDPSession(page);
    const dropped = { x: 600, y: 300, data: { items: [], files: [at('my frames')], dragOperationsMask: 1 } };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await devtools.send('Input.dispatchDragEvent', { type, ...dropped });
    await page.getByText('100, from my frames/frame0.csv to my frames/frame99.csv').waitFor();
  });

  test('refuses bad input in the words of the command, and recovers', async () => {
    for (const [name, content] of [
      ['empty.csv', ''],
      ['image.png', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0', 'latin1')],
    ]) {
      await choose(page, save(name, content));
      expect(`pairfit: ${await error()}\n`).toBe(command('fit', name).stderr);
    }
    await choose(page, at('tracks.csv'));
    expect(await page.getByRole('alert').count()).toBe(0);
    await set('Diameter', 'big');
    await press(page, 'Fit');
    expect(await error()).toMatch(/^Diameter: "big" is not a length/);

    await set('Diameter', '');
    await page.getByText('More settings').click();
    await set('Cutoff', '9999');
    await page.getByText('More settings').click();
    await press(page, 'Fit');
    await page.getByRole('alert').getByRole('link', { name: 'Cutoff' }).click();
    expect(await page.evaluate(() => document.activeElement.name)).toBe('cutoff');
  });

  test('refuses what is too large for a tab, by its bytes or its positions', async () => {
    truncateSync(save('huge.csv', 'x,y\n'), 1.5e9);
    await choose(page, at('huge.csv'));
    expect(await error()).toMatch(/1\.5 GB, huge\.csv is too large.*pairfit fit/);
    await choose(
      page,
      save('many.csv.gz', gzipSync(`frame,particle,x,y\n${`${rows.join('\n')}\n`.repeat(240)}`, { level: 1 })),
    );
    expect(await error()).toMatch(/10,000,000 positions, many\.csv\.gz is too large.*pairfit fit/);
  });

  test('offers columns whose names are markup, and keeps them as text', async () => {
    const names = ['<script>window.ran=1</script>', '<img src=a onerror=window.ran=1>'];
    await choose(page, save('<b>bold.csv', `frame,particle,${names}\n${rows.join('\n')}\n`));
    expect(await error()).toMatch(/^<b>bold\.csv has no columns for x and y.*<script>.* as in Columns x=2/);
    for (const [axis, label] of names.entries()) {
      await control('xy'[axis]).selectOption({ label });
      await settled(page);
    }
    expect(await facts()).toContain(`x = ${names[0]}, y = ${names[1]}`);
    await fitAsTheCommand();
    expect(await page.locator('#report').getByText(names[0]).count()).toBe(1);
    expect(await page.locator('main').locator('script, img, b').count()).toBe(0);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });

  test('draws the search, can be stopped in mid-fit, and fits again', async () => {
    command('simulate', '--frames', 1200, '--output', 'long.csv');
    await choose(page, at('long.csv'));
    await page.getByText('More settings').click();
    await set('Moves', '200');
    await page.getByRole('button', { name: 'Fit', exact: true }).click();
    await page.locator('#live svg').first().waitFor();
    await press(page, 'Stop');
    expect(await page.getByRole('status').innerText()).toBe('Stopped. The result is the best so far.');
    expect(JSON.parse(await download(page, 'result.json')).finished).toBe(false);

    await set('Moves', '');
    await press(page, 'Fit');
    expect(JSON.parse(await download(page, 'result.json')).finished).toBe(true);
  });

  test('undoes overlap from a chosen table as the command does, until the file is removed', async () => {
    await choose(page, at('tracks.csv'));
    await page.getByText('More settings').click();
    await control('Overlap').setInputFiles(save('overlap.csv', 'apparent,true\n8.3,8\n14,14\n'));
    expect((await fitAsTheCommand()).settings.overlap).toEqual({ apparent: [8.3, 14], true: [8, 14] });
    await press(page, 'Remove the file');
    await press(page, 'Fit');
    expect(JSON.parse(await download(page, 'result.json')).settings).not.toHaveProperty('overlap');
  });

  test('takes its settings from a saved result, says that they were kept, and marks stuck particles', async () => {
    command('simulate', '--frames', 100, '--pixel-size', 0.212, '--stuck', 1, '--output', 'stuck.csv');
    command('fit', 'stuck.csv', '--pixel-size', 0.212, '--model', 'dipolar', '--out', 'dipolar');
    await choose(page, at('dipolar/result.json'));
    expect(await page.locator('#report .inconsistent').innerText()).toContain('Next, fit with Model spline');
    expect(await page.innerText('#doubts')).toBe('');
    await choose(page, at('stuck.csv'));
    expect(await page.innerText('#kept')).toContain('Pixel size 0.212, Model dipolar.');
    await page.getByText('Stuck particles are ringed').waitFor();
    await page.getByText('More settings').click();
    expect(await page.innerText('#hint-overlap')).toContain('apparent (px),true (px)');
  });

  test('shows saved results, of this release and the first, and refuses a damaged one', async () => {
    for (const name of ['spline', 'screened-coulomb', 'polynomial', 'check']) {
      const text = gunzipSync(readFileSync(join(ROOT, `test/release/fixtures/${name}.json.gz`))).toString();
      await choose(page, save(`${name}.json`, text));
      expect(await page.getByText(/^Verdict:/).innerText()).toContain(JSON.parse(text).verdict.status);
      expect(JSON.parse(await download(page, 'result.json'))).toEqual(JSON.parse(text));
    }
    command('fit', 'tracks.csv', '--out', 'saved');
    await choose(page, at('saved'), '#folder');
    expect(await page.getByRole('heading', { name: 'Pair potential: spline' }).count()).toBe(1);

    const { sumRule: _, ...lacking } = JSON.parse(readFileSync(at('saved/result.json'), 'utf8'));
    await choose(page, save('lacking.json', JSON.stringify(lacking)));
    expect(await error()).toMatch(/^lacking\.json lacks fields/);
    await choose(page, save('cut.json', '{"schemaVersion": 1,'));
    expect(await error()).toMatch(/^cut\.json is damaged/);
  });
});
