import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readFrames } from '../../src/browser/read.js';

const bytes = (text) => new TextEncoder().encode(text);
const refusal = (content, name) => readFrames(new File([content], name)).catch((error) => error);

test.each([
  ['letter.txt', 'Dear Anna,\n\nThank you for the samples. We\nwill measure them on 3 June, at 10.\n\nYours,\nBen\n'],
  ['paper.pdf', '%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\nxref\n0 3\n0000000000 65535 f\n'],
  ['notes.rtf', '{\\rtf1\\ansi 1 2}'],
  ['thesis.docx', zipSync({ '[Content_Types].xml': bytes('<Types/>'), 'word/document.xml': bytes('<w/>') })],
])('%s is not a file of positions', async (name, content) => {
  const { code, message } = await refusal(content, name);
  expect(code).toBe('not-positions');
  expect(message).toContain(`${name} is not a file of positions`);
});

test('a table below any preamble is asked for its columns', async () => {
  const separators = fc.constantFrom(',', ';', '\t', ' ');
  const property = fc.asyncProperty(fc.nat(30), separators, async (lines, separator) => {
    const rows = Array.from({ length: 12 }, (_, k) => [k + 0.5, 7.25 * k].join(separator));
    const text = `${'These were taken on a Monday\n'.repeat(lines)}left${separator}top\n${rows.join('\n')}\n`;
    expect((await refusal(text, 'table.txt')).message).toContain('--columns');
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
