/** The page, opened from disk in Chromium with no network. */

import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { MODEL_NAMES } from '../../src/analyses/fit/models.js';
import { CHROMIUM, choose, download, press, settled } from '../support/chromium.js';
import { usePage } from '../support/page.js';
import { hasPython, PYTHON, ROOT } from '../support/places.js';

describe.skipIf(!CHROMIUM)('the page', () => {
  const user = usePage({ inspects: true });
  const { at, command, control, draw, fitAsTheCommand, folder, save, set } = user;
  let [page, rows] = [];

  const facts = () => page.innerText('#facts');
  const error = () => page.getByRole('alert').innerText();

  beforeAll(() => {
    command('simulate', '--frames', 100, '--pixel-size', 0.212, '--output', 'tracks.csv');
    rows = readFileSync(at('tracks.csv'), 'utf8').trim().split('\n').slice(1);
  });
  beforeEach(() => {
    ({ page } = user);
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
    await draw('window', [0.25, 0.2], [0.85, 0.8]);
    await draw('region', [0.4, 0.4], [0.5, 0.5]);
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

    await user.open('my frames');
    expect(await facts()).toContain('100, from my frames/frame0.csv to my frames/frame99.csv');
  });

  test('refuses bad input in the words of the command, and recovers', async () => {
    for (const [name, content] of [
      ['empty.csv', ''],
      ['tracks.xml', '<?xml version="1.0"?><spots/>'],
    ]) {
      await choose(page, save(name, content));
      expect(`pairfit: ${await error()}\n`).toBe(command('fit', name).stderr);
    }
    await choose(page, at('tracks.csv'));
    expect(await page.getByRole('alert').count()).toBe(0);
    await page.locator('#facts').getByRole('link', { name: 'Window' }).click();
    expect(await user.focused()).toBe('setting-window');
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
      await control(`Column of ${'xy'[axis]}`).selectOption({ label });
      await settled(page);
    }
    expect(await facts()).toContain(`x = ${names[0]}, y = ${names[1]}`);
    await fitAsTheCommand();
    expect(await page.locator('#report').getByText(names[0]).count()).toBe(1);
    expect(await page.locator('main').locator('script, img, b').count()).toBe(0);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });

  test('undoes overlap from a chosen table as the command does, until the file is removed', async () => {
    await choose(page, at('tracks.csv'));
    await page.getByText('More settings').click();
    await control('Overlap').setInputFiles(save('overlap.csv', 'apparent,true\n8.3,8\n14,14\n'));
    expect((await fitAsTheCommand()).settings.overlap).toEqual({ apparent: [8.3, 14], true: [8, 14] });
    await press(page, 'Remove the overlap table');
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
    await page.getByText('Stuck particles are ringed').waitFor();
    await choose(page, at('tracks.csv'));
    expect(await page.innerText('#kept')).toContain('Pixel size 0.212, Model dipolar.');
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
