import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { cellsOf } from '../../src/present/report/colour-map.js';
import { comparisonReport } from '../../src/present/report/comparison-report.js';
import { energyFigures } from '../../src/present/report/energy-figures.js';
import { potentialFigures, sumRuleFigure } from '../../src/present/report/figures.js';
import { fitReport } from '../../src/present/report/fit-report.js';
import { COLOURS, drawPlot } from '../../src/present/report/plot.js';
import { verdictNote } from '../../src/present/report/sections.js';
import { closureFigure, correlationFigures } from '../../src/present/report/structure-figures.js';
import { testsTable } from '../../src/present/report/tests-table.js';
import { madeUpResult } from '../support/made-up-result.js';
import { everyTerm, FAILED, mixture, TRAP, tested, WELL } from '../support/made-up-terms.js';
import { scratchFolder } from '../support/places.js';

const CHROMIUM = ['/usr/bin/chromium', '/usr/bin/chromium-browser'].find(existsSync);
const NAME = `<b id="bold">a & "b"</b>.csv`;
const FIGURES = [
  'potential',
  'potential-tail',
  'temperatures',
  'sum-rule',
  'pair-correlation',
  'closures',
  'convergence',
  'window',
];
const folder = scratchFolder();
let files = {};

beforeAll(async () => {
  const result = madeUpResult({ model: NAME, warnings: [{ code: 'rows-skipped', message: NAME }] });
  Object.assign(result.data.source, { files: [NAME], columns: { x: NAME } });
  files = await fitReport(result, { command: `pairfit fit ${NAME}` });
});

test('each figure is in the page and in a file, and names stay text', () => {
  expect(Object.keys(files).sort()).toEqual(['report.html', ...FIGURES.map((name) => `${name}.svg`)].sort());
  expect(files['report.html'].match(/<svg /g)).toHaveLength(FIGURES.length);
  for (const text of Object.values(files)) expect(text).not.toMatch(/<b id|NaN|undefined/);
});

test('u(r) stands alone, and the closures have a figure that names them and says which to believe', () => {
  expect(files['potential.svg'] + files['potential-tail.svg']).not.toContain('>HNC<');
  expect(files['closures.svg']).toMatch(/>HNC<.*>PY</s);
  expect(files['report.html']).toMatch(/hypernetted-chain \(HNC\) and Percus-Yevick \(PY\).*believe that u\(r\)/);
});

test('the residuals are said to be correlated, and the statistic is named with its degrees of freedom', () => {
  expect(files['report.html']).toContain('neighbours are correlated');
  expect(testsTable(tested()).markup).toMatch(/Hotelling.*T² = 12.3 for 12 degrees of freedom.*higher than a χ²/);
});

test('a verdict says when equilibrium is only assumed', () => {
  expect(verdictNote(tested()).markup).toContain('Equilibrium is assumed');
  expect(verdictNote(tested({ name: 'equilibrium', outcome: 'passed', pValue: 0.5 })).markup).not.toContain('assumed');
});

test('a mixture has its partial g(r), in colours that no type is named after', () => {
  const mixed = madeUpResult(mixture('green.csv', 'Red'));
  const partials = mixed.pairs.map(({ types }) => ({ types, g: mixed.structure.g, error: mixed.structure.error }));
  const [pooled, byType] = correlationFigures({ ...mixed, partials });
  expect(pooled.caption).toContain('all types together');
  const coloursOf = ({ series }) => series.map(({ colour }) => colour);
  expect(coloursOf(byType)).toEqual([COLOURS.blue, COLOURS.purple, COLOURS.orange]);
  expect(coloursOf(energyFigures([mixed])[0])).toEqual([COLOURS.blue, COLOURS.purple]);
  expect(sumRuleFigure(mixed).caption).toContain('“green.csv” with “green.csv”');
});

test('a well of 0.3 kT beside a wall of 6 fills a third of the magnified figure', () => {
  const [whole, tail] = potentialFigures([madeUpResult()]).map(({ y }) => y.range);
  expect(whole[1]).toBeGreaterThan(6);
  expect(tail[0]).toBeLessThan(-0.3);
  expect(tail[1] - tail[0]).toBeLessThan(0.9);
});

