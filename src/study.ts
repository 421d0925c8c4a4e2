/** A study is a table with a row for each sample: its file, a label, its own settings, and any quantities that were varied. */

import { fitSamples, type SamplesOptions } from './analyses/fit/fit-samples.js';
import { FIT_OPTIONS } from './analyses/fit/options.js';
import { type NamedSample, OWN_OPTIONS, type UnreadSample } from './analyses/fit/samples.js';
import { type DataSummary, type FitResult, summarise } from './analyses/result.js';
import { InputError } from './base/errors.js';
import { sum } from './base/numbers.js';
import { type Declarations, flagOf, PLUS_MINUS } from './base/options.js';
import type { StudyTable } from './formats/study-table.js';
import type { Frames } from './frames/frames.js';
import { DATA_OPTIONS } from './read/options.js';

export interface StudyRow {
  file: string;
  name: string;
  /** As flags would give them. */
  reading: Record<string, string | boolean>;
  options: Record<string, string | boolean>;
  quantities: Record<string, number | string>;
}

const LABEL = /^(label|name|sample)$/i;
const UNIT = /\s*[([]([^()[\]]*)[)\]]$/;
/** A length unit with no brackets, as in pixel_size_um. */
const BARE_UNIT = /[\s_-]+(?:in[\s_-]+)?(nm|[uµμ]m|mm|px)(?:[\s_-]*(?:\/|per)[\s_-]*(?:px|pixel))?$/i;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const keyOf = (text: string): string =>
  text
    .replace(UNIT, '')
    .replace(BARE_UNIT, '')
    .replace(/[\s_-]/g, '')
    .toLowerCase();

const optionIn = (declared: object, heading: string): string | undefined =>
  Object.keys(declared).find((name) => name.toLowerCase() === keyOf(heading));

export function studyRows({ headings, rows, file }: StudyTable, table: string): StudyRow[] {
  const repeated = headings.find((heading, k) => heading && headings.slice(0, k).map(keyOf).includes(keyOf(heading)));
  if (repeated) throw new InputError(`${table} has the column "${repeated}" twice. Keep one.`);
  if (rows.length === 0) throw new InputError(`${table} lists no sample. Give a row for each.`);
  const label = headings.findIndex((heading) => LABEL.test(heading));
  return rows.map((cells) => {
    const row: StudyRow = {
      file: cells[file],
      name: cells[label] || cells[file],
      reading: {},
      options: {},
      quantities: {},
    };
    for (const [column, heading] of headings.entries()) {
      const cell = cells[column];
      if (!cell || !heading || column === file || column === label) continue;
      const [reading, own, common] = [DATA_OPTIONS, OWN_OPTIONS, FIT_OPTIONS].map((all) => optionIn(all, heading));
      if (own) row.options[own] = settingOf(OWN_OPTIONS, own, heading, cell);
      else if (reading) row.reading[reading] = settingOf(DATA_OPTIONS, reading, heading, cell);
      else if (common)
        throw new InputError(
          `${table}: "${heading}" cannot differ between samples. Give ${flagOf(common)} for all, or rename the column.`,
        );
      else
        Object.defineProperty(row.quantities, heading, {
          value: NUMBER.test(cell) ? Number(cell) : cell,
          enumerable: true,
        });
    }
    return row;
  });
}

/** A unit in the heading holds for each bare number in the cell. */
function settingOf(declared: Declarations, name: string, heading: string, cell: string): string | boolean {
  if (!declared[name].placeholder) {
    if (/^(yes|true|1|no|false|0)$/i.test(cell)) return /^[yt1]/i.test(cell);
    throw new InputError(`The column "${heading}" takes yes or no, not "${cell}".`);
  }
  const unit = (UNIT.exec(heading) ?? BARE_UNIT.exec(heading))?.[1].replace(/\s*(\/|per)\s*(px|pixel)$/i, '') ?? '';
  const isBare = (item: string): boolean => NUMBER.test(item.split(PLUS_MINUS)[0]);
  const withUnit = (item: string): string => item.replace(/^[^±]*?(?=\s*(±|\+\/?-|$))/, (value) => value + unit);
  const { choices } = declared[name];
  if (choices && !choices.includes(cell))
    throw new InputError(
      `The column "${heading}" is taken for ${flagOf(name)}, which cannot be "${cell}". If it is a quantity, rename it.`,
    );
  return cell.replace(/[^,:]+/g, (item) => (isBare(item.trim()) ? withUnit(item.trim()) : item));
}

/** The row of a file that stands in no table. */
export function bareRow(file: string): StudyRow {
  return { file, name: file, reading: {}, options: {}, quantities: {} };
}

/** Reads and fits the samples. `onRead` is told the size of them all. */
export async function fitStudy(
  rows: StudyRow[],
  read: (row: StudyRow, index: number) => Promise<Frames>,
  options: SamplesOptions,
  onRead?: (data: DataSummary) => void,
): Promise<FitResult> {
  const samples: (NamedSample | UnreadSample)[] = [];
  for (const [index, row] of rows.entries()) {
    const { name, quantities } = row;
    try {
      const frames = await read(row, index);
      samples.push({ name, frames, options: row.options, ...(Object.keys(quantities).length > 0 && { quantities }) });
    } catch (error) {
      if (!(error instanceof InputError) || options.separate === undefined) throw error;
      samples.push({ name, error });
    }
  }
  const all = samples.flatMap((sample) => ('frames' in sample ? [summarise(sample.frames)] : []));
  const [frames, positions] = [sum(all.map((data) => data.frames)), sum(all.map((data) => data.positions))];
  if (all.length > 0) onRead?.({ ...all[0], frames, positions });
  return fitSamples(samples, options);
}
