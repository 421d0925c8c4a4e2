import { MAX_LINE_BYTES } from '../limits.js';
import { type Dialect, parseNumber, quote, splitCells } from './cells.js';
import { decode } from './encoding.js';
import type { Lines } from './lines.js';

/** Where the values of each row go. */
export interface RowSink {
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

export interface RowPlan extends Dialect {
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

const [TAB, FEED, RETURN, SPACE, QUOTE, HASH, PERCENT, PLUS, MINUS, SLASH, ZERO] = Buffer.from('\t\n\r "#%+-/0');
const [UNUSED, NAMED] = [-1, -2];

/** The powers of ten that a double holds exactly. */
const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** a·b − fl(a·b), exactly, by Dekker's splitting of each factor into two halves. */
function productError(a: number, b: number): number {
  const aHigh = 134217729 * a - (134217729 * a - a);
  const bHigh = 134217729 * b - (134217729 * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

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
      rows += this.scan(Math.min(limit - rows, 2 ** 30 - 1));
      if (rows === limit || lines.at === lines.end) continue;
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
        let power = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
        let digits = at - first;
        if (byte === point) {
          byte = bytes[++at];
          for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
          power = first + digits + 1 - at;
          digits -= power;
        }
        if (digits === 0) {
          if (at > from || slot < 2 || separator === SPACE) return -1;
          row[slot] = Number.NaN;
        } else if (digits <= 15 && (byte | 32) !== 101) {
          row[slot] = (negative ? -mantissa : mantissa) / TENS[-power | 0];
        } else {
          at = this.scanLongNumber(bytes, first, slot);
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
        if (slot === NAMED && !this.scanName(bytes, from, at, column)) return -1;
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

  /**
   * Reads an unsigned number with an exponent or many digits, and returns where it ends, or −1. The digits are held
   * as the sum of two doubles, so that a number printed in full comes back with the same bits.
   */
  private scanLongNumber(bytes: Uint8Array, first: number, slot: number): number {
    let at = first;
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let power = 0;
    for (let fraction = false; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (high < 1e14) high = high * 10 + digit;
        else if (lowDigits++ < 15) low = low * 10 + digit;
        else return -1;
        if (fraction) power--;
      } else if (bytes[at] === this.point && !fraction) fraction = true;
      else break;
    }
    if ((bytes[at] | 32) === 101) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      const from = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = exponent * 10 + (bytes[at] - ZERO);
      if (at === from) return -1;
      power += sign * exponent;
    }
    if (power < -22 || power > 22 || (power > 0 && lowDigits > 0)) {
      const text = String.fromCharCode(...bytes.subarray(first, Math.min(at, first + 400)));
      this.row[slot] = Number(text.replace(',', '.'));
    } else if (lowDigits === 0) {
      this.row[slot] = power > 0 ? high * TENS[power] : high / TENS[-power | 0];
    } else {
      const divisor = TENS[-power | 0];
      const leading = high * TENS[lowDigits];
      const trailing = productError(high, TENS[lowDigits]) + low;
      const quotient = leading / divisor;
      const remainder = leading - quotient * divisor - productError(quotient, divisor) + trailing;
      this.row[slot] = quotient + remainder / divisor;
    }
    return at;
  }

  /** Looks a name up by a 52-bit hash of its bytes. Returns false for an empty one. */
  private scanName(bytes: Uint8Array, from: number, to: number, column: number): boolean {
    let [a, b] = [0, 0];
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
    return to > from;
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