test('a line is drawn where its axes say', async () => {
  const series = [{ mark: 'line', colour: '#123456', x: [1, 3], y: [10, 100] }];
  const plot = {
    x: { title: 'x', range: [0, 4] },
    y: { title: 'y', range: [1, 1e4], log: true },
    size: [400, 200],
    series,
  };
  expect(await drawPlot(plot, 'a')).toMatch(/d="M100,150L300,100"[^>]*#123456/);
});

test('no interaction gets a limit and no tests of a potential', async () => {
  const none = await fitReport(madeUpResult({ parameters: {}, upperLimit: { energy: 0.08, distance: 2 } }));
  expect(none['report.html']).toContain('no interaction detected');
  expect(none).not.toHaveProperty(['temperatures.svg']);
});

test('a comparison has one plot of every model, and each verdict', async () => {
  const failed = { status: 'inconsistent', pValue: 1e-9, reasons: ['The sum rule fails.'] };
  const fits = [madeUpResult({ model: 'spline', parameters: {} }), madeUpResult({ verdict: failed })];
  const compared = await comparisonReport({ ...fits[0], fits });
  expect(compared['potential.svg']).toMatch(/>spline<.*>screened Coulomb</s);
  expect(compared['report.html']).toMatch(/spline<\/td><td>consistent.*Coulomb<\/td><td>inconsistent/s);
});

test.skipIf(!CHROMIUM)('Chromium shows the report offline, on a desktop and on a phone', async () => {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const browser = await (await import('playwright-core')).chromium.launch({ executablePath: CHROMIUM });
  try {
    const page = await browser.newPage({ offline: true });
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('console', (message) => errors.push(message.text()));
    await page.goto(pathToFileURL(join(folder, 'report.html')).href);
    expect([requests.length, errors]).toEqual([1, []]);
    expect(await page.locator('#bold').count()).toBe(0);
    const text = await page.innerText('body');
    for (const fact of [NAME, 'Verdict: consistent', '208.4 ± 3.7 nm', 'pairfit 0.2.0', '1 stuck particle'])
      expect(text).toContain(fact);
    const ids = await page.$$eval('[id]', (elements) => elements.map(({ id }) => id));
    expect(new Set(ids).size).toBe(ids.length);
    for (const width of [1200, 400]) {
      await page.setViewportSize({ width, height: 800 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      for (const name of FIGURES) expect((await page.locator(`#${name} svg`).boundingBox()).width).toBeGreaterThan(300);
    }
    for (const name of FIGURES) {
      await page.goto(pathToFileURL(join(folder, `${name}.svg`)).href);
      expect(await page.locator('parsererror').count()).toBe(0);
      expect(await page.locator('text').count()).toBeGreaterThan(5);
    }
  } finally {
    await browser.close();
  }
});

test('the tests have a table and each term a figure, and the names of types stay text', async () => {
  const changes = { ...mixture(NAME, 'T_x\u2028 --noise'), ...tested(FAILED), well: WELL };
  const drawn = await fitReport({ ...everyTerm(), ...changes, structure: undefined, convergence: [] });
  const page = drawn['report.html'];
  for (const name of ['field', 'field-cuts', 'angular', 'three-body', 'three-body-bent'])
    expect(drawn).toHaveProperty([`${name}.svg`]);
  expect(drawn['field.svg']).toMatch(/>V \/ kT<.*linearGradient id="field-gradient/s);
  expect(page).toMatch(/triplet<.*>failed<.*by 0.16 kT.*0.0001<\/td><td>0.016 kT<\/td><td>1.5 kT</);
  expect(page).toContain('untested: the data have no tracks');
  expect(page).toContain('The well in u(r) may therefore be false');
  for (const text of [page, drawn['potential.svg']]) expect(text).toContain('with “T_x --noise”');
  for (const text of Object.values(drawn)) expect(text).not.toMatch(/<b id|NaN|undefined/);
});

test('a pair has its own band and no closure, and one that was not fitted has no curve', () => {
  const mixed = madeUpResult(mixture());
  const namesIn = (results) =>
    energyFigures(results).flatMap(({ name, series }) => (/tail/.test(name) ? [] : [series.map((each) => each.name)]));
  expect(namesIn([mixed])).toEqual([['“A” with “A”', '“A” with “B”']]);
  expect(energyFigures([mixed])[0].series[1].error).toBe(mixed.pairs[1].potential.error);
  const models = ['spline', 'screened Coulomb'];
  expect(namesIn([{ ...mixed, model: 'spline' }, mixed])).toEqual([models, models]);
});

test('closures are not shown in a field or for a mixture', () => {
  expect(closureFigure([madeUpResult()]).series).toHaveLength(3);
  for (const changes of [{ field: TRAP }, mixture()]) expect(closureFigure([madeUpResult(changes)])).toBeUndefined();
});

test('the cells of a map lie where their values do, and leave blanks', () => {
  const values = [
    [0, 0, 1],
    [1, null, 1],
  ];
  expect(cellsOf({ title: '', range: [0, 1], x: [0, 2, 4], y: [10, 11], values })).toEqual([
    { x: -1, x2: 3, y: 9.5, y2: 10.5, value: 0 },
    { x: 3, x2: 5, y: 9.5, y2: 10.5, value: 1 },
    { x: -1, x2: 1, y: 10.5, y2: 11.5, value: 1 },
    { x: 3, x2: 5, y: 10.5, y2: 11.5, value: 1 },
  ]);
});

test('flags and commands in a warning are set as code', async () => {
  const warnings = [{ code: 'a', message: 'Give --pixel-size, or run `pairfit fit` on <b>.' }];
  const files = await fitReport(madeUpResult({ warnings }));
  expect(files['report.html']).toContain('<code>--pixel-size</code>, or run <code>pairfit fit</code> on &#60;b&#62;.');
});
