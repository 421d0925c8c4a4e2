import { InputError, type Warning } from '../../base/errors.js';
import { naturalOrder } from '../../base/natural-order.js';
import { type Collector, type Role, SLOT } from './collector.js';

/** A column in memory. Cells may be numbers, big integers, dates, text or empty. */
export type Values = ArrayLike<unknown>;

/** Rows that lack a coordinate or a frame. */
export class SkippedRows {
  count = 0;
  /** Where the first one is, such as "line 7 of a.csv". */
  first = '';

  add(where: () => string): void {
    if (this.count++ === 0) this.first = where();
  }

  get warnings(): Warning[] {
    if (this.count === 0) return [];
    const message =
      this.count === 1
        ? `1 row was skipped, because it lacks a coordinate or the frame: ${this.first}.`
        : `${this.count} rows were skipped, because they lack a coordinate or the frame. The first is ${this.first}.`;
    return [{ code: 'rows-skipped', message }];
  }
}

const MISSING =
  /^(|-+|\.|\?|[+-]?(nan(\(\w*\))?|inf(inity)?|1\.#\w+)|<?na>?|n\/a|nat|null|none|missing|#[\w/]+[!?]?)$/i;

/** Whether a cell's text is one of the usual marks for a missing value. */
export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** NaN for a missing value, and undefined for a cell that is no number. */
export function numberOf(cell: unknown): number | undefined {
  if (typeof cell === 'number') return cell;
  if (typeof cell === 'bigint' || cell instanceof Date) return Number(cell);
  if (cell === null || cell === undefined) return Number.NaN;
  if (typeof cell !== 'string') return undefined;
  if (isMissing(cell.trim())) return Number.NaN;
  const value = Number(cell);
  return Number.isNaN(value) ? undefined : value;
}

/** A column that holds names, with each replaced by its rank among them. Any other column is returned as it is. */
export function numbered(column: Values): Values {
  if (Array.prototype.some.call(column, (cell) => Number.isFinite(numberOf(cell)))) return column;
  const cells = Array.from(column);
  const present = cells.filter((cell) => numberOf(cell) === undefined);
  const ranks = new Map([...new Set(present.map(String))].sort(naturalOrder).map((name, rank) => [name, rank]));
  return cells.map((cell) => ranks.get(String(cell)));
}

/** Adds the rows of equally long columns. `where` names a row, counted from 0, for messages. `videos` name its video. */
export function addColumns(
  collector: Collector,
  columns: Partial<Record<Role, Values>>,
  skipped: SkippedRows,
  where: (row: number) => string,
  videos: Values[] = [],
): void {
  const { type, ...numeric } = columns;
  const used = (Object.entries(numeric) as [Role, Values | undefined][]).flatMap(([role, values]) => {
    return values
      ? [{ role, slot: SLOT[role], values: ['frame', 'track', 'molecule'].includes(role) ? numbered(values) : values }]
      : [];
  });
  const { row } = collector;
  const rows = columns.x?.length ?? 0;
  let lastType: unknown = Symbol();
  let index = 0;
  const here = () => where(index);
  for (; index < rows; index++) {
    for (const { role, slot, values } of used) {
      const value = numberOf(values[index]);
      if (value === undefined && slot <= SLOT.frame) {
        throw new InputError(
          `In ${here()}, ${role} is "${String(values[index]).slice(0, 40)}", which is not a number.`,
        );
      }
      row[slot] = value ?? Number.NaN;
    }
    if (type && type[index] !== lastType) {
      lastType = type[index];
      row[SLOT.type] = collector.typeIndex(String(lastType ?? ''));
    }
    for (let k = 0; k < videos.length; k++) {
      if (index === 0 || videos[k][index] !== videos[k][index - 1])
        row[SLOT.video + k] = collector.videos.term(k, String(videos[k][index] ?? ''));
    }
    if (!collector.push()) skipped.add(here);
  }
}
