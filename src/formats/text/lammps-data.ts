/** LAMMPS's data file: a title, a header of counts and bounds, and sections, of which `Atoms` has the positions. */
import { SLOT } from '../../frames/build/collector.js';
import { beginFrame, type Cell } from '../cell.js';
import { checkColumnCount } from '../limits.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { quote, splitCells } from './cells.js';
import type { Lines } from './lines.js';
import { lammpsUnit, numbers, parseCount, readRows, snapshotScanner } from './snapshot.js';

/** The columns of each atom style, as far as z. */
const STYLES = new Map(
  Object.entries({
    'id type x y z': 'atomic hybrid spin oxdna tdpd',
    'id type q x y z': 'charge dipole',
    'id molecule type x y z': 'molecular bond angle',
    'id molecule type q x y z': 'full amoeba dielectric',
    'id type diameter density x y z': 'sphere',
    'id type flag density x y z': 'ellipsoid body peri',
    'id molecule type diameter density x y z': 'bpm/sphere',
    'id molecule type flag density x y z': 'line tri',
    'id molecule template atom type x y z': 'template',
    'id type theta x y z': 'dpd',
    'id type rho x y z': 'mdpd',
    'id type temperature capacity x y z': 'edpd',
    'id type rho energy capacity x y z': 'sph',
    'id type q spin size x y z': 'electron',
  }).flatMap(([columns, styles]) => styles.split(' ').map((style) => [style, columns.split(' ')])),
);

