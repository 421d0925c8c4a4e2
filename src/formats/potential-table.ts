import { InputError } from '../base/errors.js';
import type { ByteSource } from './input.js';
import { WEB_PAGE } from './not-read.js';
import { parseName, unitOf } from './tables/names.js';
import { COMMENT } from './text/cells.js';
import { type Layout, readLayout } from './text/layout.js';
import { type Lines, withLines } from './text/lines.js';
import { RowScanner } from './text/scanner.js';

/** u against r, which ascends. */
interface TableOnFile {
  r: number[];
  u: number[];
  error?: number[];
  force?: number[];
  /** Present where the header gives the unit of r. A physical unit has been converted to µm. */
  lengthUnit?: 'um' | 'px';
  /** Where the header gives a unit of energy other than kT: that, and kT in it if stated. */
  energyUnit?: string;
  thermalEnergy?: number;
}

const NAMES = {
  r: /^(r|distance|separation|radius)$/,
  u: /^((beta|β)?[uv]r?(k[b]?t)?|potential|energy|pairpotential)$/,
  error: /^(u?err(or)?|du|δu|sigma|σ|sd|std|stderr|uncertainty)$/,
  force: /^(f|force)$/,
};

/** The line that stands above the rows of a LAMMPS table. */
const LAMMPS_COUNT = /^N \d+\b/;

type Quantity = keyof typeof NAMES;

function namedColumns(names: string[]): [Quantity, number][] {
  const keys = names.map((name) => parseName(name).key);
  return (Object.keys(NAMES) as Quantity[])
    .map((quantity): [Quantity, number] => [quantity, keys.findIndex((key) => NAMES[quantity].test(key))])
    .filter(([, column]) => column >= 0);
}

function isHeader(names: string[]): boolean {
  return namedColumns(names)[1]?.[0] === 'u';
}

/** Without known names the first two columns are r and u, but for the row numbers of a LAMMPS table. */
function chooseColumns({ names, rows, width }: Layout, file: string): [Quantity, number][] {
  if (names && isHeader(names)) return namedColumns(names);
  if (names && width > 2) {
    throw new InputError(`${file} has no columns named r and u. Name them so in its header, or keep only those two.`);
  }
  const first =
    width === 4 && rows.every((cells, row) => cells[0] === String(Number(rows[0][0]) + row)) && Number(rows[0][0]) <= 1
      ? 1
      : 0;
  return [
    ['r', first],
    ['u', first + 1],
  ];
}

function severalPairs({ name }: Lines): InputError {
  return new InputError(`${name} holds a u(r) for each pair of types. Give the result.json that it was made from.`);
}

/** The units of r and u and the value of kT, which a table exported for LAMMPS states in a comment. */
async function unitsInComment(lines: Lines): Promise<string[]> {
  const head = (await lines.peek(20)).join('\n');
  if (WEB_PAGE[0].test(head)) throw new InputError(`${lines.name} ${WEB_PAGE[1]}`);
  if (/^# Atom type \d+ is /m.test(head)) throw severalPairs(lines);
  return /^# Lengths are in (.+) and energies in (.+)\. Simulate at kT = (\S+)\./m.exec(head)?.slice(1) ?? [];
}

/** A unit such as `nm`, or a multiple of one such as `1.58 um`. */
function lengthUnitOf(text: string): { scale: number; lengthUnit?: TableOnFile['lengthUnit'] } {
  const [, multiple = 1, name = text] = /^(\d*\.?\d+(?:e[+-]?\d+)?) *(\D+)$/i.exec(text) ?? [];
  const unit = unitOf(name);
  if (typeof unit === 'number') return { scale: Number(multiple) * unit, lengthUnit: 'um' };
  return { scale: Number(multiple), lengthUnit: unit };
}

async function readRows(lines: Lines): Promise<TableOnFile> {
  const commented = await unitsInComment(lines);
  const layout = await readLayout(lines, isHeader);
  if (layout.names?.includes('type1')) throw severalPairs(lines);
  const columns = chooseColumns(layout, lines.name);
  const [unitOfR, unitOfU] = columns.map(
    ([, column], k) => commented[k] ?? parseName(layout.names?.[column] ?? '').unit ?? layout.units?.[column] ?? '',
  );
  const rows: number[][] = [];
  const row = new Float64Array(columns.length);
  // Inside the core, an inversion of g(r) leaves u infinite or empty.
  const push = () => Number.isFinite(row[0] + row[1]) && rows.push([...row]) > 0;
  const fields = columns.map(([name, column], slot) => ({ name, column, slot }));
  const ignores = (cells: string[], line: string) =>
    COMMENT.test(line) || LAMMPS_COUNT.test(line) || !cells.some(Boolean);
  await new RowScanner(lines, { ...layout, fields, ignores, onSkip() {} }, { row, push }).read();
  if (lines.cutShort) throw lines.error('the file ends early. Copy it again.');

  rows.sort((a, b) => a[0] - b[0]);
  if (rows.length < 2) throw new InputError(`${lines.name} has fewer than two rows of r and u.`);
  if (rows[0][0] < 0)
    throw new InputError(`${lines.name} has r = ${rows[0][0]}. The first column must be the distance.`);
  const repeated = rows.find(([r], index) => r === rows[index - 1]?.[0]);
  if (repeated) throw new InputError(`${lines.name} has two rows for r = ${repeated[0]}. Keep one u for each r.`);

  const { scale, lengthUnit } = lengthUnitOf(unitOfR);
  const factors = { r: scale, u: 1, error: 1, force: 1 / scale };
  const table: TableOnFile = { r: [], u: [] };
  for (const [slot, [quantity]] of columns.entries()) {
    const values = rows.map((values) => values[slot] * factors[quantity]);
    if (values.every(Number.isFinite)) table[quantity] = values;
  }
  if (lengthUnit) table.lengthUnit = lengthUnit;
  if (/ev|j|cal|erg|reduced/i.test(unitOfU)) table.energyUnit = unitOfU;
  if (table.energyUnit && Number(commented[2]) > 0) table.thermalEnergy = Number(commented[2]);
  return table;
}

/** Reads a text table of r and u, with or without a header. `error` and `force` are read where a header names them. */
export function readPotentialTable(source: ByteSource): Promise<TableOnFile> {
  return withLines(source, readRows);
}
