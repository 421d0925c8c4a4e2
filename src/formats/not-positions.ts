/** Documents, which are no table however their lines are split. */
import { InputError } from '../base/errors.js';
import { EmptyFile, type Input } from './input.js';
import { decode } from './text/encoding.js';

const NUMBER = /^["\s]*[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)?["\s]*$/i;

/** So many rows of numbers are a table, however long the text above them. */
const FEWEST_ROWS = 10;

function notPositions(name: string, what: string): InputError {
  return new InputError(
    `${name} is not a file of positions: it is ${what}. Give a film, or the x and y of each particle in each frame, as a table ` +
      "from a tracker (CSV, Excel, MATLAB, NumPy, HDF5 or Parquet) or as a simulator's trajectory.",
    { code: 'not-positions' },
  );
}

/** `head` is the start of the file as Latin-1, with a dot in place of each control character. */
export function refuseDocument(head: string, name: string): void {
  if (head.startsWith('%PDF-')) throw notPositions(name, 'a PDF document');
  const isArchive = /^(PK\.\.|\xd0\xcf\.\xe0)/.test(head);
  const isText = /\.(docx?|pptx?|od[tp]|pages)$/i.test(name) || /word\/document\.xml|opendocument\.text/.test(head);
  if (head.startsWith('{\\rtf') || (isArchive && isText)) throw notPositions(name, 'a document, as from Word');
}

function isRow(line: string): boolean {
  const numbersIn = (cells: string[]): number => cells.filter((cell) => NUMBER.test(cell)).length;
  const words = line.trim().split(/\s+/);
  return numbersIn(line.split(/[,;|\t]/)) >= 2 || numbersIn(words) >= Math.max(2, words.length / 2);
}

/** The error to give for a text that could not be read as a table. Prose gets no advice on its columns. */
export function explainProse(error: unknown, { head, name }: Input): unknown {
  if (!(error instanceof InputError) || error instanceof EmptyFile || head.includes(0)) return error;
  const lines = decode(head)
    .split(/[\r\n]+/)
    .filter((line) => /^\s*[^#%\s]/.test(line));
  const sentences = lines.filter((line) => /(\p{L}+[,.]? ){3}/u.test(line)).length;
  const rows = lines.filter(isRow).length;
  return rows < FEWEST_ROWS && sentences > rows ? notPositions(name, 'text with no table of numbers') : error;
}