const withoutComment = (line: string) => line.replace(/#.*/, '').trim();

interface Header {
  count?: number;
  types?: number;
  bonds?: number;
  cell: Cell & { origin: number[] };
  /** The name of each numbered type. */
  labels: Map<string, string>;
  /** The words of the comment after `Atoms`, which may name the style. */
  comment: string[];
}

function readSetting(text: string, header: Header, lines: Lines): void {
  const { edges, origin } = header.cell;
  const [, values, keyword] =
    /^(.*?)\s+(atoms|bonds|atom types|[xyz]lo\s+[xyz]hi|xy\s+xz\s+yz|[abc]vec|abc origin)$/.exec(text.slice(0, 500)) ??
    [];
  if (!keyword) return;
  if (keyword === 'atoms') header.count = parseCount(values, lines);
  else if (keyword === 'bonds') header.bonds = Number(values);
  else if (keyword === 'atom types') header.types = parseCount(values, lines);
  else if (keyword === 'abc origin') header.cell.origin = numbers(values, 3, lines).slice(0, 3);
  else if (keyword.endsWith('vec')) edges['abc'.indexOf(keyword[0])] = numbers(values, 3, lines).slice(0, 3);
  else if (keyword.startsWith('xy')) [edges[1][0], edges[2][0], edges[2][1]] = numbers(values, 3, lines);
  else {
    const [axis, [low, high]] = ['xyz'.indexOf(keyword[0]), numbers(values, 2, lines)];
    if (high < low) throw lines.error(`the box ends before it begins, in ${quote(text)}. Mend the line.`);
    [origin[axis], edges[axis][axis]] = [low, high - low];
  }
}

/** Reads as far as the line `Atoms`. */
async function readHeader(lines: Lines): Promise<Header> {
  const cell = { edges: [0, 1, 2].map(() => [0, 0, 0]), origin: [0, 0, 0], periodic: [true, true, true] };
  const header: Header = { cell, labels: new Map(), comment: [] };
  let section = '';
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) {
    const text = withoutComment(line);
    if (text === 'Atoms') return { ...header, comment: line.replace(/^[^#]*#*/, '').match(/\S+/g) ?? [] };
    if (/^[A-Z][A-Za-z ]+$/.test(text)) section = text;
    else if (!section) readSetting(text, header, lines);
    else if (section === 'Atom Type Labels' && text) header.labels.set(...(text.split(/\s+/) as [string, string]));
  }
  throw lines.error('the file ends with no section Atoms. Copy or save it again.');
}

/** With no style named, it is the usual one with so many columns, with or without three image flags, that has a type where it should. */
function guessStyle(rows: string[][], { types = Infinity }: Header): string[] | undefined {
  const isType = (cell: string) =>
    /^[A-Za-z]/.test(cell) || (/^\d+$/.test(cell) && Number(cell) >= 1 && Number(cell) <= types);
  return ['atomic', 'molecular', 'charge', 'full', 'sphere']
    .map((style) => STYLES.get(style) as string[])
    .find(
      (names) =>
        [0, 3].includes(rows[0].length - names.length) &&
        rows.every(
          (cells) =>
            isType(cells[names.indexOf('type')]) && cells.slice(names.length).every((flag) => /^-?\d+$/.test(flag)),
        ),
    );
}

/** Styles that LAMMPS has, but whose columns have changed between its versions or are not known here. */
const OTHER_STYLE = /^(smd|wavepacket|mesont|meso|rheo(\/\w+)?|apip)$/;

/** The style that the comment names. One that merely begins with such a word, as "full of beads" does, must fit the rows. */
function statedStyle({ comment: [first = '', ...more] }: Header, width: number): string[] | undefined {
  const style = first.replace(/\/kk.*/, '');
  const names = STYLES.get(style);
  const hasArguments = /^(hybrid|body|tdpd|template)$/.test(style);
  return names && (more.length === 0 || hasArguments || [0, 3].includes(width - names.length)) ? names : undefined;
}

/** The names of the columns, and whether the file states them. With `--columns`, they may all be empty. */
async function atomNames(lines: Lines, header: Header, count: number, reading: Reading) {
  const text = (await lines.peek(Math.min(count, 200) + 20)).map(withoutComment).filter(Boolean);
  const rows = text.slice(0, count).map((line) => splitCells(line, ' '));
  if (rows.length === 0) throw lines.error('the section Atoms is empty. Copy or save the file again.');
  checkColumnCount(rows[0].length, lines.name);
  const stated = statedStyle(header, rows[0].length);
  const [style = ''] = header.comment;
  const names = stated ?? (OTHER_STYLE.test(style) ? undefined : guessStyle(rows, header));
  if (!reading.options.columns?.roles.x) {
    const remedy = '--columns track=1,type=2,x=3,y=4,z=5';
    if (!names) throw lines.error(`the atom style is not known. Say where the columns are, as in ${remedy}.`);
    const message = `The atoms name no style, and were taken to be ${names.join(' ')}. Confirm or correct that with --columns, as in x=3,y=4,z=5.`;
    if (!stated) reading.warn({ code: 'columns-guessed', message });
  }
  if (names && names.length > rows[0].length)
    throw lines.error(`the rows are too short for the style ${style}. Mend that comment.`);
  return { names: rows[0].map((_, column) => names?.[column] ?? ''), stated };
}

export async function readLammpsData(lines: Lines, reading: Reading): Promise<void> {
  const { collector } = reading;
  const title = (await lines.next()) ?? '';
  const header = await readHeader(lines);
  const { count, cell, labels } = header;
  if (!count) throw lines.error('the header declares no atoms. Check that it has a line such as "100 atoms".');
  const { names, stated } = await atomNames(lines, header, count, reading);
  // Beside --columns, a style that was guessed may be wrong with no warning.
  const sizes = stated || !reading.options.columns?.roles.x ? { diameter: 'diameter', molecule: 'molecule' } : {};
  const roles = Object.entries({ x: 'x', y: 'y', z: 'z', track: 'id', type: 'type', ...sizes }).filter(([, name]) =>
    names.includes(name),
  );
  const known = Object.fromEntries(roles.map(([role, name]) => [role, [names.indexOf(name)]]));
  const unit = lammpsUnit(/\bunits = (\w+)/.exec(title)?.[1] ?? '');
  const assignment = await assignColumns({ width: names.length, names, known, units: names.map(() => unit) }, reading);
  if (header.bonds) collector.molecules.hasBonds = true;
  if (cell.edges[0][0]) reading.assumePeriodic();
  beginFrame(reading, cell);
  collector.row[SLOT.frame] = Number(/\btimestep = (\d+)/.exec(title)?.[1] ?? 0);
  const scanner = snapshotScanner(lines, reading, assignment, names, /^\s*[A-Z][A-Za-z ]+(#|$)/, labels);
  if (!(await readRows(lines, scanner, count))) {
    throw lines.error(`the file ends before its ${count} atoms do. Copy or save it again.`);
  }
  let next = await lines.next();
  while (next !== undefined && !withoutComment(next)) next = await lines.next();
  if (next && !/^\s*[A-Za-z]/.test(next))
    throw lines.error(`there are more atoms than the ${count} that the header declares. Mend the count.`);
  collector.beginPart();
}
