/** GROMACS's gro. Each frame has a title, a count, rows in fixed columns, and its box. */
import { SLOT } from '../../frames/build/collector.js';
import { beginFrame, type Cell } from '../cell.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { quote } from './cells.js';
import { decode } from './encoding.js';
import type { Lines } from './lines.js';
import { TENS } from './long-number.js';
import { numbers, parseCount } from './snapshot.js';

/** The residue's number and name, and the atom's name and number, take five bytes each. */
const [NAME_AT, COORDINATES_AT] = [10, 20];
const [FEED, SPACE, MINUS, POINT, ZERO] = [10, 32, 45, 46, 48];

/** A number as %f writes it, from `at` up to `end`, with its point at `point`; or else NaN. */
function fixedNumber(bytes: Uint8Array, from: number, point: number, end: number): number {
  let at = from;
  while (at < point && bytes[at] === SPACE) at++;
  const sign = bytes[at] === MINUS ? -1 : 1;
  let digits = bytes[point] === POINT ? 0 : Number.NaN;
  for (at += Number(sign < 0); at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (at !== point) digits = digit >= 0 && digit <= 9 ? 10 * digits + digit : Number.NaN;
  }
  return (sign * digits) / TENS[end - point - 1];
}

/** Gives the type of the row that begins at a byte. Few names occur, so each is decoded once. */
function typeReader({ collector }: Reading): (bytes: Uint8Array, row: number) => number {
  const known = new Map<number, number>();
  return (bytes, row) => {
    let key = 0;
    for (let at = row + NAME_AT; at < row + NAME_AT + 5; at++) key = 256 * key + bytes[at];
    const type = known.get(key) ?? collector.typeIndex(decode(bytes.subarray(row + NAME_AT, row + NAME_AT + 5)).trim());
    if (known.size < 2 ** 16) known.set(key, type);
    return type;
  };
}

/** The values of each row, in the order in which they are kept. */
const NAMES = ['x', 'y', 'z', 'type', 'molecule'];
const KEPT = NAMES.length;

/** The residue's number, or 0. */
function residueAt(bytes: Uint8Array, row: number): number {
  let number = 0;
  for (let at = row; at < row + 5; at++) if (bytes[at] >= ZERO) number = 10 * number + bytes[at] - ZERO;
  return number;
}

/** The values of each row in turn. The width of a field is the distance between the first row's points. Undefined if the file ends first. */
async function readRows(
  lines: Lines,
  count: number,
  typeOf: ReturnType<typeof typeReader>,
): Promise<Float64Array | undefined> {
  let values = new Float64Array(0);
  let [point, width] = [0, 0];
  for (let row = 0; row < count; row++) {
    if (lines.at === lines.end && !(await lines.fill())) return undefined;
    const { bytes, at } = lines;
    const stop = bytes.indexOf(FEED, at);
    if (row === 0) {
      point = bytes.indexOf(POINT, at + COORDINATES_AT) - at;
      width = bytes.indexOf(POINT, at + point + 1) - at - point;
    }
    // The count is only a claim, so memory grows with the rows that come.
    if (KEPT * row === values.length) {
      const larger = new Float64Array(KEPT * Math.min(count, 4 * row + 4096));
      larger.set(values);
      values = larger;
    }
    const fits = width > 2 && width < 24 && point < COORDINATES_AT + width && at + COORDINATES_AT + 3 * width <= stop;
    for (let axis = 0; axis < 3; axis++) {
      const from = at + COORDINATES_AT + axis * width;
      values[KEPT * row + axis] = fits ? fixedNumber(bytes, from, at + point + axis * width, from + width) : Number.NaN;
      if (Number.isNaN(values[KEPT * row + axis])) {
        const line = lines.take(stop);
        throw lines.error(
          `expected x, y and z in fixed columns, but found ${quote(line)}. Mend the line, or the count of its frame.`,
        );
      }
    }
    values[KEPT * row + 3] = typeOf(bytes, at);
    // Five digits come round again in a larger frame.
    values[KEPT * row + 4] = row < 99_999 ? residueAt(bytes, at) : 0;
    lines.at = stop + 1;
    lines.line++;
  }
  return values;
}

/** Three sides, and for a tilted box v1y, v1z, v2x, v2z, v3x and v3y. */
function parseCell(line: string, lines: Lines): Cell {
  // A number too long for its field touches the one before it.
  const values = numbers(line.replace(/\.\d{5}(?=-?\d*\.)/g, '$& '), 3, lines);
  if (![3, 9].includes(values.length) || values.slice(0, 3).some((side) => side < 0)) {
    throw lines.error(`expected a box of 3 or 9 numbers, but found ${quote(line)}. Check the count of the frame.`);
  }
  const [ax, by, cz, ay = 0, az = 0, bx = 0, bz = 0, cx = 0, cy = 0] = values;
  return {
    edges: [
      [ax, ay, az],
      [bx, by, bz],
      [cx, cy, cz],
    ],
    periodic: [true, true, true],
    cell: 'floating',
  };
}

/** A box with no line end is whole if it has all its numbers, and the last has as many decimals as the first. */
function boxIsCut(last: string): boolean {
  const decimals = Array.from(last.matchAll(/\.(\d{5}(?=\d*\.)|\d*)/g), ([, digits]) => digits.length);
  const count = decimals.length || last.trim().split(/\s+/).length;
  return ![3, 9].includes(count) || decimals[count - 1] < decimals[0];
}

export async function readGro(lines: Lines, reading: Reading): Promise<void> {
  const { collector } = reading;
  const assignment = await assignColumns({ width: KEPT + 1, names: [...NAMES, 'particle'] }, reading);
  const slots = Object.entries(assignment).map(([role, column]) => [SLOT[role as keyof typeof SLOT], column]);
  const typeOf = typeReader(reading);
  reading.framed = true;
  reading.leaveUnit('nm');
  // Every line but the box needs its line end.
  const anyIsCut = (last: string) => last.trim() !== '';
  let unfinished = false;
  lines.isCut = anyIsCut;
  for (let frame = 0, title = await lines.next(); title !== undefined; frame++, title = await lines.next()) {
    let line = await lines.next();
    while (!title.trim() && line?.trim() === '') line = await lines.next();
    if (line === undefined && !title.trim()) break;
    const count = line === undefined ? 0 : parseCount(line, lines);
    lines.isCut = () => true;
    const values = await readRows(lines, count, typeOf);
    lines.isCut = boxIsCut;
    const box = values && (await lines.next());
    lines.isCut = anyIsCut;
    unfinished = box === undefined;
    if (!values || box === undefined) break;
    const cell = parseCell(box, lines);
    if (cell.edges[0][0]) reading.assumePeriodic();
    beginFrame(reading, cell);
    collector.row[SLOT.frame] = Number(/\bt= *(-?\d+\.?\d*)/.exec(title)?.[1] ?? frame);
    for (let row = 0; row < count; row++) {
      for (const [slot, column] of slots) collector.row[slot] = column < KEPT ? values[KEPT * row + column] : row;
      collector.push();
    }
  }
  collector.beginPart();
  if (unfinished || lines.cutShort) reading.dropTruncated(`line ${lines.line + 1}`);
}
