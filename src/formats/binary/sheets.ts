/**
 * The cells of an .xlsx workbook. They are read here because the libraries fill in the whole rectangle up to a sheet's
 * last cell, however far off that lies, and leave merged cells empty.
 */
import { InputError } from '../../base/errors.js';
import { checkColumnCount } from '../limits.js';

export interface Sheet {
  name: string;
  /** The rows that hold anything, ascending, each with its number and its cells as a sparse array. */
  rows: { number: number; cells: string[] }[];
}

/** Below the longest string that JavaScript can hold. */
const MAX_XML_BYTES = 500_000_000;

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescaped(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-f]{1,5}|\d{1,6}));/gi, (_, name, code) =>
    name ? (ENTITIES[name] ?? '') : String.fromCodePoint(Number(`0${code}`)),
  );
}

/** Each tag as its closing slash, its name with no prefix, its attributes, and the text that follows it. */
function tagsIn(xml: Uint8Array | undefined) {
  return new TextDecoder().decode(xml).matchAll(/<(\/?)(?:\w+:)?(\w+)\b([^<>]*)>([^<]*)/g);
}

function attribute(attributes: string, name: string): string {
  const [, double, single] = new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`).exec(attributes) ?? [];
  return unescaped(double ?? single ?? '');
}

/** A reference such as AB12, with its column from 0. */
function placeOf(reference: string): { column: number; row: number } {
  const [, letters = '', digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  return {
    column: [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1,
    row: Number(digits),
  };
}

function sharedStrings(xml: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let phonetic = false;
  for (const [, closes, name, , text] of tagsIn(xml)) {
    if (name === 'rPh') phonetic = !closes;
    if (name === 'si' && !closes) strings.push('');
    if (name === 't' && !closes && !phonetic) strings[strings.length - 1] += unescaped(text);
  }
  return strings;
}

/** A cell that is merged with those below it holds for their rows too, as pandas writes the outer level of an index. */
function fillMerged(rows: Sheet['rows'], ranges: string[]): void {
  const indices = new Map(ranges.length > 0 ? rows.map(({ number }, index) => [number, index]) : []);
  for (const range of ranges) {
    const [top, bottom = top] = range.split(':').map(placeOf);
    const first = indices.get(top.row) ?? rows.length;
    const value = rows[first]?.cells[top.column];
    for (let at = first + 1; value && rows[at]?.number <= bottom.row && !rows[at].cells[top.column]; at++) {
      rows[at].cells[top.column] = value;
    }
  }
}

function rowsOf(xml: Uint8Array, strings: string[], file: string): Sheet['rows'] {
  const rows: Sheet['rows'] = [];
  const merged: string[] = [];
  let [number, column, type] = [0, -1, ''];
  let ended = false;
  for (const [, closes, name, attributes, text] of tagsIn(xml)) {
    if (closes) ended = /sheet$/.test(name);
    else if (name === 'c') {
      const reference = /\sr=["'](\w+)/.exec(attributes)?.[1];
      column = reference ? placeOf(reference).column : column + 1;
      type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? '';
    } else if ((name === 'v' || name === 't') && text.trim() && column >= 0) {
      checkColumnCount(column + 1, file);
      if (rows.at(-1)?.number !== number) rows.push({ number, cells: [] });
      const { cells } = rows[rows.length - 1];
      const value = type === 's' ? strings[Number(text)] : type === 'b' ? String(text === '1') : unescaped(text);
      cells[column] = (cells[column] ?? '') + (value ?? '');
    } else if (name === 'row') [number, column] = [Number(/\sr=["'](\d+)/.exec(attributes)?.[1] ?? number + 1), -1];
    else if (name === 'mergeCell') merged.push(attribute(attributes, 'ref'));
  }
  if (!ended && rows.length > 0)
    throw new InputError(`${file} is a damaged workbook: a sheet ends early. Save it again, or as CSV.`);
  fillMerged(rows, merged);
  return rows;
}

/** The sheets that hold anything, in the workbook's order. `entries` are the files of its archive. */
export function sheetsOf(entries: Record<string, Uint8Array>, file: string): Sheet[] {
  if (Object.values(entries).some(({ length }) => length > MAX_XML_BYTES)) {
    throw new InputError(
      `${file} has a sheet of more than ${MAX_XML_BYTES / 1e6} MB, the limit. Save the positions as CSV.`,
    );
  }
  const listed = (path: string, tag: string) =>
    [...tagsIn(entries[path])].flatMap(([, closes, name, attributes]) => (name === tag && !closes ? attributes : []));
  const relations = listed('xl/_rels/workbook.xml.rels', 'Relationship');
  const partOf = (relation = '') => entries[`xl/${attribute(relation, 'Target').replace(/^\/?xl\//, '')}`];
  const strings = sharedStrings(partOf(relations.find((each) => attribute(each, 'Type').endsWith('/sharedStrings'))));
  const parts = new Map(relations.map((relation) => [attribute(relation, 'Id'), partOf(relation)]));
  const sheets = listed('xl/workbook.xml', 'sheet').map((sheet) => {
    const [name, id] = [attribute(sheet, 'name'), attribute(sheet, 'id')];
    const xml = parts.get(id);
    parts.delete(id);
    if (!xml)
      throw new InputError(`${file} is a damaged workbook: it lacks the sheet "${name}". Save it again, or as CSV.`);
    return { name, rows: rowsOf(xml, strings, file) };
  });
  return sheets.filter(({ rows }) => rows.length > 0);
}
