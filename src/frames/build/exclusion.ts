/**
 * Whether groups of positions were in one place at one time. Particles that were keep apart, g(0) = 0, whereas those of
 * two videos or two times overlap freely, g(0) = 1.
 */
import { sum } from '../../base/numbers.js';
import { ballVolume } from '../window/window.js';

/** Positions that may be one snapshot, in groups. Each is [x, y] or [x, y, z]. */
export type Grouped = number[][][];

/** The positions that a caller should offer: enough to show a core of a tenth of the mean spacing. */
export const EXCLUSION_SAMPLE = 20_000;

/** The distance for the test is that within which an ideal gas has this many pairs, but no less than a few. */
const [IDEAL_PAIRS, FEWEST_PAIRS] = [60, 15];
/** A small sample has one such pair for so many positions, which keeps the distance below a fifth of the spacing. */
const POSITIONS_PER_PAIR = 20;

/** The sides of the box around the positions, on the axes along which they spread. */
function sidesOf(points: number[][]): Map<number, number> {
  const sides = points[0].map((_, axis) => {
    const values = Float64Array.from(points, (point) => point[axis]).sort();
    // The quartiles are not moved by a few wild positions.
    return 2 * (values[Math.floor(0.75 * values.length)] - values[Math.floor(0.25 * values.length)]);
  });
  return new Map([...sides.entries()].filter(([, side]) => side > 0));
}

/**
 * g(r) at short range, for pairs within a group or between groups; undefined if there are too few to tell. In a slow
 * video the same pairs come again and again, so each place counts once.
 */
function shortRangeG(snapshots: Grouped[], between: boolean): number | undefined {
  const all = snapshots.flat(2);
  const ideal = Math.min(IDEAL_PAIRS, all.length / POSITIONS_PER_PAIR);
  const couples = sum(
    snapshots.map((groups) => {
      const [total, squares] = [1, 2].map((power) => sum(groups.map(({ length }) => length ** power)));
      return (between ? total ** 2 - squares : squares - total) / 2;
    }),
  );
  if (ideal < FEWEST_PAIRS || couples < all.length) return undefined;
  const sides = sidesOf(all);
  const axes = [...sides.keys()];
  if (axes.length < 2) return undefined;
  const volume = [...sides.values()].reduce((a, b) => a * b);
  const radius = ((ideal * volume) / couples / ballVolume(axes.length, 1)) ** (1 / axes.length);
  const [along] = axes;
  const places = new Set<string>();
  for (const groups of snapshots) {
    const sorted = groups.flatMap((points, group) => points.map((point) => ({ point, group })));
    sorted.sort((a, b) => a.point[along] - b.point[along]);
    for (const [i, { point, group }] of sorted.entries()) {
      if (places.size >= ideal) return 1;
      for (let j = i + 1; j < sorted.length && sorted[j].point[along] < point[along] + radius; j++) {
        if ((sorted[j].group !== group) !== between) continue;
        let squared = 0;
        for (const axis of axes) squared += (sorted[j].point[axis] - point[axis]) ** 2;
        if (squared >= radius ** 2) continue;
        places.add(String(axes.map((axis) => Math.floor(point[axis] / radius))));
        break;
      }
    }
  }
  return places.size / ideal;
}

/** The limits between 0 and 1 leave room for the noise of so few pairs. */
const [APART, FREE] = [0.15, 0.35];

/** Whether the groups keep away from each other, as the tiles or the types of one snapshot do. */
export function keepApart(snapshots: Grouped[]): boolean {
  return (shortRangeG(snapshots, true) ?? 1) < APART;
}

/** Whether even the particles of one group overlap. */
export function overlapWithin(snapshots: Grouped[]): boolean {
  return (shortRangeG(snapshots, false) ?? 0) > APART;
}

/** Whether particles keep apart within each group, but take no notice of the other groups: there g is above `least`. */
export function arePiled(snapshots: Grouped[], least = FREE): boolean {
  return (shortRangeG(snapshots, true) ?? 0) > least && (shortRangeG(snapshots, false) ?? 1) < APART;
}
