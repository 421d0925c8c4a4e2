/** Distances at which to tabulate a curve: close together where it bends sharply, as at a wall or a step. */
import { evenly } from '../../models/potential.js';
import { interpolate } from '../../models/table-interpolation.js';
import { sum } from '../base/numbers.js';
import type { ExportedCurve } from './exported-curve.js';

/** The curve is surveyed in steps of this share of r, or of the core's radius where that is larger. */
const SURVEY_STEP = 1e-4;

/** How much wider an interval may be than its neighbour. A spline rings where they change abruptly. */
const GROWTH = 0.2;

/** The share of the rows that is spread evenly over the survey, whatever the curve does. */
const EVEN_SHARE = 0.4;

/** What an error in u is measured against. High on a wall it matters little. */
const scaleOf = ({ kT }: ExportedCurve, energy: number) => kT + Math.abs(energy) / 20;

function survey({ minDistance, cutoff }: ExportedCurve, first: number): number[] {
  const [from, to] = [first, cutoff].map((r) => Math.asinh(r / minDistance));
  const steps = evenly(from, to, Math.ceil((to - from) / SURVEY_STEP)).map((t) => minDistance * Math.sinh(t));
  return [first, ...steps.slice(1, -1), cutoff];
}

/** Rows for each step of the survey: `density` times `factor`, raised wherever it would fall too fast. */
function graded(density: number[], factor: number): number[] {
  const widths = density.map((value) => 1 / (factor * value));
  for (let i = 1; i < widths.length; i++) widths[i] = Math.min(widths[i], widths[i - 1] + GROWTH);
  for (let i = widths.length - 2; i >= 0; i--) widths[i] = Math.min(widths[i], widths[i + 1] + GROWTH);
  return widths.map((width) => 1 / width);
}

/** `count` distances from `first` to the cutoff, with a density that follows |u‴|^⅓. */
export function distancesFor(curve: ExportedCurve, first: number, count: number): number[] {
  const r = survey(curve, first);
  const [u, f] = [r.map(curve.energy), r.map(curve.force)];
  const bends = r.slice(1).map((to, i) => {
    const width = to - r[i];
    const turn = Math.abs(f[i] + f[i + 1] - 2 * curve.force(to - width / 2)) * width;
    // A feature narrower than a step still shows, as energy that the force does not account for.
    const unexplained = Math.abs(u[i] - u[i + 1] - (width * (f[i] + f[i + 1])) / 2);
    return Math.cbrt((turn + unexplained) / scaleOf(curve, u[i]));
  });
  const total = sum(bends) || 1;
  const density = bends.map((bend) => EVEN_SHARE / bends.length + ((1 - EVEN_SHARE) * bend) / total);
  let factor = count - 1;
  for (let round = 0; round < 6; round++) factor *= (count - 1) / sum(graded(density, factor));
  const rows = [0];
  for (const share of graded(density, factor)) rows.push(rows[rows.length - 1] + share);
  const inner = evenly(0, rows[rows.length - 1], count).slice(1, -1);
  return [first, ...inner.map((row) => interpolate(rows, r, row)), curve.cutoff];
}

/** The largest error, midway between the distances, of a cubic through the nearest four. A spline does no worse. */
export function worstError(curve: ExportedCurve, r: number[]): number {
  const u = r.map(curve.energy);
  let worst = 0;
  for (let i = 1; i + 2 < r.length; i++) {
    const [x, near] = [(r[i] + r[i + 1]) / 2, [i - 1, i, i + 1, i + 2]];
    const cubic = sum(
      near.map((j) => near.reduce((term, k) => (k === j ? term : (term * (x - r[k])) / (r[j] - r[k])), u[j])),
    );
    worst = Math.max(worst, Math.abs(cubic - curve.energy(x)) / scaleOf(curve, curve.energy(x)));
  }
  return worst;
}
