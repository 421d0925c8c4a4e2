import { expect, test } from 'vitest';
import { parseResult } from '../../src/formats/saved-result.js';
import { filmSection } from '../../src/present/report/film-section.js';
import { Report } from '../../src/present/report/report.js';
import { readFilm } from '../support/films.js';
import { madeUpResult } from '../support/made-up-result.js';

const base64 = (...bytes) => Buffer.from(bytes).toString('base64');
const kind = (name, diameter) => ({ name, share: 0.5, diameter, profile: { r: [0, 1, 2], level: [9, 4, 0] } });

function located(changes = {}) {
  const result = madeUpResult();
  const marks = { x: [11.25, 14], y: [21.5, 22], kind: [0, 1] };
  const pictures = { pixels: base64(0, 50, 100, 150, 200, 255), residual: base64(128, 129, 127, 120, 136, 138) };
  const pairs = { r: [], shift: [], error: [], missed: [], interference: [], unexplained: [] };
  result.data.source.locator = {
    ...{ width: 64, height: 48, pictures: 5, blank: 0, bin: 2, noise: 0.004, uncertainty: 0.02 },
    settings: { spots: 'bright', imageDiameter: 4, border: 3 },
    kinds: [kind('A', 4), kind('<b>', 6)],
    check: { particles: 100, missed: 0, false: 0, scatter: 0.02, pairs },
    crop: { frame: 2, left: 10, top: 20, width: 3, height: 2, low: 0, high: 40, marks, ...pictures, ...changes },
  };
  return result;
}

test('the frame has its marks in the pixels of the film, and the residual more contrast', async () => {
  const report = new Report();
  const { markup } = await filmSection(report, located());
  const files = report.files('', '');
  const pixelsIn = async (name) => [
    ...(await readFilm(Buffer.from(/base64,([^"]*)/.exec(files[name])[1], 'base64'))).pictures[0].pixels,
  ];
  expect(await pixelsIn('film-marks.svg')).toEqual([0, 50, 100, 150, 200, 255]);
  expect(await pixelsIn('film-residual.svg')).toEqual([128, 132, 124, 96, 160, 168]);
  for (const part of [
    'viewBox="9.5 19.5 6 4"',
    'cx="11.25" cy="21.5" r="2"',
    'cx="14" cy="22" r="3"',
    '4 times the contrast',
    'film-profile',
  ])
    expect(markup).toContain(part);
  expect(markup).not.toContain('<b>');
});

test('positions from a table get no such section', async () => {
  expect(await filmSection(new Report(), madeUpResult())).toBeUndefined();
});

test.each([{ width: 4 }, { pixels: '"><' }])('a saved picture with %j is refused', async (changes) => {
  const open = (result) => parseResult(Buffer.from(JSON.stringify(result)), 'result.json');
  expect((await open(located())).data.source.locator.bin).toBe(2);
  await expect(open(located(changes))).rejects.toThrow(/crop/);
});
