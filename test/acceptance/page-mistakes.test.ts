/** In the page, a mistake costs no work, and nothing outdated is shown as current. */
import { cpSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { CHROMIUM, choose, press, settled } from '../support/chromium.js';
import { usePage } from '../support/page.js';

describe.skipIf(!CHROMIUM)('the page', () => {
  const user = usePage();
  const { at, command, control, drag, drop, enter, save, set, text } = user;
  let [page, rows] = [];

  const value = (label) => control(label).inputValue();
  const numbers = async (label) => (await value(label)).split(/[,;]/).map(Number.parseFloat);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const startFit = async () => {
    await user.hold('fit');
    await button('Fit').click();
    await user.held();
  };

  beforeAll(() => {
    command('simulate', '--frames', 30, '--pixel-size', 0.212, '--output', 'tracks.csv');
    rows = readFileSync(at('tracks.csv'), 'utf8').trim().split('\n').slice(1);
    command('fit', 'tracks.csv', '--pixel-size', 0.212, '--out', 'saved');
  });
  beforeEach(() => {
    ({ page } = user);
  });

  test('keeps the data, the settings and the result through wrong files, a wrong setting and a reload', async () => {
    await drop('tracks.csv', 'saved/result.json');
    const work = async () => [await text('#facts'), await value('Pixel size'), await text('#report h1')];
    const before = await work();
    expect(before).toEqual([expect.stringContaining('tracks.csv'), '0.212', 'Pair potential: spline']);
    const wrong = {
      'letter.txt': 'Dear Anna,\n\nThank you for the samples. We will measure them on 3 June, at 10.\n',
      'paper.pdf': '%PDF-1.4\n1 0 obj\n<< >>\nendobj\n',
      'thesis.docx': zipSync({ 'word/document.xml': new Uint8Array(9) }),
      'cut.json': '{"schemaVersion": 1,',
      'budget.csv': 'month,cost\n1,20.5\n2,31.5\n',
    };
    for (const [name, content] of Object.entries(wrong)) {
      await choose(page, save(name, content));
      expect(await text('#notice')).toContain(name);
      if (!/json|csv/.test(name)) expect(await text('#notice')).toMatch(/is not a file of positions.*CSV/);
      expect([...(await work()), await text('#menus')]).toEqual([...before, '']);
    }

    await enter('Open it anyway, and say how to read it');
    expect(await text('#refusal')).toContain('no columns for x and y');
    expect([await button('Fit').isDisabled(), await text('#why')]).toEqual([true, expect.stringContaining('read')]);
    await page.keyboard.press('Control+z');
    expect([...(await work()), await text('#outdated')]).toEqual([...before, '']);

    await set('Diameter', 'big');
    await press(page, 'Fit');
    expect([await user.focused(), await text('#report h1')]).toEqual(['setting-diameter', before[2]]);
    const asked = page.waitForEvent('dialog').then(async (dialog) => [dialog.type(), await dialog.dismiss()]);
    await page.evaluate(() => void setTimeout(() => location.reload()));
    expect([(await asked)[0], ...(await work())]).toEqual(['beforeunload', ...before]);
  });

  test('keeps typed columns when a menu changes', async () => {
    await choose(page, save('named.csv', `frame,who,left,top\n${rows.join('\n')}\n`));
    for (const typed of ['x=3,y=4', 'frame,_,x,y']) {
      await set('Columns', typed);
      await control('Column of track').selectOption('who');
      await settled(page);
      expect(await text('#facts')).toMatch(/x = left, y = top, frame, track = who/);
    }
  });

  test('draws, moves, resizes, cancels, removes and undoes a window and regions with the mouse', async () => {
    await choose(page, at('tracks.csv'));
    await drag([0.3, 0.3], [0.6, 0.6]);
    const drawn = await numbers('Window');
    await drag([0.6, 0.6], [0.8, 0.75]);
    const grown = await numbers('Window');
    expect(grown.map((bound, i) => Math.sign(bound - drawn[i]))).toEqual([0, 1, -1, 0]);
    await drag([0.5, 0.5], [0.45, 0.5]);
    const moved = await numbers('Window');
    expect(moved[0]).toBeLessThan(grown[0] - 20);
    expect([moved[1] - moved[0], moved[2]]).toEqual([expect.closeTo(grown[1] - grown[0], 0), grown[2]]);
    await drag([0.5, 0.5], [0.6, 0.6], () => page.keyboard.press('Escape'));
    expect(await numbers('Window')).toEqual(moved);

    await control('Drag to exclude a region').check();
    await drag([0.35, 0.35], [0.45, 0.45]);
    await drag([0.55, 0.55], [0.65, 0.65]);
    const both = await value('Exclude region');
    await press(page, 'Remove region 1');
    expect(await value('Exclude region')).toBe(both.split(';')[1]);
    await press(page, 'Undo');
    expect(await value('Exclude region')).toBe(both);
    await press(page, 'Redo');
    await press(page, 'Remove the window');
    expect([await value('Window'), await value('Exclude region')]).toEqual(['', both.split(';')[1]]);
  });

  test('does the same from the keyboard, for a circle too', async () => {
    await choose(page, at('tracks.csv'));
    await enter('Set a window');
    expect(await user.focused()).toMatch(/^Window, x /);
    const drawn = await numbers('Window');
    await page.keyboard.press('Shift+ArrowRight');
    await page.keyboard.press('ArrowUp');
    expect((await numbers('Window')).map((bound, i) => Math.sign(bound - drawn[i]))).toEqual([0, 1, 1, 1]);
    await page.keyboard.press('Delete');
    expect([await value('Window'), await user.focused()]).toEqual(['', 'add-window']);

    await set('Exclude region', 'circle:100,100,40');
    await enter('Exclude a region');
    const circle = page.getByRole('group', { name: /^Region 2/ });
    await circle.focus();
    await page.keyboard.down('ArrowLeft');
    await page.keyboard.press('Escape');
    await page.keyboard.up('ArrowLeft');
    expect(await value('Exclude region')).toContain('circle:100,100,40');
    await page.keyboard.press('ArrowLeft');
    expect(await value('Exclude region')).toMatch(/;circle:9\d(\.\d+)?px,100px,40px$/);
    await page.keyboard.press('Control+z');
    expect(await value('Exclude region')).toContain('circle:100,100,40');
  });

  test('keeps the picture when a window holds no particle', async () => {
    const corners = rows.filter((row) =>
      row
        .split(',')
        .slice(2)
        .some((place) => place < 60),
    );
    await choose(page, save('corner.csv', `frame,particle,x,y\n${corners.join('\n')}\n`));
    await drag([0.55, 0.2], [0.75, 0.45]);
    expect(await text('#refusal')).toContain('No position lies inside Window');
    expect([await page.isVisible('#picture'), await button('Fit').isDisabled()]).toEqual([true, true]);
    await enter('Undo');
    expect([await text('#refusal'), await button('Fit').isDisabled()]).toEqual(['', false]);
  });

  test('moves the regions of periodic data with the pixel size, and names the axes and the types', async () => {
    const atoms = ['1 1 2 3', '2 2 8 4', '3 1 15 16', '4 2 5 12'].join('\n');
    const dump = `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n4\nITEM: BOX BOUNDS pp pp pp\n0 20\n0 20\n-1 1\nITEM: ATOMS id type x y\n${atoms}\n`;
    await choose(page, save('box.dump', dump));
    await set('Exclude region', '4,8,10,14');
    await set('Pixel size', '0.5');
    expect(await page.getByRole('group', { name: /^Region 1/ }).getAttribute('aria-label')).toMatch(
      /x 2(\.0+)? to 4(\.0+)?, y 5(\.0+)? to 7/,
    );
    expect(await page.getAttribute('#picture', 'aria-label')).toContain('y (µm) against x (µm)');
    expect(await text('#legend li')).toBe('1,2');
  });

  test('marks the screen when a reading is stopped, and reads only for settings of reading', async () => {
    await choose(page, at('tracks.csv'));
    await user.hold('open');
    await user.type('Pixel size', '0.212');
    await user.held();
    await enter('Stop');
    expect(await text('#stale')).toMatch(/^Outdated.*stopped/);
    await user.release();
    await enter('Read again');
    expect([await text('#stale'), await text('#facts')]).toEqual(['', expect.stringContaining('0.212 µm a pixel')]);

    const reads = await user.count('open');
    await control('Model').selectOption('screened-coulomb');
    await set('Frame range', '0:25');
    await enter('Exclude a region');
    await press(page, 'Fit');
    expect([await user.count('open'), await page.innerText('#status')]).toEqual([reads, 'Finished.']);
  });

  test('gives a calibration back after the example, and shows that and a saved result on a phone', async () => {
    await user.reopen({ viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true });
    ({ page } = user);
    const isOnScreen = async (locator) => {
      const { x, y, width, height } = await locator.boundingBox();
      return x >= 0 && x + width <= 360 && y >= 0 && y + height <= 540;
    };
    expect(await isOnScreen(page.getByRole('heading', { name: 'From positions to u(r)' }))).toBe(true);
    await set('Pixel size', '0.108');
    await set('Noise', '20nm');
    await button('Try a simulated example').tap();
    await settled(page);
    expect([await value('Pixel size'), await value('Noise')]).toEqual(['0.212', '']);
    expect(await isOnScreen(page.locator('#picture'))).toBe(true);
    await choose(page, at('tracks.csv'));
    expect([await value('Pixel size'), await value('Noise'), await value('Diameter')]).toEqual(['0.108', '20nm', '']);

    await choose(page, at('saved/result.json'));
    expect(await isOnScreen(page.getByText(/^Verdict:/))).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('opens a folder of several kinds, and a result with its folder or its data', async () => {
    cpSync(at('tracks.csv'), at('day/tracks.csv'), { recursive: true });
    save('day/notes.txt', 'The lamp flickered.');
    save('week/monday/notes.txt', '');
    await drop('week');
    expect(await text('#notice')).toContain('Open the folder that holds them');
    await drop('saved/result.json', 'saved/report.html', 'saved/potential.csv', 'saved/potential.svg');
    expect([await text('#notice'), await text('#report h1')]).toEqual(['', 'Pair potential: spline']);
    expect([await button('Fit').isDisabled(), await text('#why')]).toEqual([true, 'To fit it again, open tracks.csv.']);
    await drop('day');
    await enter('Open day/tracks.csv');
    expect([await text('#facts'), await text('#outdated')]).toEqual([expect.stringContaining('day/tracks.csv'), '']);
    await drop('saved', 'tracks.csv');
    expect([await text('#notice'), await text('#facts')]).toEqual(['', expect.stringMatching(/File\s+tracks\.csv/)]);
    await choose(page, save('other/tracks.csv', `frame,particle,x,y\n${rows.slice(0, 2000).join('\n')}\n`));
    expect(await text('#outdated')).toContain('the open data of that name have 2000');
  });

  test('reads a decimal comma, and keeps each message beside its control until it is mended', async () => {
    await choose(page, at('tracks.csv'));
    await set('Pixel size', '7.4px');
    expect(await text('#fault-pixelSize')).toContain('Give it in um or nm');
    await set('Pixel size', 'small');
    expect(await text('#fault-pixelSize')).toMatch(/like 1\.58, 1\.58um or 180nm\.$/);
    await set('Pixel size', '0,212');
    await set('Diameter', '1,5');
    expect([await value('Pixel size'), await value('Diameter'), await text('.fault')]).toEqual(['0.212', '1.5', '']);

    await set('Formula', 'A*exp(-r/w) + B*exp(-(r/v)^2) + C*expp(-r)');
    await page.evaluate(() => Object.assign(window.watch, { inspects: true }) && undefined);
    await set('Frame range', '900:');
    await page.locator('#fault-frameRange').waitFor();
    await set('Seed', '2');
    expect(await text('#fault-frameRange')).toContain('no frame lies in 900:');
    expect(await page.innerHTML('#fault-formula code')).toContain('C*<mark>e</mark>xpp');
    await page.evaluate(() => Object.assign(window.watch, { inspects: false }) && undefined);
    await set('Frame range', '');
    await set('Formula', '');

    await set('Cutoff', '9999');
    await press(page, 'Fit');
    expect([await user.focused(), await button('Fit').isDisabled()]).toEqual(['setting-cutoff', true]);
    await set('Seed', '3');
    expect(await text('#fault-cutoff')).toContain('leaves no test particles');
    await control('Cutoff').fill('6');
    expect(await text('.fault')).toBe('');
  });

  test('fits the model that is shown, and leaves the focus where the user types', async () => {
    await choose(page, at('tracks.csv'));
    await set('Formula', 'A*exp(-r/w)');
    expect(await value('Model')).toBe('formula');
    await control('Model').selectOption('spline');
    await startFit();
    await control('Noise').pressSequentially('0.');
    await user.release();
    await page.keyboard.type('1');
    expect([await user.focused(), await value('Noise')]).toEqual(['setting-noise', '0.1']);
    expect([await text('#report h1'), await value('Formula')]).toEqual(['Pair potential: spline', 'A*exp(-r/w)']);
    expect(await page.textContent('#command')).toBe('pairfit fit tracks.csv --out fitted');
  });

  test('says why a fit ends, and lets it run through a wrong file or a new region', async () => {
    await choose(page, at('tracks.csv'));
    await startFit();
    await set('Pixel size', '0.212');
    expect(await text('#notice')).toContain('The fit was ended, because Pixel size changed');
    await user.release();
    await startFit();
    await drag([0.3, 0.2], [0.8, 0.8]);
    expect(await text('#notice')).toContain('The fit was ended, because Window changed');
    await user.release();

    await startFit();
    await page.setInputFiles('#files', save('paper.pdf', '%PDF-1.4'));
    await page.getByText('paper.pdf was not opened').waitFor();
    await button('Exclude a region').click();
    await user.release();
    expect(await text('#outdated')).toContain('since this result: Exclude region.');
  });

  test('restores all that a saved fit was given, and repeats it', async () => {
    save('named.csv', `frame,who,left,top\n${rows.join('\n')}\n`);
    save('overlap.csv', 'apparent (px),true (px)\n8.3,8\n14,14\n');
    const given = {
      Columns: 'x=3,y=4',
      'Pixel size': '212nm',
      Window: '5,130,5,95',
      'Exclude region': '20,30,20,30',
      'Frame range': '2:',
      Cutoff: '5',
    };
    const flags = Object.entries(given).flatMap(([label, each]) => [
      `--${label.toLowerCase().replace(' ', '-')}`,
      each,
    ]);
    command('fit', 'named.csv', ...flags, '--overlap', 'overlap.csv', '--out', 'all');
    const saved = JSON.parse(readFileSync(at('all/result.json'), 'utf8'));
    await choose(page, at('named.csv'));
    await choose(page, at('all/result.json'));
    expect(await Promise.all([...Object.keys(given), 'Min distance'].map(value))).toEqual([
      ...Object.values(given),
      '',
    ]);
    expect([await text('#outdated'), await page.locator('.place').count()]).toEqual(['', 2]);
    expect((await user.runCommandLine()).potential).toEqual(saved.potential);
    await enter('Fit');
    expect((await user.result()).potential.u).toEqual(saved.potential.u.map((u) => expect.closeTo(u, 6)));

    await control('Overlap').setInputFiles(save('overlap.csv', 'apparent (px),true (px)\n8.5,8\n14,14\n'));
    expect(await text('#outdated')).toContain('since this result: Overlap.');
  });

  test('counts the warnings beside the verdict, and gives every control a plain name of its own', async () => {
    const result = JSON.parse(readFileSync(at('saved/result.json'), 'utf8'));
    const warnings = ['One.', 'Two.'].map((message) => ({ code: 'few-data', message }));
    save('warned.json', JSON.stringify({ ...result, warnings }));
    await drop('tracks.csv', 'warned.json');
    await page.getByRole('link', { name: '2 warnings' }).press('Enter');
    expect((await page.getByText('One.', { exact: false }).last().boundingBox()).y).toBeLessThan(300);

    await enter('Exclude a region');
    for (const summary of await page.locator('summary').all()) await summary.press('Enter');
    const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree');
    const roles = ['button', 'textbox', 'combobox', 'checkbox', 'radio', 'slider', 'DisclosureTriangle'];
    const names = nodes.filter(({ role }) => roles.includes(role?.value)).map(({ name }) => name.value);
    expect(names.length).toBeGreaterThan(60);
    const odd = names.filter((name, k) => !/^\p{L}[\p{L}\d ,.:()-]+$/u.test(name) || names.indexOf(name) !== k);
    expect(odd).toEqual([]);
  });
});
