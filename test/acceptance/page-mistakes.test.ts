/** In the page, a mistake costs no work, and nothing outdated is shown as current. */
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/chromium.js';
import { usePage } from '../support/page.js';
import { WAYS } from '../support/page-hands.js';

const user = usePage();
const { at, button, command, control, draw, open, press, save, select, set, text } = user;
let [page, hand, rows] = [];

const value = (label) => control(label).inputValue();
const numbers = async (label) => (await value(label)).split(/[,;]/).map(Number.parseFloat);
const startFit = async () => {
  await user.hold('fit');
  await hand.press(button('Fit'));
  await user.held();
};

beforeAll(() => {
  command('simulate', '--frames', 30, '--pixel-size', 0.212, '--output', 'tracks.csv');
  rows = readFileSync(at('tracks.csv'), 'utf8').trim().split('\n').slice(1);
  command('fit', 'tracks.csv', '--pixel-size', 0.212, '--out', 'saved');
});

describe.skipIf(!CHROMIUM).each(WAYS)('the page, by %s,', (way) => {
  beforeAll(() => {
    user.way = way;
  });
  beforeEach(() => {
    ({ page, hand } = user);
  });

  test('keeps the data, the settings and the result through wrong files, a wrong setting and a reload', async () => {
    await open('tracks.csv', 'saved/result.json');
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
      save(name, content);
      await open(name);
      expect(await text('#notice')).toContain(name);
      if (!/json|csv/.test(name)) expect(await text('#notice')).toMatch(/is not a file of positions.*CSV/);
      expect([...(await work()), await text('#menus')]).toEqual([...before, '']);
    }

    await press('Open it anyway, and say how to read it');
    expect(await text('#refusal')).toContain('no columns for x and y');
    expect([await button('Fit').isDisabled(), await text('#why')]).toEqual([true, expect.stringContaining('read')]);
    await user.undo();
    expect([...(await work()), await text('#outdated')]).toEqual([...before, '']);

    await set('Diameter', 'big');
    await press('Fit');
    expect([await user.focused(), await text('#report h1')]).toEqual(['setting-diameter', before[2]]);
    const asked = page.waitForEvent('dialog').then(async (dialog) => [dialog.type(), await dialog.dismiss()]);
    // The browser's own button and key for a reload are out of the protocol's reach.
    await page.evaluate(() => void setTimeout(() => location.reload()));
    expect([(await asked)[0], ...(await work())]).toEqual(['beforeunload', ...before]);
  });

  test('keeps typed columns when a menu changes', async () => {
    save('named.csv', `frame,who,left,top\n${rows.join('\n')}\n`);
    await open('named.csv');
    for (const typed of ['x=3,y=4', 'frame,_,x,y']) {
      await set('Columns', typed);
      await select('Column of track', 'who');
      expect(await text('#facts')).toMatch(/x = left, y = top, frame, track = who/);
    }
  });

  test('draws, moves, resizes, cancels, removes and undoes a window, regions and a circle', async () => {
    await open('tracks.csv');
    await draw('window', [0.3, 0.3], [0.6, 0.6]);
    expect(await user.focused()).toMatch(/^Window, x /);
    const drawn = await numbers('Window');
    await user.resize('Window', [0.2, 0.15]);
    const grown = await numbers('Window');
    expect(grown.map((bound, i) => Math.sign(bound - drawn[i]))).toEqual([0, 1, -1, 0]);
    await user.move('Window', [-0.05, 0]);
    const moved = await numbers('Window');
    expect(moved[0]).toBeLessThan(grown[0] - 20);
    expect([moved[1] - moved[0], moved[2]]).toEqual([expect.closeTo(grown[1] - grown[0], 0), grown[2]]);
    await user.move('Window', [0.1, 0.1], true);
    expect(await numbers('Window')).toEqual(moved);

    await draw('region', [0.35, 0.35], [0.45, 0.45]);
    await draw('region', [0.55, 0.55], [0.65, 0.65]);
    const both = await value('Exclude region');
    await user.remove('Region 1');
    expect(await value('Exclude region')).toBe(both.split(';')[1]);
    await user.undo();
    expect(await value('Exclude region')).toBe(both);
    await user.redo();
    await user.remove('Window');
    expect([await value('Window'), await value('Exclude region')]).toEqual(['', both.split(';')[1]]);
    expect(await user.focused()).toBe('add-window');

    await set('Exclude region', 'circle:100,100,40');
    await press('Exclude a region');
    await user.move('Region 2', [-0.02, 0], true);
    expect(await value('Exclude region')).toContain('circle:100,100,40');
    await user.move('Region 2', [-0.02, 0]);
    expect(await value('Exclude region')).toMatch(/;circle:[78]\d(\.\d+)?px,100px,40px$/);
    await user.undo();
    expect(await value('Exclude region')).toContain('circle:100,100,40');
  });

  test('keeps the picture when a window holds no particle', async () => {
    const corners = rows.filter((row) =>
      row
        .split(',')
        .slice(2)
        .some((place) => place < 60),
    );
    save('corner.csv', `frame,particle,x,y\n${corners.join('\n')}\n`);
    await open('corner.csv');
    await draw('window', [0.55, 0.2], [0.75, 0.45]);
    expect(await text('#refusal')).toContain('No position lies inside Window');
    expect([await page.isVisible('#picture'), await button('Fit').isDisabled()]).toEqual([true, true]);
    // By keyboard, each arrow key was a step of its own.
    for (let step = 0; step < 5 && (await value('Window')); step++) await press('Undo');
    expect([await text('#refusal'), await button('Fit').isDisabled()]).toEqual(['', false]);
  });

  test('moves the regions of periodic data with the pixel size, names the axes and the types, and refuses too few', async () => {
    const atoms = ['1 1 2 3', '2 2 8 4', '3 1 15 16', '4 2 5 12'].join('\n');
    const dump = `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n4\nITEM: BOX BOUNDS pp pp pp\n0 20\n0 20\n-1 1\nITEM: ATOMS id type x y\n${atoms}\n`;
    save('box.dump', dump);
    await open('box.dump');
    await set('Exclude region', '4,8,10,14');
    await set('Pixel size', '0.5');
    expect(await page.getByRole('group', { name: /^Region 1/ }).getAttribute('aria-label')).toMatch(
      /x 2(\.0+)? to 4(\.0+)?, y 5(\.0+)? to 7/,
    );
    expect(await page.getAttribute('#picture', 'aria-label')).toContain('y (µm) against x (µm)');
    expect(await text('#legend li')).toBe('1,2');

    await press('Fit');
    expect([await button('Fit').isDisabled(), await text('#why')]).toEqual([true, expect.stringContaining('refused')]);
  });

  test('marks the screen when a reading is stopped, and reads only for settings of reading', async () => {
    await open('tracks.csv');
    await user.hold('open');
    await user.type('Pixel size', '0.212');
    await user.held();
    await press('Stop');
    expect(await text('#stale')).toMatch(/^Outdated.*stopped/);
    await user.release();
    await press('Read again');
    expect([await text('#stale'), await text('#facts')]).toEqual(['', expect.stringContaining('0.212 µm a pixel')]);

    const reads = await user.count('open');
    await select('Model', 'screened-coulomb');
    await set('Frame range', '0:25');
    await press('Exclude a region');
    await press('Fit');
    expect([await user.count('open'), await page.innerText('#status')]).toEqual([reads, 'Finished.']);
  });

  test('gives a calibration back after the example, and shows that and a saved result on a phone', async () => {
    await user.reopen({ viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true });
    ({ page, hand } = user);
    const isOnScreen = async (locator) => {
      const { x, y, width, height } = await locator.boundingBox();
      return x >= 0 && x + width <= 360 && y >= 0 && y + height <= 540;
    };
    expect(await isOnScreen(page.getByRole('heading', { name: 'From positions to u(r)' }))).toBe(true);
    await set('Pixel size', '0.108');
    await set('Noise', '20nm');
    await press('Try a simulated example');
    expect([await value('Pixel size'), await value('Noise')]).toEqual(['0.212', '']);
    expect(await isOnScreen(page.locator('#picture'))).toBe(true);
    await open('tracks.csv');
    expect([await value('Pixel size'), await value('Noise'), await value('Diameter')]).toEqual(['0.108', '20nm', '']);

    await open('saved/result.json');
    expect(await isOnScreen(page.getByText(/^Verdict:/))).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('opens a folder of several kinds, and a result with its folder or its data', async () => {
    cpSync(at('tracks.csv'), at('day/tracks.csv'), { recursive: true });
    save('day/notes.txt', 'The lamp flickered.');
    save('week/monday/notes.txt', '');
    await open('week');
    expect(await text('#notice')).toContain('Open the folder that holds them');
    await open('saved/result.json', 'saved/report.html', 'saved/potential.csv', 'saved/potential.svg');
    expect([await text('#notice'), await text('#report h1')]).toEqual(['', 'Pair potential: spline']);
    expect([await button('Fit').isDisabled(), await text('#why')]).toEqual([true, 'To fit it again, open tracks.csv.']);
    await open('day');
    await press('Open day/tracks.csv');
    expect([await text('#facts'), await text('#outdated')]).toEqual([expect.stringContaining('day/tracks.csv'), '']);
    cpSync(at('saved/result.json'), at('result.json'));
    await open('result.json', 'tracks.csv');
    expect([await text('#notice'), await text('#facts')]).toEqual(['', expect.stringMatching(/File\s+tracks\.csv/)]);
    await user.undo();
    await open('saved', 'tracks.csv');
    expect([await text('#notice'), await text('#facts')]).toEqual(['', expect.stringMatching(/File\s+tracks\.csv/)]);
    save('other/tracks.csv', `frame,particle,x,y\n${rows.slice(0, 2000).join('\n')}\n`);
    await open('other/tracks.csv');
    expect(await text('#outdated')).toContain('the open data of that name have 2000');
  });

  test('reads a decimal comma, and keeps each message beside its control until it is mended', async () => {
    await open('tracks.csv');
    await set('Pixel size', '7.4px');
    expect(await text('#fault-pixelSize')).toContain('Give it in um or nm');
    await set('Pixel size', 'small');
    expect(await text('#fault-pixelSize')).toMatch(/like 1\.58, 1\.58um or 180nm\.$/);
    await set('Pixel size', '0,212');
    await set('Diameter', '1,5');
    expect([await value('Pixel size'), await value('Diameter'), await text('.fault')]).toEqual(['0.212', '1.5', '']);

    await set('Formula', 'A*exp(-r/w) + B*exp(-(r/v)^2) + C*expp(-r)');
    await user.watch({ inspects: true });
    await set('Frame range', '900:');
    await page.locator('#fault-frameRange').waitFor();
    await set('Seed', '2');
    expect(await text('#fault-frameRange')).toContain('no frame lies in 900:');
    expect(await page.innerHTML('#fault-formula code')).toContain('C*<mark>e</mark>xpp');
    await user.watch({ inspects: false });
    await set('Frame range', '');
    await set('Formula', '');

    await set('Cutoff', '9999');
    await press('Fit');
    expect([await user.focused(), await button('Fit').isDisabled()]).toEqual(['setting-cutoff', true]);
    await set('Seed', '3');
    expect(await text('#fault-cutoff')).toContain('leaves no test particles');
    await hand.type(control('Cutoff'), '6');
    expect(await text('.fault')).toBe('');
  });

  test('fits the model that is shown, and leaves the focus where the user types', async () => {
    await open('tracks.csv');
    expect(await control('Formula').isVisible()).toBe(true);
    await set('Formula', 'A*exp(-r/w)');
    expect(await value('Model')).toBe('formula');
    await select('Model', 'spline');
    await startFit();
    await hand.type(control('Noise'), '0.');
    await user.release();
    await page.keyboard.type('1');
    expect([await user.focused(), await value('Noise')]).toEqual(['setting-noise', '0.1']);
    expect([await text('#report h1'), await value('Formula')]).toEqual(['Pair potential: spline', 'A*exp(-r/w)']);
    expect(await page.textContent('#command')).toBe('pairfit fit tracks.csv --out fitted');
  });

  test('says why a fit ends, and lets it run through a wrong file or a new region', async () => {
    await open('tracks.csv');
    await startFit();
    await set('Pixel size', '0.212');
    expect(await text('#notice')).toContain('The fit was ended, because Pixel size changed');
    await user.release();
    await startFit();
    await draw('window', [0.3, 0.2], [0.8, 0.8]);
    expect(await text('#notice')).toContain('The fit was ended, because Window changed');
    await user.release();

    await startFit();
    await hand.open([save('paper.pdf', '%PDF-1.4')]);
    await page.getByText('paper.pdf was not opened').waitFor();
    await hand.press(button('Exclude a region'));
    await user.release();
    expect(await text('#outdated')).toContain('since this result: Exclude region.');
  });

  test('draws the search, says everywhere that it was stopped, and fits again', async () => {
    const stopAt = async (pauseAt, shown) => {
      await user.watch({ pauseAt });
      await hand.press(button('Fit'));
      await shown.waitFor();
      await press('Stop');
    };
    await open('tracks.csv');
    await stopAt('iteration', page.locator('#live svg').first());
    expect(await text('#status')).toBe('Stopped. The result is the best so far.');
    expect(JSON.parse(await user.download('unfinished-result.json')).finished).toBe(false);
    expect(await page.locator('#links a').evaluateAll((links) => links.map((link) => link.download))).toEqual(
      ['result.json', 'potential.csv', 'report.html', 'potential.table'].map((name) => `unfinished-${name}`),
    );
    expect(await text('#repeat')).toContain('to run this fit to its end');
    expect(await user.download('unfinished-report.html')).not.toContain('pairfit fit tracks.csv');

    // Pairs are counted for g(r), once the search is over.
    await stopAt('Counting pairs', page.getByRole('status').getByText('Counting pairs'));
    expect([await text('#status'), await text('#stopped')]).toEqual(Array(2).fill(expect.stringMatching(/^Stopped/)));

    await user.watch({ pauseAt: '' });
    await press('Fit');
    expect([(await user.result()).finished, await text('#stopped')]).toEqual([true, '']);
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
    if (!existsSync(at('all'))) command('fit', 'named.csv', ...flags, '--overlap', 'overlap.csv', '--out', 'all');
    const saved = JSON.parse(readFileSync(at('all/result.json'), 'utf8'));
    await open('named.csv');
    await open('all/result.json');
    expect(await Promise.all([...Object.keys(given), 'Min distance'].map(value))).toEqual([
      ...Object.values(given),
      '',
    ]);
    expect([await text('#outdated'), await page.locator('.place').count()]).toEqual(['', 2]);
    expect((await user.runCommandLine()).potential).toEqual(saved.potential);
    await press('Fit');
    expect((await user.result()).potential.u).toEqual(saved.potential.u.map((u) => expect.closeTo(u, 6)));

    save('overlap.csv', 'apparent (px),true (px)\n8.5,8\n14,14\n');
    await user.choose('Choose the overlap table', 'overlap.csv');
    expect(await text('#outdated')).toContain('since this result: Overlap.');
    const [links, note] = await Promise.all(['#links', '#outdated'].map((id) => page.locator(id).boundingBox()));
    expect(note.y).toBeGreaterThanOrEqual(links.y + links.height);
  });

  test('counts the warnings beside the verdict, and gives every control a plain name of its own', async () => {
    const result = JSON.parse(readFileSync(at('saved/result.json'), 'utf8'));
    const warnings = ['One.', 'Two.'].map((message) => ({ code: 'few-data', message }));
    save('warned.json', JSON.stringify({ ...result, warnings }));
    await open('tracks.csv', 'warned.json');
    await hand.press(page.getByRole('link', { name: '2 warnings' }));
    expect((await page.getByText('One.', { exact: false }).last().boundingBox()).y).toBeLessThan(300);

    await press('Exclude a region');
    for (const summary of await page.locator('summary').all()) await hand.press(summary);
    await user.tick('Repulsive');
    expect(await text('#outdated')).toContain('Repulsive');
    const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree');
    const roles = ['button', 'textbox', 'combobox', 'checkbox', 'radio', 'slider', 'DisclosureTriangle'];
    const names = nodes.filter(({ role }) => roles.includes(role?.value)).map(({ name }) => name.value);
    expect(names.length).toBeGreaterThan(60);
    const odd = names.filter((name, k) => !/^\p{L}[\p{L}\d ,.:()-]+$/u.test(name) || names.indexOf(name) !== k);
    expect(odd).toEqual([]);
  });
});
