/** LAMMPS text dumps, of the styles `atom` and `custom`. */
import { SLOT } from '../../frames/build/collector.js';
import { edgeVectors, type Window } from '../../frames/window/window.js';
import { checkColumnCount } from '../limits.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { quote } from './cells.js';
import type { Lines } from './lines.js';
import type { RowScanner } from './scanner.js';
import { lammpsUnit, numbers, parseCount, readRows, snapshotScanner } from './snapshot.js';

/** The endings of the coordinates' names, best first: plain, unwrapped, scaled, and scaled and unwrapped. */
const STYLES = ['', 'u', 's', 'su'];

const FLAG = /^[pfsm]{2}$/;

/** The box, from the words after BOX BOUNDS and the lines below. A tilted box lists the bounds of its corners. */
function boxOf(words: string[], rows: number[][]): Window {
  const flags = words.filter((word) => FLAG.test(word));
  const [xy, xz, yz] = [0, 1, 2].map((axis) => (words.includes('xy') ? (rows[axis]?.[2] ?? 0) : 0));
  const overhangs = [[0, xy, xz, xy + xz], [0, yz], [0]];
  const origin = rows.map(([low], axis) => low - Math.min(...overhangs[axis]));
  const size = rows.map(([, high], axis) => high - Math.max(...overhangs[axis]) - origin[axis]);
  return { origin, size, periodic: rows.map((_, axis) => flags[axis] === 'pp'), tilt: [xy, xz, yz] };
}

/** Takes fractions of the box's edges to Cartesian coordinates. */
function unscaling(box: Window): number[] {
  const edges = edgeVectors(box);
  return [0, 1, 2].flatMap((axis) => [...edges.map((edge) => edge[axis]), box.origin[axis] ?? 0]);
}

interface AtomColumns {
  header: string;
  scanner: RowScanner;
  scaled: boolean[];
}

async function atomColumns(header: string, unit: string, lines: Lines, reading: Reading): Promise<AtomColumns> {
  // Before 2009 the columns were not named.
  const names = (header || 'id type xs ys zs').split(/\s+/);
  checkColumnCount(names.length, lines.name);
  const lower = names.map((name) => name.toLowerCase());
  const has = (name: string) => lower.includes(name);
  const whole = STYLES.find((style) => [...'xyz'].every((axis) => has(axis + style)));
  const [x, y, z] = [...'xyz'].map((axis) => [whole, ...STYLES].map((style) => axis + style).find(has));
  const type = has('type') ? 'type' : 'element';
  const defaults = Object.entries({
    x,
    y,
    z,
    track: 'id',
    type,
    molecule: 'mol',
    radius: 'radius',
    diameter: 'diameter',
  });
  const present = defaults.filter(([, name]) => name && has(name));
  const known = Object.fromEntries(present.map(([role, name]) => [role, [lower.indexOf(name as string)]]));
  const assignment = await assignColumns({ width: names.length, names, known, units: names.map(() => unit) }, reading);
  const scaled = [assignment.x, assignment.y, assignment.z].map((column) =>
    /^[xyz]su?$/.test(lower[column ?? -1] ?? ''),
  );
  return { header, scaled, scanner: snapshotScanner(lines, reading, assignment, names, /^\s*ITEM:/i) };
}

function transformOf({ scaled }: AtomColumns, box: Window | undefined, lines: Lines): number[] | undefined {
  if (!scaled.includes(true)) return undefined;
  if (!box) throw lines.error('the coordinates are scaled, but the frame has no BOX BOUNDS.');
  const [xy, xz, yz] = box.tilt ?? [];
  if ((xy && scaled[0] !== scaled[1]) || ((xz || yz) && scaled.includes(false))) {
    throw lines.error('in a tilted box, the coordinates must be all scaled or all unscaled. Dump x y z.');
  }
  return unscaling(box).map((value, at) => (scaled[at >> 2] ? value : Number(at % 5 === 0)));
}

export async function readLammpsDump(lines: Lines, reading: Reading): Promise<void> {
  const { collector } = reading;
  let frame: { step?: number; count?: number; box?: Window } | undefined;
  let columns: AtomColumns | undefined;
  lines.isCut = (last) => last.trim() !== '';
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const [, item, rest] = /^\s*ITEM:\s*(TIMESTEP|TIME|UNITS|NUMBER OF ATOMS|BOX BOUNDS|ATOMS)\b(.*)/i.exec(line) ?? [];
    if (!item) {
      const cause =
        frame || /^\s*ITEM/.test(line)
          ? 'Dump with the style atom or custom'
          : 'The frame before has more rows than it declares';
      throw lines.error(`expected a line such as ITEM: TIMESTEP, but found ${quote(line)}. ${cause}.`);
    }
    frame ??= {};
    const kind = item.toUpperCase();
    if (kind === 'ATOMS') {
      if (frame.count === undefined) throw lines.error('the frame has no ITEM: NUMBER OF ATOMS.');
      if (columns?.header !== rest.trim())
        columns = await atomColumns(rest.trim(), reading.carriedUnit, lines, reading);
      collector.beginPart(frame.box, frame.step !== undefined);
      collector.clearRow();
      collector.row[SLOT.frame] = frame.step ?? 0;
      collector.transform = transformOf(columns, frame.box, lines);
      if (!(await readRows(lines, columns.scanner, frame.count)))
        return reading.dropTruncated(`line ${lines.line + 1}`);
      frame = undefined;
    } else if (kind === 'BOX BOUNDS') {
      const words = rest.toLowerCase().split(/\s+/);
      if (words.includes('abc'))
        throw lines.error('general triclinic boxes are not read. Dump without triclinic/general.');
      const rows: number[][] = [];
      while (rows.length < 3 && !(rows.length === 2 && /^\s*ITEM/i.test((await lines.peek(1, 1))[0] ?? ''))) {
        const text = await lines.next();
        if (text === undefined) break;
        rows.push(numbers(text, words.includes('xy') ? 3 : 2, lines));
      }
      frame.box = boxOf(words, rows);
      if (reading.options.periodic === undefined && !words.some((word) => FLAG.test(word))) {
        reading.notes.add('The box has no flags such as pp, and was taken to be open; --periodic closes it.');
      }
    } else {
      const text = await lines.next();
      if (text === undefined) break;
      if (kind === 'TIMESTEP') frame.step = numbers(text, 1, lines)[0];
      if (kind === 'NUMBER OF ATOMS') frame.count = parseCount(text, lines);
      if (kind === 'UNITS') reading.carriedUnit = lammpsUnit(text);
    }
  }
  collector.beginPart();
  if (frame || lines.cutShort) reading.dropTruncated(`line ${lines.line + 1}`);
}
