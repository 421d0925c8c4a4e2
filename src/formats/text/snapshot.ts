/** What the text formats of simulators share: each frame declares how many rows it has. */
import { InputError } from '../../base/errors.js';
import { isSize, MAX_POSITIONS, type Role, SLOT } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import type { Assignment } from '../tables/names.js';
import { BLANK_SEPARATED, isFraction, isNumeric, quote, stopsEarly } from './cells.js';
import type { Lines } from './lines.js';
import { type Field, RowScanner } from './scanner.js';

/** The unit of length in each of LAMMPS's styles of units. `lj` has none. */
const LAMMPS_UNITS = new Map(
  Object.entries({ lj: '', si: 'm', cgs: 'cm', micro: 'um', nano: 'nm', real: 'Å', metal: 'Å', electron: 'bohr' }),
);

export function lammpsUnit(style: string): string {
  return LAMMPS_UNITS.get(style.trim().toLowerCase()) ?? style.trim().slice(0, 20);
}

/** At least `count` numbers, from the line that was read last. */
export function numbers(text: string, count: number, lines: Lines): number[] {
  const values = text.trim().split(/\s+/).map(Number);
  if (text.trim() === '' || values.length < count || !values.every(Number.isFinite)) {
    throw lines.error(`expected ${count === 1 ? 'a number' : `${count} numbers`}, but found ${quote(text)}.`);
  }
  return values;
}

export function parseCount(text: string, lines: Lines): number {
  if (!/^\s*\d+\s*$/.test(text)) {
    throw lines.error(
      `expected the number of particles, but found ${quote(text)}. Check the count of the frame before.`,
    );
  }
  const count = Number(text);
  if (count > MAX_POSITIONS) throw lines.error(`the frame claims ${count} particles; the limit is ${MAX_POSITIONS}.`);
  return count;
}

/**
 * A scanner for the rows of a frame. `startsFrame` recognises a line that cannot be one of them, and `labels`
 * gives numbered types their names.
 */
export function snapshotScanner(
  lines: Lines,
  reading: Reading,
  assignment: Assignment,
  names: string[],
  startsFrame: RegExp,
  labels = new Map<string, string>(),
): RowScanner {
  const typeOf = (name: string): number => {
    if (assignment.type !== 0 || !isFraction(name)) return reading.collector.typeIndex(labels.get(name) ?? name);
    // The scanner counts a line once it has read it.
    throw new InputError(
      `${lines.name}, line ${lines.line + 1}: ${quote(name)} was taken for a type, but looks like a coordinate. ` +
        'Say which columns hold the coordinates, as in --columns x=1,y=2,z=3.',
    );
  };
  const fields = (Object.entries(assignment) as [Role, number][]).map(([role, column]): Field => {
    const lookUp = role === 'type' ? typeOf : undefined;
    return { name: names[column], column, slot: SLOT[role], lookUp, optional: isSize(role) || role === 'molecule' };
  });
  const ignores = (cells: string[], line: string) => {
    if (startsFrame.test(line)) throw lines.error('the frame has fewer rows than it declares. Mend or remove it.');
    // The name of a type may begin with #.
    const isRow =
      assignment.type === 0 && cells.length === names.length && cells[0] !== '#' && isNumeric(cells[assignment.x ?? 0]);
    return cells.length === 0 || (cells[0].startsWith('#') && !isRow);
  };
  reading.framed = true;
  const onSkip = () => reading.skipped.add(() => `line ${lines.line} of ${lines.name}`);
  return new RowScanner(lines, { ...BLANK_SEPARATED, fields, width: names.length, ignores, onSkip }, reading.collector);
}

/** Reads a frame's rows. A last line that stops early is withheld, which leaves the frame short. */
export async function readRows(lines: Lines, scanner: RowScanner, count: number): Promise<boolean> {
  const { isCut } = lines;
  const first = lines.line;
  lines.isCut = (last, before) => {
    const rows = lines.line - first;
    return rows < count - 1 || !/\d/.test(last) || (rows > 0 && stopsEarly(last, before.slice(-rows), ' ', false));
  };
  const complete = (await scanner.read(count)) === count;
  lines.isCut = isCut;
  return complete;
}
