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
import type { Exported, ExportedCurve } from './exported-curve.js';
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

/** LAMMPS reads a comment only up to a line end, or to the end of its buffer. */
function asComment(text: string): string {
  return `# ${text
    .replaceAll('µ', 'u')
    .replace(/[^ -~]/g, '?')
    .slice(0, 200)}`;
}

function rowsOf(curve: ExportedCurve, points: number): number[] {
  // A power of two is a point of LAMMPS's own table, which then begins exactly where this one does.
  const r = distancesFor(curve, 2 ** (Math.round(Math.log2(curve.minDistance)) - INNERMOST_HALVINGS), points);
  if (worstError(curve, r) > TOLERANCE) {
    throw new InputError(
      `${points} rows cannot follow this u(r) to ${TOLERANCE} kT. Give more, as with --points ${5 * points}.`,
    );
  }
  return r;
}

/** Types that are numbered already, as in a LAMMPS dump, keep their numbers. A name stands only in a comment. */
export function atomTypesOf(names: string[]): number[] {
  return names.every((name) => /^[1-9]\d{0,5}$/.test(name)) ? names.map(Number) : names.map((_, k) => k + 1);
}

export function lammpsTable({ curve: first, mixture, notes }: Exported, points: number): string {
  const { kT, energyUnit, lengthUnit } = first;
  const numbers = atomTypesOf(mixture?.types ?? []);
  const entries = mixture?.pairs.map(({ types, curve }) => {
    const atoms = types.map((type) => numbers[type]).sort((a, b) => a - b);
    return { curve, atoms: atoms.join(' '), keyword: `PAIRFIT_${atoms.join('_')}` };
  }) ?? [{ curve: first, atoms: '* *', keyword: 'PAIRFIT' }];
  const sections = entries.flatMap(({ curve, ...rest }) =>
    curve ? [{ ...rest, curve, r: rowsOf(curve, points) }] : [],
  );
  const about = ({ notes: own, minDistance, cutoff }: ExportedCurve): string[] => [
    ...own,
    `Measured from r = ${rounded(minDistance, 6)} to ${rounded(cutoff, 6)}, and continued below as a steep repulsion.`,
  ];
  const comments = [
    `Pair potential from pairfit ${VERSION}.`,
    ...(mixture?.types.map((name, type) => `Atom type ${numbers[type]} is ${JSON.stringify(name)}.`) ?? about(first)),
    ...notes,
    `Lengths are in ${lengthUnit} and energies in ${energyUnit}. Simulate at kT = ${rounded(kT, 6)}.`,
    ...entries.flatMap(({ curve, atoms }) =>
      curve ? [] : `Atom types ${atoms} were NOT FITTED. LAMMPS will not run until you give them coefficients.`,
    ),
    'Use these lines. Other styles of table can miss the core, and make a false well in it.',
    `  pair_style table bitmap ${Math.max(...sections.map(({ curve, r }) => bitsFor(curve, r)))}`,
    ...sections.map(({ atoms, keyword }) => `  pair_coeff ${atoms} THIS_FILE ${keyword}`),
    'Columns: index, r, energy, force',
  ];
  const lines = sections.flatMap(({ curve, keyword, r }) => [
    ...(mixture ? about(curve).map(asComment) : []),
    // With no R or RSQ after the count, LAMMPS takes each distance as it stands.
    keyword,
    `N ${r.length}`,
    '',
    ...r.map((distance, i) => `${i + 1} ${distance} ${curve.energy(distance)} ${curve.force(distance)}`),
    '',
  ]);
  return [...comments.map(asComment), '', ...lines].join('\n');
}
