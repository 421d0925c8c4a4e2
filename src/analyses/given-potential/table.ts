import type { PotentialTable } from '../../../models/table.js';
import { type MeasuredTable, middleOf, scatterOf } from '../../../models/table-scatter.js';
import { InputError, type Warning } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import { choice, integer, length, list, number, type Resolved } from '../../base/options.js';
import { lengthText, parseLength, type Units } from '../../base/units.js';

/** u at distances r in the working unit. Rows whose u is null or not finite, as where g = 0, are left out. */
export interface GivenTable {
  r: ArrayLike<number>;
  u: ArrayLike<number | null>;
  error?: ArrayLike<number | null>;
  force?: ArrayLike<number | null>;
  /** The unit of r, if it may not be the working unit. */
  lengthUnit?: 'um' | 'px';
  /** The unit of u, if it is not kT, and the value of kT in that unit. */
  energyUnit?: string;
  thermalEnergy?: number;
}

export const TABLE_OPTIONS = {
  thermalEnergy: number("the value of kT in a table's unit of energy (default: what pairfit's own header says, or 1)"),
  smooth: choice('how to smooth a table (default: auto, a spline if it is noisy)', ['auto', 'polynomial', 'none']),
  smoothRange: list(length('use only this part of a table', { min: 0 }), 'from,to'),
  smoothDegree: integer('the degree of the smoothing polynomial (default: 5)', { min: 2, max: 20 }),
};

/** What was done to a table. */
export interface Smoothing {
  method: 'none' | 'spline' | 'polynomial';
  description: string;
}

/** No pair is ever seen at this energy, and higher values would only make the interpolation ring. */
const UNREACHABLE = 200;
/** A tail below this many kT is left off. */
const NEGLIGIBLE = 1e-5;

/** Sorts, crops and smooths a user's table. Beyond `visibleTo`, what is left of a noisy one is its noise. */
export async function prepareTable(
  given: GivenTable,
  options: Resolved<typeof TABLE_OPTIONS>,
  units: Units,
): Promise<{ table: PotentialTable; smoothing: Smoothing; warnings: Warning[]; visibleTo?: number }> {
  const { smoothRange, smoothDegree, smooth = smoothDegree === undefined ? 'auto' : 'polynomial' } = options;
  if (smoothDegree !== undefined && smooth !== 'polynomial') {
    throw new InputError(`--smooth-degree is for --smooth polynomial, not ${smooth}. Leave out one of them.`);
  }
  const unit = given.lengthUnit ? parseLength(`1${given.lengthUnit}`, units, '--potential, the unit of r') : 1;
  const kT = options.thermalEnergy ?? given.thermalEnergy;
  if (given.energyUnit && kT === undefined) {
    throw new InputError(
      `--potential: the table gives u in ${given.energyUnit}. Give the value of kT in those with --thermal-energy.`,
    );
  }
  const table = usableRows(given, smoothRange, unit, kT);
  const { r } = table;
  const span = `${r.length} points from ${lengthText(r[0], units)} to ${lengthText(r[r.length - 1], units)}${kT ? ` (divided by kT = ${kT})` : ''}`;
  const scatter = scatterOf(table);
  const noise = scatter && `${rounded(middleOf(scatter), 2)} kT`;

  if (smooth === 'polynomial') {
    const degree = smoothDegree ?? 5;
    if (r.length <= degree) {
      throw new InputError(`A polynomial of degree ${degree} needs more than ${span}. Lower --smooth-degree.`);
    }
    const { smoothByPolynomial } = await import('../../../models/table-smoothing.js');
    const description = `${span}, replaced by a polynomial of degree ${degree}`;
    return { table: smoothByPolynomial(table, degree), smoothing: { method: smooth, description }, warnings: [] };
  }
  if (scatter && smooth === 'auto') {
    const { smoothBySpline } = await import('../../../models/table-smoothing.js');
    const smoothed = smoothBySpline(table, scatter);
    const description = `${span} that scatter by about ${noise}, smoothed by a spline with ${Math.round(smoothed.freedom)} effective parameters`;
    // The noise of g(r) has a slow part too, which smoothing cannot remove and the scatter does not show.
    const typical = middleOf(scatter);
    const threshold = Math.max(5 * typical * Math.sqrt(smoothed.freedom / r.length), Math.min(3 * typical, 0.05));
    const seen = smoothed.r.findLast((_, i) => Math.abs(smoothed.u[i]) > threshold) ?? Infinity;
    const visibleTo = Math.min(Math.max(2 * seen - r[0], 1.25 * seen), r[r.length - 1]);
    return { table: smoothed, smoothing: { method: 'spline', description }, warnings: [], visibleTo };
  }
  const message = `The table of u(r) scatters by about ${noise} and was not smoothed, so its forces and curvature are mostly noise. Leave out --smooth none.`;
  return {
    table,
    smoothing: { method: 'none', description: `${span}, used as given${scatter ? '' : ': they show no scatter'}` },
    warnings: scatter ? [{ code: 'noisy-table', message }] : [],
  };
}

function usableRows(
  given: GivenTable,
  range: number[] | undefined,
  unit: number,
  kT = 1,
): MeasuredTable & PotentialTable {
  if ([given.u, given.error, given.force].some((column) => column && column.length !== given.r.length)) {
    throw new InputError('--potential: the columns of the table differ in length.');
  }
  if (range && (range.length !== 2 || range[0] >= range[1])) {
    throw new InputError('--smooth-range takes two distances, the shorter first, such as 1.5,3.2.');
  }
  const [from, to] = range ?? [0, Infinity];
  const r = Array.from(given.r, (distance) => distance * unit);
  const u = Array.from(given.u, (energy) => (energy ?? Number.NaN) / kT);
  const sorted = [...r.keys()]
    .filter((i) => Number.isFinite(r[i]) && r[i] > 0 && r[i] >= from && r[i] <= to && Number.isFinite(u[i]))
    .sort((i, j) => r[i] - r[j]);
  const repeated = sorted.find((row, i) => i > 0 && r[row] === r[sorted[i - 1]]);
  if (repeated !== undefined) {
    throw new InputError(`--potential: the table has r = ${r[repeated]} twice. Give one u for each distance.`);
  }
  const first = sorted.findLastIndex((row) => u[row] > UNREACHABLE) + 1;
  const last = sorted.findLastIndex((row) => Math.abs(u[row]) > NEGLIGIBLE);
  // A tenth more leaves room to switch the force off where there is none.
  const rows = sorted
    .slice(first)
    .filter((row, i) => last < first || i < 8 || r[row] <= 1.1 * r[sorted[last + 1] ?? row]);
  if (rows.length < 4) {
    throw new InputError(
      `--potential: the table needs at least 4 rows with r above 0 and u below ${UNREACHABLE} kT, and has ${rows.length}. ` +
        (range ? 'Widen --smooth-range.' : 'Give u on a finer grid, and in kT or with --thermal-energy.'),
    );
  }
  const whole = (column: GivenTable['error']): number[] | undefined => {
    const values = rows.map((row) => (column?.[row] ?? Number.NaN) / kT);
    return values.every(Number.isFinite) ? values : undefined;
  };
  return {
    r: rows.map((i) => r[i]),
    u: rows.map((i) => u[i]),
    error: whole(given.error),
    force: whole(given.force)?.map((force) => force / unit),
  };
}
