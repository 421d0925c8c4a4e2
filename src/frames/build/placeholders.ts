/** Rows such as (0, 0), with which programs pad an array or mark a particle that they lost. */
import type { Warning } from '../../base/errors.js';
import type { Gathered } from './blocks.js';
import { removeMarked } from './confine.js';

/** The usual padding for a missing particle. A measured position hardly ever has one of these on every axis. */
const MARKS = [0, -1, -99, -999, -9999];

/** Fewer positions may well have been typed, starting at the origin. */
const FEWEST_POSITIONS = 50;

/** Where each row that has `mark` on every axis begins, and how many other rows have it for x or y. */
function find({ coordinates, dimension }: Gathered, mark: number): { rows: number[]; onAxes: number } {
  const rows: number[] = [];
  let onAxes = 0;
  for (let at = 0; at < coordinates.length; at += dimension) {
    if (coordinates[at] !== mark && coordinates[at + 1] !== mark) continue;
    if (coordinates[at] === coordinates[at + 1] && coordinates[at + dimension - 1] === mark) rows.push(at);
    else onAxes++;
  }
  return { rows, onAxes };
}

/** The marks that some row has for both x and y. */
function marksIn({ coordinates, dimension }: Gathered, known: number[]): Set<number> {
  const marks = new Set<number>();
  for (let at = 0; at < coordinates.length; at += dimension) {
    const x = coordinates[at];
    if (x === coordinates[at + 1] && known.includes(x)) marks.add(x + 0);
  }
  return marks;
}

function shareAFrame(rows: number[], { offsets, dimension }: Gathered): boolean {
  let frame = 0;
  return rows.some((at, index) => {
    while (offsets[frame + 1] * dimension <= at) frame++;
    return rows[index - 1] >= offsets[frame] * dimension;
  });
}

/**
 * Removes them. Two in one frame cannot be particles. A single one can, on a lattice, where more rows lie along the
 * axes than at their crossing; or in a simulation's box, where nothing is ever lost.
 */
export function removePlaceholders(data: Gathered, boxed: boolean, fillValues: Iterable<number>): Warning[] {
  const { dimension } = data;
  if (data.coordinates.length < FEWEST_POSITIONS * dimension) return [];
  return [...marksIn(data, [...MARKS, ...fillValues])].flatMap((mark) => {
    const { rows, onAxes } = find(data, mark);
    const arePlaceholders = shareAFrame(rows, data) || (!boxed && rows.length > onAxes);
    if (!arePlaceholders || rows.length * dimension === data.coordinates.length) return [];
    for (const at of rows) data.coordinates[at] = Number.NaN;
    removeMarked(data);
    const message =
      `${rows.length === 1 ? '1 row was' : `${rows.length} rows were`} skipped, because exactly ` +
      `(${new Array(dimension).fill(mark).join(', ')}) is a common mark for a missing particle. If a particle is really there, add --keep-placeholders.`;
    return { code: 'rows-skipped', message };
  });
}
