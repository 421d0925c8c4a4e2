import { encode } from '../bytes.js';
import { MAX_LINE_BYTES } from '../limits.js';
import { type Dialect, parseNumber, quote, splitCells } from './cells.js';
import { decode } from './encoding.js';
import type { Lines } from './lines.js';
import { scanLongNumber, TENS } from './long-number.js';

/** Where the values of each row go. */
interface RowSink {
  row: Float64Array;
  /** Takes the row, or returns false if it lacks a value. */
  push(): boolean;
}

export interface Field {
  /** For messages. */
  name: string;
  column: number;
  /** Where in the sink's row its value goes. */
  slot: number;
  /** For a column of names: the number that stands for one. */
  lookUp?: (text: string) => number;
  /** Whether text that is no number counts as missing, and not as damage. */
  optional?: boolean;
}

interface RowPlan extends Dialect {
  fields: Field[];
  /** The cells in a row. Any beyond them must be empty. */
  width: number;
  /** The fewest cells that a row may have, if not `width`. */
  fewest?: number;
  /** Sees each line that is not a plain row of numbers, and returns true to leave it out. */
  ignores?: (cells: string[], line: string) => boolean;
  /** Hears of each row that the sink turned down. */
  onSkip: () => void;
}

const [TAB, FEED, RETURN, SPACE, QUOTE, HASH, PERCENT, PLUS, MINUS, SLASH, ZERO, LETTER_E] = encode('\t\n\r "#%+-/0e');
const [UNUSED, NAMED] = [-1, -2];

/**
 * Reads rows of numbers straight from the bytes, with no strings and no allocation. Whatever is unusual about a line
 * sends it to `readCells`, which works on strings and alone decides what is an error.
 */
export class RowScanner {
  private readonly slots: Int32Array;
  private readonly named: (Field & { known: Map<number, number> })[] = [];
  private readonly separator: number;
  private readonly point: number;
  private readonly row: Float64Array;

  constructor(
    private readonly lines: Lines,
    private readonly plan: RowPlan,
    private readonly sink: RowSink,
  ) {
    this.row = sink.row;
    this.separator = plan.separator.charCodeAt(0);
    this.point = plan.decimal.charCodeAt(0);
    this.slots = new Int32Array(plan.width).fill(UNUSED);
    for (const field of plan.fields) {
      this.slots[field.column] = field.lookUp ? NAMED : field.slot;
      if (field.lookUp) this.named[field.column] = { ...field, known: new Map() };
    }
  }

  /** Reads up to `limit` rows, and returns how many there were. */
  async read(limit = Infinity): Promise<number> {
    const { lines } = this;
    let rows = 0;
    while (rows < limit && (lines.at < lines.end || (await lines.fill()))) {
      // Short runs let the compiler optimise the scanner once, and not again in the middle of a loop.
      const wanted = Math.min(limit - rows, 256);
      const scanned = this.scan(wanted);
      rows += scanned;
      if (scanned === wanted || lines.at === lines.end) continue;
      let stop = this.endOfRecord();
      while (stop < 0) {
        if (lines.end - lines.at > MAX_LINE_BYTES || !(await lines.fill())) {
          lines.line++;
          throw lines.error('a quotation mark is never closed. Mend or remove the line.');
        }
        stop = this.endOfRecord();
      }
      const line = lines.take(stop);
      if (this.readCells(line)) rows++;
      lines.line += line.split('\n').length - 1;
    }
    return rows;
  }

  /** Reads buffered rows, and stops before the first unusual one. */
  private scan(limit: number): number {
    const { lines, sink } = this;
    let rows = 0;
    while (rows < limit && lines.at < lines.end) {
      const next = this.scanRow(lines.bytes, lines.at);
      if (next < 0 || next - lines.at > MAX_LINE_BYTES) break;
      lines.at = next;
      lines.line++;
      rows++;
      if (!sink.push()) this.plan.onSkip();
    }
    return rows;
  }

