/**
 * A table for LAMMPS's `pair_style table`.
 *
 * LAMMPS interpolates twice: by a cubic spline through the rows, and then within a table of its own. With the style
 * `spline` that table is even in r², so it misses a core much smaller than the cutoff, and rings there. With `bitmap`
 * its steps are a fixed share of r, and it is linear between them, which can make no well.
 */
import { InputError } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { VERSION } from '../base/version.js';
import type { ExportedCurve } from './exported-curve.js';
import { distancesFor, worstError } from './uneven-grid.js';

/** LAMMPS stops at a pair closer than the first row, which random positions must not give: about 10⁻⁵ of the core. */
const INNERMOST_HALVINGS = 17;

/** In kT, where u is small. */
const TOLERANCE = 0.005;
const LINEAR_TOLERANCE = 2e-5;
const [FEWEST_BITS, MOST_BITS] = [10, 14];

/**
 * The bits of r² by which LAMMPS looks up a pair: enough for every exponent, and m for the mantissa. Its steps are then
 * at most h = r/2^(m+1), within which a straight line errs by h²|u″|/8.
 */
function bitsFor({ energy, force, kT, cutoff }: ExportedCurve, r: number[]): number {
  const sharpest = r.slice(1).reduce((most, to, i) => {
    const curvature = Math.abs(force(to) - force(r[i])) / (to - r[i]);
    return Math.max(most, (to ** 2 * curvature) / (kT + Math.abs(energy(to))));
  }, 0);
  const mantissa = Math.ceil(Math.log2(sharpest / (8 * LINEAR_TOLERANCE)) / 2 - 1);
  return Math.ceil(Math.log2(2 * Math.log2(cutoff / r[0]))) + Math.min(Math.max(mantissa, FEWEST_BITS), MOST_BITS);
}

export function lammpsTable(curve: ExportedCurve, points: number): string {
  const { energy, force, minDistance, cutoff, kT, energyUnit, lengthUnit, notes } = curve;
  // A power of two is a point of LAMMPS's own table, which then begins exactly where this one does.
  const r = distancesFor(curve, 2 ** (Math.round(Math.log2(minDistance)) - INNERMOST_HALVINGS), points);
  if (worstError(curve, r) > TOLERANCE) {
    throw new InputError(
      `${points} rows cannot follow this u(r) to ${TOLERANCE} kT. Give more, as with --points ${5 * points}.`,
    );
  }
  const comments = [
    `Pair potential from pairfit ${VERSION}.`,
    ...notes,
    `Lengths are in ${lengthUnit} and energies in ${energyUnit}. Simulate at kT = ${rounded(kT, 6)}.`,
    `Measured from r = ${rounded(minDistance, 6)} to ${rounded(cutoff, 6)}, and continued below as a steep repulsion.`,
    'Use these lines. Other styles of table can miss the core, and make a false well in it.',
    `  pair_style table bitmap ${bitsFor(curve, r)}`,
    '  pair_coeff * * THIS_FILE PAIRFIT',
    'Columns: index, r, energy, force',
  ];
  // LAMMPS reads a comment only up to a line end, or to the end of its buffer.
  const asComment = (text: string) =>
    `# ${text
      .replaceAll('µ', 'u')
      .replace(/[^ -~]/g, '?')
      .slice(0, 200)}`;
  const rows = r.map((distance, i) => `${i + 1} ${distance} ${energy(distance)} ${force(distance)}`);
  // With no R or RSQ after the count, LAMMPS takes each distance as it stands.
  return [...comments.map(asComment), '', 'PAIRFIT', `N ${r.length}`, '', ...rows, ''].join('\n');
}
