/** XYZ and extended XYZ: each frame has a count, a comment and its rows. */
import { SLOT } from '../../frames/build/collector.js';
import { beginFrame, type Cell } from '../cell.js';
import { checkColumnCount, MAX_COLUMNS } from '../limits.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { recognise } from '../tables/names.js';
import { GUESS_ROWS } from '../tables/profile.js';
import { isFraction, quote, splitCells } from './cells.js';
import type { Lines } from './lines.js';
import type { RowScanner } from './scanner.js';
import { parseCount, readRows, snapshotScanner } from './snapshot.js';

/** The key=value pairs of a comment, with keys in lower case. */
function settingsOf(comment: string): Map<string, string> {
  const pairs = comment.matchAll(/(?:^|\s)(\w+) ?= ?(?:"([^"]*)"|'([^']*)'|\{([^{}]*)\}|\[([-+.,\w\s[\]]*)\]|(\S+))/g);
  return new Map(Array.from(pairs, ([, key, ...value]) => [key.toLowerCase(), value.join('')]));
}

function words(text: string): string[] {
  return text.match(/[^\s,[\]]+/g) ?? [];
}

function cellOf(settings: Map<string, string>, lines: Lines): Cell | undefined {
  if (!settings.has('lattice')) return undefined;
  const numbers = (key: string, count: number) => {
    const values = words(settings.get(key) ?? '0 '.repeat(count)).map(Number);
    if (values.length === count && values.every(Number.isFinite)) return values;
    throw lines.error(`${key} must be ${count} numbers, not ${quote(settings.get(key) ?? '')}.`);
  };
  const lattice = numbers('lattice', 9);
  const flags = words(settings.get('pbc') ?? 'T T T');
  if (flags.length === 0 || !flags.every((flag) => /^(t|f|true|false|0|1)$/i.test(flag))) {
    throw lines.error(`pbc must be like "T T F", not ${quote(settings.get('pbc') ?? '')}.`);
  }
  return {
    edges: [0, 3, 6].map((at) => lattice.slice(at, at + 3)),
    origin: numbers('origin', 3),
    periodic: [0, 1, 2].map((k) => /^[t1]/i.test(flags[k] ?? flags[0])),
    cell: 'anchored',
  };
}

/** The names of the columns that Properties declares, as name:kind:count in turn. */
function declaredNames(properties: string, lines: Lines): string[] {
  const parts = properties.split(':');
  const names: string[] = [];
  for (let at = 0; at < parts.length && names.length <= MAX_COLUMNS; at += 3) {
    const [name, count] = [parts[at].toLowerCase(), Number(parts[at + 2])];
    if (!Number.isInteger(count) || count < 1 || count > MAX_COLUMNS) {
      throw lines.error(`Properties must be like species:S:1:pos:R:3, not ${quote(properties)}.`);
    }
    if (/^pos(itions?)?$/.test(name) && count <= 3) names.push(...'xyz'.slice(0, count));
    // Z is the atomic number.
    else names.push(...Array.from({ length: count }, (_, k) => (count > 1 || name === 'z' ? `${name}${k + 1}` : name)));
  }
  return names;
}

/**
 * A plain row is a name and the coordinates, then anything; or it has no name. The name may be a whole number, so
 * `rows` are the first of the file.
 */
function plainNames(rows: string[]): string[] {
  const cells = rows.map((row) => splitCells(row, ' ')).filter((row, _, [first]) => row.length === first.length);
  const fractional = (column: number): boolean => cells.some((row) => isFraction(row[column]));
  const width = cells[0].length;
  const named =
    !Number.isFinite(Number(cells[0][0])) || (!fractional(0) && (width > 3 || (fractional(1) && fractional(2))));
  return cells[0].map((_, column) => (named ? ['species', 'x', 'y', 'z'] : ['x', 'y', 'z'])[column] ?? '');
}

export async function readXyz(lines: Lines, reading: Reading): Promise<void> {
  const { collector } = reading;
  const scanners = new Map<string, RowScanner>();
  const plainByWidth = new Map<number, string[]>();
  let frame = 0;
  let unfinished = false;
  lines.isCut = (last) => last.trim() !== '';
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) {
    if (line.trim() === '') continue;
    const count = parseCount(line, lines);
    const comment = await lines.next();
    unfinished = comment === undefined;
    const settings = settingsOf(comment ?? '');
    const cell = cellOf(settings, lines);
    const properties = settings.get('properties');
    if (cell || properties) reading.format = 'extended XYZ';
    if (cell && !settings.has('pbc')) reading.assumePeriodic();
    if (count === 0 || unfinished) continue;

    const [first = ''] = await lines.peek(1, 1);
    unfinished = lines.at === lines.end && (count > 1 || first === '');
    if (unfinished) break;
    const width = splitCells(first, ' ').length;
    if (!properties && !plainByWidth.has(width)) {
      plainByWidth.set(width, plainNames([first, ...(await lines.peek(Math.min(count, GUESS_ROWS)))]));
    }
    const names = properties ? declaredNames(properties, lines) : (plainByWidth.get(width) as string[]);
    checkColumnCount(names.length, lines.name);
    if (!properties && names[0] === 'x' && width > 3 && !reading.options.columns) {
      const message =
        'The rows begin with no name, and were taken to begin with x,y,z. Confirm or correct that with --columns x=1,y=2,z=3.';
      reading.warn({ code: 'columns-guessed', message });
    }
    let scanner = scanners.get(names.join());
    if (!scanner) {
      if (!names.includes('y')) throw lines.error('the frame that begins here has no positions in its rows.');
      const { frame: _, ...known } = recognise(names);
      if (names.includes('id')) known.track = [names.indexOf('id')];
      const assignment = await assignColumns({ width: names.length, names, known }, reading);
      scanner = snapshotScanner(lines, reading, assignment, names, /^\s*\d+\s*$/);
      scanners.set(names.join(), scanner);
    }
    beginFrame(reading, cell);
    collector.row[SLOT.frame] = frame++;
    if (!(await readRows(lines, scanner, count))) return reading.dropTruncated(`line ${lines.line + 1}`);
  }
  collector.beginPart();
  if (unfinished || lines.cutShort) reading.dropTruncated(`line ${lines.line + 1}`);
}
