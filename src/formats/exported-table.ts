import { rounded } from '../base/numbers.js';
import { VERSION } from '../base/version.js';
import { columnsCsv } from './potential-csv.js';

/** A potential on an even grid, in the units named here. */
export interface ExportedTable {
  r: number[];
  u: number[];
  /** null where u is not measured. */
  error: (number | null)[];
  force: number[];
  minDistance: number;
  cutoff: number;
  kT: number;
  energyUnit: string;
  lengthUnit: string;
  /** Whether the units differ from the result's. */
  converted: boolean;
  notes: string[];
}

interface TableFormat {
  /** The grid holds either r = 0 or the cutoff. */
  startsAtZero: boolean;
  write(table: ExportedTable): string;
}

/** For `pair_style table`. With the keyword R, LAMMPS takes the rows to be evenly spaced in r. */
function lammpsTable({ r, u, force, minDistance, cutoff, kT, energyUnit, lengthUnit, notes }: ExportedTable): string {
  const comments = [
    `Pair potential from pairfit ${VERSION}.`,
    ...notes,
    `Lengths are in ${lengthUnit} and energies in ${energyUnit}. Simulate at kT = ${rounded(kT, 6)}.`,
    `Measured from r = ${rounded(minDistance, 6)} to ${rounded(cutoff, 6)}, and continued below as a steep repulsion.`,
    `  pair_style table spline ${r.length}`,
    '  pair_coeff * * THIS_FILE PAIRFIT',
    'Columns: index, r, energy, force',
  ];
  return [
    // LAMMPS reads a comment only up to a line end, or to the end of its buffer.
    ...comments.map(
      (comment) =>
        `# ${comment
          .replaceAll('µ', 'u')
          .replace(/[^ -~]/g, '?')
          .slice(0, 200)}`,
    ),
    '',
    'PAIRFIT',
    `N ${r.length} R ${r[0]} ${cutoff}`,
    '',
    ...r.map((distance, i) => `${i + 1} ${distance} ${u[i]} ${force[i]}`),
    '',
  ].join('\n');
}

/** For `hoomd.md.pair.Table`, whose grid is linspace(r_min, r_cut, len(U), endpoint=False). */
function hoomdTable({ r, u, force, minDistance, cutoff, kT, energyUnit, lengthUnit, notes }: ExportedTable): string {
  const about = { version: VERSION, notes, lengthUnit, energyUnit, kT, minDistance };
  return `${JSON.stringify({ ...about, r_min: r[0], r_cut: cutoff, U: u, F: force })}\n`;
}

function csvTable({ r, u, error, force, energyUnit, lengthUnit, converted }: ExportedTable): string {
  const named = (name: string, unit: string): string => (converted ? `${name} [${unit}]` : name);
  return columnsCsv({
    [named('r', lengthUnit)]: r,
    [named('u', energyUnit)]: u,
    [named('error', energyUnit)]: error,
    [named('force', `${energyUnit} per ${lengthUnit}`)]: force,
  });
}

export const TABLE_FORMATS = {
  lammps: { startsAtZero: false, write: lammpsTable },
  csv: { startsAtZero: false, write: csvTable },
  hoomd: { startsAtZero: true, write: hoomdTable },
} satisfies Record<string, TableFormat>;
