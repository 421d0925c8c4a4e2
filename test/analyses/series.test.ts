import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shareParameters } from '../../search/shared-parameters.js';
import { targetOf } from '../../src/analyses/invert/target.js';
import { rate } from '../../src/base/rates.js';
import { blobSource } from '../../src/browser/blob-source.js';
import { readCorrelationTable } from '../../src/formats/correlation-table.js';
import { readStudyTable } from '../../src/formats/study-table.js';
import { InputError, invert } from '../../src/index.js';
import { agreementText } from '../../src/present/sample-rows.js';
import { studyRows } from '../../src/study.js';

const sourceOf = (text) => blobSource(new Blob([text]), 'table.csv');
const rowsOf = async (text) => studyRows(await readStudyTable(sourceOf(text)), 'table.csv');

test('sharing a linear parameter gives the weighted mean, and moves a correlated one along its regression', () => {
  const lone = (a, variance) => ({
    theta: [a, 0],
    covariance: [
      [variance, variance / 2],
      [variance / 2, variance],
    ],
    parameters: ([first, second]) => ({ a: first, b: second }),
  });
  const { thetas, covariances, test: sharing } = shareParameters([lone(-1, 1), lone(4, 4)], ['a']);
  expect(thetas.flat()).toEqual([0, 0.5, 0, -2].map((value) => expect.closeTo(value, 6)));
  expect(covariances[1][0][0]).toBeCloseTo(0.8, 6);
  expect([sharing.chiSquared, sharing.degreesOfFreedom]).toEqual([expect.closeTo(5, 5), 1]);
});

test('samples never "agree" beside a small p-value', () => {
  const textFor = (pValue) => agreementText({ verdict: { tests: [{ name: 'samples', outcome: 'passed', pValue }] } });
  expect([0.002, 0.4].map(textFor)).toEqual([expect.stringMatching(/^may differ/), expect.stringMatching(/^agree/)]);
});

test('a study reads the same in each way that a spreadsheet saves it', async () => {
  const cells = (salt) => [
    ['File', 'Label', 'Pixel size (nm)', 'window', 'fit-aspect', 'salt (mM)'],
    ['a b.csv', 'low; "dry"', '212', '0,50,0,40', 'yes', salt],
  ];
  const dialects = [
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n'),
    fc.constantFrom('', '\ufeff'),
    fc.constantFrom('0.5', '0,5'),
  ];
  const property = fc.asyncProperty(...dialects, async (separator, end, mark, salt) => {
    const text = cells(salt).map(
      (row) => row.map((cell) => (/[,;"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(separator) + end,
    );
    expect(await rowsOf(mark + text.join(''))).toEqual([
      {
        file: 'a b.csv',
        name: 'low; "dry"',
        reading: { pixelSize: '212nm', window: '0,50,0,40' },
        options: { fitAspect: true },
        quantities: { 'salt (mM)': 0.5 },
      },
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([
  ['file,model\na.csv,spline\n', /cannot differ/],
  ['file,salt,Salt\na.csv,1,2\n', /twice/],
  ['file,salt\n,1\n', /names no file/],
  ['file,salt\na.csv,1,5\n', /more cells/],
  ['file,salt\n', /no sample/],
  ['file,noise\na.csv,"20,60"\n', /one number or two/],
  ['file,field (mT)\na.csv,1\n', /rename it/],
])('the study %j is refused', (text, message) => expect(rowsOf(text)).rejects.toThrow(message));

test("a heading's unit holds beside an uncertainty, and a table of positions is no study", async () => {
  const [{ reading, options }] = await rowsOf(
    'file;pixel size (nm);diameter (nm);noise (nm)\na.csv;212,5+-1,5;1580±2%;20, 60\n',
  );
  expect([reading, options]).toEqual([{ pixelSize: '212.5nm+-1.5' }, { diameter: '1580nm±2%', noise: '20nm,60nm' }]);
  expect(await readStudyTable(sourceOf('File,X,Y,Slice\na.tif,1,2,1\n'))).toBeUndefined();
  await expect(readCorrelationTable(sourceOf('q,S(q)\n1,0.5\n2,1\n3,1\n'))).rejects.toThrow(/no columns named r and g/);
});

test('a length unit in a heading needs no brackets', async () => {
  const [row] = await rowsOf('file,pixel_size_um_per_px,diameter nm,depth_um\na.csv,0.1,1580,3\n');
  expect(row).toMatchObject({
    reading: { pixelSize: '0.1um' },
    options: { diameter: '1580nm' },
    quantities: { depth_um: 3 },
  });
});

test('a stray pair in the first bin of g(r) is not taken for contact', () => {
  const r = Array.from({ length: 60 }, (_, k) => 0.05 + 0.1 * k);
  const g = r.map((at) => Number(at > 1));
  expect(targetOf({ r, g: g.with(0, 7) })).toMatchObject({ contact: r[10], first: 10 });
});

test('any text gives a table or a message', async () => {
  const text = fc.array(fc.constantFrom('file', 'r', 'g', ',', ';', '\n', '"', '1', '0.5', ' ', '__proto__'), {
    maxLength: 30,
  });
  const property = fc.asyncProperty(text, async (parts) => {
    const study = async (source) =>
      studyRows((await readStudyTable(source)) ?? { headings: [], rows: [] }, 'table.csv');
    for (const read of [study, readCorrelationTable])
      await read(sourceOf(parts.join(''))).catch((error) => expect(error).toBeInstanceOf(InputError));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('speeds and diffusion coefficients take units', () => {
  const units = { lengthUnit: 'um', pixelSize: [0.1, 0.1, 0.25] };
  const [speed, diffusion] = [rate('', 1, 2), rate('', 2)].map(
    (option) => (text) => option.parse(text, '--flag', units),
  );
  expect(['5', '5000nm/s', '20px/s', '0.3mm/min'].map(speed)).toEqual(
    [5, 5, 5, 5].map((value) => expect.closeTo(value, 9)),
  );
  expect(['0.2', '2e-13m2/s', '0.2 µm²/s', '20px^2/s'].map(diffusion)).toEqual(
    new Array(4).fill(expect.closeTo(0.2, 9)),
  );
  for (const text of ['0', '5um', '5um2/s', '5um/year']) expect(() => speed(text)).toThrow(/--flag/);
});

test('an inversion refuses a table that is no g(r), and a density that cannot be', async () => {
  const r = Array.from({ length: 60 }, (_, k) => 0.05 + 0.1 * k);
  const g = r.map((at) => Number(at > 1));
  await expect(invert({ r, g: g.map((value) => 3 * value) }, { density: 0.1, dimension: 2 })).rejects.toThrow(
    /tend to 1/,
  );
  await expect(invert({ r, g }, { density: 5, dimension: 2 })).rejects.toThrow(/mean spacing/);
  await expect(invert({ r, g }, { density: 1e-12, dimension: 2 })).rejects.toThrow(/too few pairs/);
  await expect(invert({ r, g }, { dimension: 2 })).rejects.toThrow(/--density/);
});
