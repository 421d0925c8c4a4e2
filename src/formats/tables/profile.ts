/** What the values of a column say of it. */
import { median } from '../../base/numbers.js';

/** The most rows that a guess needs. */
export const GUESS_ROWS = 20_000;

export interface Profile {
  column: number;
  values: number[];
  sorted: Float64Array;
  distinct: number;
  whole: boolean;
  ascending: boolean;
}

export function profile(cells: ArrayLike<number>, column: number): Profile {
  const values = Array.from(cells);
  const finite = values.filter(Number.isFinite);
  return {
    column,
    values,
    sorted: Float64Array.from(finite).sort(),
    distinct: new Set(finite).size,
    whole: finite.every(Number.isInteger),
    ascending: finite.every((value, row) => row === 0 || value >= finite[row - 1]),
  };
}

export function quantile({ sorted }: Profile, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

export function spread(column: Profile, share = 0.9): number {
  return quantile(column, 0.5 + share / 2) - quantile(column, 0.5 - share / 2);
}

/** Whether most rows are one and the same step after the last, as the times along a track are. */
function ticks({ values }: Profile): boolean {
  const steps = values.slice(1).map((value, row) => value - values[row]);
  const usual = median(steps);
  // Times are rounded in the file, and jump where a track ends.
  return usual > 0 && steps.filter((step) => Math.abs(step / usual - 1) < 0.05).length > 0.6 * steps.length;
}

/** A count, or a time: whole numbers, or values that rise in steps and that several rows share. */
export function isLabel(column: Profile): boolean {
  return column.whole || (column.distinct <= column.sorted.length / 2 && (column.ascending || ticks(column)));
}

/** Whether most of the values come once before any comes again, as the ids in a list of snapshots do. */
export function cycles(values: number[]): boolean {
  const present = values.filter((value) => value >= 0);
  const seen = new Set<number>();
  const repeat = present.findIndex((value) => seen.size === seen.add(value).size);
  return repeat < 0 || repeat > Math.max(2, new Set(present).size / 2);
}

/** Whether successive rows with one value of `label` lie close together. With no label, any successive rows. */
export function takesShortSteps(label: Profile | undefined, x: Profile, y: Profile): boolean {
  const latest = new Map<number, number>();
  const steps: number[] = [];
  for (const row of x.values.keys()) {
    const value = label?.values[row] ?? 0;
    const before = latest.get(value);
    if (before !== undefined) {
      const step = Math.hypot(
        (x.values[row] - x.values[before]) / spread(x),
        (y.values[row] - y.values[before]) / spread(y),
      );
      if (step >= 0) steps.push(step);
    }
    latest.set(value, row);
  }
  // Unrelated positions lie about half of the spread apart.
  return median(steps) < 0.1;
}

/** Whether rows with one value of `label` stay close together, as those of a track do and those of a frame do not. */
export function followsParticles(label: Profile, x: Profile, y: Profile): boolean {
  // Rows listed cell by cell, or as a camera scans, also take short steps; but they cover the whole field.
  const first = [...label.values.keys()].filter((row) => label.values[row] === label.values[0]);
  const covered = [x, y].map(
    (axis) =>
      spread(
        profile(
          first.map((row) => axis.values[row]),
          0,
        ),
      ) / spread(axis),
  );
  return takesShortSteps(label, x, y) && Math.min(...covered) < 0.6;
}

/** How many different pairs of values two columns hold. */
export function countPairs(a: Profile, b: Profile): number {
  return new Set(a.values.map((value, row) => `${value} ${b.values[row]}`)).size;
}

/** Whether two labels split the rows into the same groups. */
export function sameGroups(a: Profile, b: Profile): boolean {
  return a.distinct === b.distinct && countPairs(a, b) === a.distinct;
}
