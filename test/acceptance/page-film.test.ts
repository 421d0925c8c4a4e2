/** From a film to u(r) in the page. */
import { appendFileSync, cpSync, readFileSync, truncateSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, choose } from '../support/chromium.js';
import { usePage } from '../support/page.js';

/** Runs in the page. The grey of the picture in the middle of each ring, as it is drawn, and the median of all of it. */
function greysUnderRings() {
  const canvas = document.getElementById('picture');
  const pen = canvas.getContext('2d');
  const centres = [];
  pen.arc = (x, y) => centres.push([x, y]);
  document.getElementById('frame').dispatchEvent(new Event('input'));
  delete pen.arc;
  const { data, width } = pen.getImageData(0, 0, canvas.width, canvas.height);
  const greyAt = (x, y) => data[4 * (Math.floor(y) * width + Math.floor(x))];
  const all = centres.map(([x], k) => greyAt(x, centres[(k * 7 + 3) % centres.length][1])).sort((a, b) => a - b);
  return { centres, greys: centres.map(([x, y]) => greyAt(x, y)), background: all[all.length >> 1] };
}

describe.skipIf(!CHROMIUM)('the page, given a film,', () => {
  const user = usePage();
  const { at, command, control, draw, open, set, text } = user;

  beforeAll(() => {
    command('simulate', '--frames', 16, '--optics', 'fluorescence', '--output', 'film.tif');
    command('locate', 'film.tif', '--output', 'located.csv');
  });

  test('plays it with its marks, locates it once, and fits it as the command does', async () => {
    const { page } = user;
    await open('film.tif');
    expect(await text('#facts')).toMatch(/TIFF[\s\S]*0\.212 µm a pixel/);
    await page.getByText(/^15, with \d+ particles/).waitFor();
    const table = readFileSync(at('located.csv'), 'utf8');
    const ys = table.match(/^15,.*/gm).map((row) => Number(row.split(',')[2]));
    const { centres, greys, background } = await page.evaluate(greysUnderRings);
    expect(greys).toHaveLength(ys.length);
    expect(Math.min(...greys)).toBeGreaterThan(background + 60);
    const lowest = (values) => values.indexOf(Math.max(...values));
    expect(lowest(centres.map(([, y]) => y))).toBe(lowest(ys));

    const [saved] = await Promise.all([page.waitForEvent('download'), user.press('Save positions.csv')]);
    expect(readFileSync(await saved.path(), 'utf8')).toBe(table);

    await draw('window', [0.15, 0.15], [0.9, 0.75]);
    const [, , top, bottom] = (await control('Window').inputValue()).split(',').map(Number.parseFloat);
    expect(top).toBeLessThan(480 - bottom);
    await set('Pixel size', '212nm');
    await control('Model').selectOption('screened-coulomb');
    const { screeningLength } = (await user.fitAsTheCommand()).parameters;
    expect(Math.abs(screeningLength.value - 0.2084)).toBeLessThan(4 * screeningLength.error);
    expect(await user.count('open')).toBe(1);

    await set('Border', '30');
    expect([await user.count('open'), await text('#outdated')]).toEqual([2, expect.stringContaining('Border')]);
    await user.press('Undo');
    await open('fitted', 'film.tif');
    expect([await text('#notice'), await text('#outdated')]).toEqual(['', '']);
  });

  test('reads only its pictures, however large the file, and says when they can no longer be read', async () => {
    const { page } = user;
    cpSync(at('film.tif'), at('large.tif'));
    truncateSync(at('large.tif'), 3e9);
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await choose(page, at('large.tif'));
    expect(await text('#facts')).toMatch(/Frames\s+16/);
    await control('Frame').press('ArrowRight');
    await page.getByText(/^1, with/).waitFor();

    appendFileSync(at('large.tif'), 'more');
    await control('Frame').press('ArrowRight');
    await page.getByText('The film cannot be shown').waitFor();
    await set('Pixel size', '0.1');
    expect(await text('#facts')).toContain('0.1 µm a pixel');
  });
});
