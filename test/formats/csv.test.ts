import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnsCsv } from '../../src/formats/csv.js';
import { partialsCsv } from '../../src/present/partials.js';

const texts = fc.string({ unit: fc.constantFrom(...'aB1 ;,"=+-@#()\t\n\r\u2028') });
const FORMULA = /^[\s"]*[=+\-@](?!\d+(\.\d+)?(,|$))/;
const atCommas = (line) => [...`${line},`.matchAll(/("(?:[^"]|"")*"|[^,"]*),/gy)].map(([, cell]) => cell);

test('no text in a cell, a heading or a comment breaks a row or begins a formula, at commas or at semicolons', () => {
  const property = fc.property(texts, texts, texts, (heading, cell, comment) => {
    const columns = [
      ['r', [1]],
      [heading, [cell]],
      ['u', [-2]],
    ];
    const [note, ...rows] = columnsCsv(columns, [comment])
      .slice(0, -1)
      .split(/[\n\r\u2028]/);
    expect(rows.map((row) => atCommas(row).length)).toEqual([3, 3]);
    const cells = [note, ...rows].flatMap((line) => [...atCommas(line), ...line.split(/[;\t]/)]);
    expect(cells.filter((each) => FORMULA.test(each))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('partials.csv keeps pairs whose names read alike, and its headings are no formulas', () => {
  const pair = (types, g) => ({ types, g: [g], error: [null] });
  expect(partialsCsv([1], [pair(['a-b', 'c'], 2), pair(['a', 'b-c'], 3), pair(['A', 'B;=1+1;'], 4)])).toBe(
    `r,"g(a-b-c)","error(a-b-c)","g(a-b-c)","error(a-b-c)","g(A-B;'=1+1;)","error(A-B;'=1+1;)"\n1,2,,3,,4,\n`,
  );
});