  /** Fills the row from the line at `start`. Returns the start of the next line, or −1 if this one is unusual. */
  private scanRow(bytes: Uint8Array, start: number): number {
    const { slots, row, separator, point } = this;
    const last = slots.length - 1;
    let at = start;
    let byte = bytes[at];
    for (let column = 0; ; column++) {
      while (byte === SPACE || (byte === TAB && separator !== TAB)) byte = bytes[++at];
      const quoted = byte === QUOTE;
      if (quoted) byte = bytes[++at];
      const slot = slots[column];
      const from = at;
      if (slot >= 0) {
        const negative = byte === MINUS;
        if (negative || byte === PLUS) byte = bytes[++at];
        const first = at;
        let mantissa = 0;
        let decimals = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
        let digits = at - first;
        if (byte === point) {
          byte = bytes[++at];
          for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
          decimals = at - first - digits - 1;
          digits += decimals;
        }
        if (digits === 0) {
          if (at > from || slot < 2 || separator === SPACE) return -1;
          row[slot] = Number.NaN;
        } else if (digits <= 15 && (byte | 32) !== LETTER_E) {
          row[slot] = (negative ? -mantissa : mantissa) / TENS[decimals];
        } else {
          at = scanLongNumber(bytes, first, point, row, slot);
          if (at < 0) return -1;
          if (negative) row[slot] = -row[slot];
          byte = bytes[at];
        }
      } else {
        if (column === 0 && (byte === HASH || byte === PERCENT || byte === SLASH)) return -1;
        if (quoted) while (byte !== QUOTE && byte !== FEED) byte = bytes[++at];
        else if (separator === SPACE) while (byte > SPACE) byte = bytes[++at];
        else while (byte !== separator && byte !== FEED) byte = bytes[++at];
        if (at === from && separator === SPACE) return -1;
        if (slot === NAMED) this.scanName(from, at, column);
      }
      if (quoted) {
        if (byte !== QUOTE) return -1;
        byte = bytes[++at];
      }
      if (byte === separator && column < last) {
        byte = bytes[++at];
        continue;
      }
      const end = at;
      while (byte === SPACE || byte === RETURN || (byte === TAB && separator !== TAB)) byte = bytes[++at];
      if (column === last) {
        while (byte === separator || byte === RETURN) byte = bytes[++at];
        return byte === FEED ? at + 1 : -1;
      }
      if (byte === separator) byte = bytes[++at];
      else if (separator !== SPACE || at === end) return -1;
    }
  }

  /** Looks a name up by a 52-bit hash of its bytes. */
  private scanName(from: number, to: number, column: number): void {
    const { bytes } = this.lines;
    let a = 0;
    let b = 0;
    for (let at = from; at < to; at++) {
      a = (Math.imul(a, 257) + bytes[at]) & 0x3fffffff;
      b = at - from < 3 ? 0 : Math.imul(b ^ a, 0x9e3779b1) >>> 10;
    }
    const { known, slot, lookUp } = this.named[column];
    const key = b === 0 ? a : b * 2 ** 30 + a;
    let value = known.get(key);
    if (value === undefined) {
      value = lookUp?.(decode(bytes.subarray(from, to)).trim()) ?? Number.NaN;
      if (known.size < 2 ** 20) known.set(key, value);
    }
    this.row[slot] = value;
  }

  /** The line feed that ends the next record, which a quoted cell may carry over several lines; −1 if not buffered. */
  private endOfRecord(): number {
    const { bytes, at: start, end } = this.lines;
    if (this.separator === SPACE || bytes[start] === HASH) return bytes.indexOf(FEED, start);
    let inside = false;
    for (let at = start; at < end; at++) {
      if (bytes[at] === FEED && !inside) return at;
      if (bytes[at] !== QUOTE) continue;
      if (inside && bytes[at + 1] === QUOTE) at++;
      else inside = !inside && (at === start || bytes[at - 1] === this.separator);
    }
    return -1;
  }

  /** Reads one line as strings. Returns whether it was a row. */
  private readCells(line: string): boolean {
    const { lines, plan, row } = this;
    let cells = splitCells(line, plan.separator);
    if (plan.ignores?.(cells, line)) return false;
    if (/\s#/.test(line) && cells.length >= plan.width) {
      const uncommented = splitCells(line.replace(/\s#(?!N\/A).*/, ''), plan.separator);
      if (uncommented.length === plan.width) cells = uncommented;
    }
    if (cells.length < (plan.fewest ?? plan.width) || cells.slice(plan.width).some(Boolean)) {
      throw lines.error(
        `there are ${cells.length} values, not ${plan.width}, in ${quote(line)}. Mend or remove the line.`,
      );
    }
    for (const { name, column, slot, lookUp, optional } of plan.fields) {
      const cell = cells[column] ?? '';
      const value = lookUp ? lookUp(cell) : parseNumber(cell, plan.decimal);
      if (value === undefined && !optional) {
        const mark =
          parseNumber(cell, plan.decimal === '.' ? ',' : '.') === undefined
            ? ''
            : ` with the decimal mark "${plan.decimal}" of the other rows`;
        throw lines.error(`${name} is ${quote(cell)}, which is not a number${mark}. Mend or remove the line.`);
      }
      row[slot] = value ?? Number.NaN;
    }
    if (!this.sink.push()) plan.onSkip();
    return true;
  }
}
