/** The calibration of overlapping images: how far apart a pair looks, against how far apart it is. */
import { InputError } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import type { Option } from '../../base/options.js';
import { parseLength, type Units } from '../../base/units.js';

/** The distances of lone pairs, from contact out to where the two agree. */
export interface OverlapTable {
  apparent: readonly number[];
  true: readonly number[];
  /** Without it, the table is in the working unit. */
  lengthUnit?: 'um' | 'px';
}

/** The last row may keep this share of the largest shift, as the noise of a calibration. */
const LEFT_AT_THE_END = 0.05;

const isList = (values: unknown): values is ArrayLike<number> => Array.isArray(values) || ArrayBuffer.isView(values);

export function largestShift(table: OverlapTable): number {
  return table.true.reduce((most, r, row) => Math.max(most, Math.abs(table.apparent[row] - r)), 0);
}

function scaleOf({ lengthUnit }: OverlapTable, flag: string, units: Units): number {
  if (lengthUnit === undefined) return 1;
  if (lengthUnit !== 'um' && lengthUnit !== 'px') throw new InputError(`${flag}: lengthUnit is "um" or "px".`);
  if (lengthUnit === 'um' && units.lengthUnit === 'px')
    throw new InputError(`${flag}: the table has a physical unit, but the data are in pixels. Add --pixel-size.`);
  if (lengthUnit === 'px' && units.lengthUnit === 'um' && !units.pixelSize)
    throw new InputError(`${flag}: the table is in pixels, but the data are in µm. Convert the table to µm.`);
  return parseLength(`1${lengthUnit}`, units, flag);
}

/** Its value is the table in the working unit, in ascending order. */
export const OVERLAP_OPTION: Option<OverlapTable, OverlapTable> = {
  description: 'undo the shift of overlapping images, from a table of apparent and true distances',
  placeholder: 'file',
  parse(given, flag, units) {
    if (!isList(given?.apparent) || !isList(given.true) || given.apparent.length !== given.true.length)
      throw new InputError(`${flag} takes a table { apparent, true }: two equally long arrays of distances.`);
    const rows = Array.from(given.true, (r, row) => [r, given.apparent[row]]).sort(([a], [b]) => a - b);
    if (rows.length < 2 || !rows.flat().every((value) => Number.isFinite(value) && value >= 0))
      throw new InputError(`${flag} needs two or more rows of distances, none missing or negative.`);
    const turn = rows.findIndex((row, k) => k > 0 && !(row[0] > rows[k - 1][0] && row[1] > rows[k - 1][1]));
    if (turn > 0) {
      const [before, after] = [rows[turn - 1], rows[turn]].map(([r, seen]) => `${r} looks like ${seen}`);
      throw new InputError(
        `${flag}: the apparent distance must rise with the true one, but ${before} and ${after}. Smooth the table, or start it beyond there.`,
      );
    }
    const table = { apparent: rows.map(([, seen]) => seen), true: rows.map(([r]) => r) };
    const [end, seenAtEnd] = rows[rows.length - 1];
    if (Math.abs(seenAtEnd - end) > LEFT_AT_THE_END * largestShift(table)) {
      throw new InputError(
        `${flag}: the table ends at ${end} with a shift of ${rounded(seenAtEnd - end, 2)}. Extend it to where the apparent and true distances agree, and give both in one unit.`,
      );
    }
    if (rows[0][0] === 0 && rows[0][1] > 0)
      throw new InputError(
        `${flag}: a true distance of 0 has no direction to be shifted in. Start the table at contact.`,
      );
    const scale = scaleOf(given, flag, units);
    return { apparent: table.apparent.map((r) => r * scale), true: table.true.map((r) => r * scale) };
  },
};
