import { evenly } from '../../models/potential.js';
import { rounded } from '../base/numbers.js';
import { VERSION } from '../base/version.js';
import { columnsCsv } from './potential-csv.js';

/** A potential in the units named here. */
export interface ExportedCurve {
  energy(r: number): number;
  force(r: number): number;
  /** null where u is not measured. */
  error(r: number): number | null;
  minDistance: number;
  cutoff: number;
  kT: number;
  energyUnit: string;
  lengthUnit: string;
  /** Whether the units differ from the result's. */
  converted: boolean;
  notes: string[];
}

/** For `pair_style table`. With the keyword R, LAMMPS takes the rows to be evenly spaced in r. */
function lammpsTable(curve: ExportedCurve, points: number): string {
  const { energy, force, minDistance, cutoff, kT, energyUnit, lengthUnit, notes } = curve;
  const r = evenly(0, cutoff, points + 1).slice(1);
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
    ...r.map((distance, i) => `${i + 1} ${distance} ${energy(distance)} ${force(distance)}`),
    '',
  ].join('\n');
}

/** For `hoomd.md.pair.Table`, whose grid is linspace(r_min, r_cut, len(U), endpoint=False). */
function hoomdTable(curve: ExportedCurve, points: number): string {
  const { energy, force, minDistance, cutoff, kT, energyUnit, lengthUnit, notes } = curve;
  const r = evenly(0, cutoff, points + 1).slice(0, -1);
  const about = { version: VERSION, notes, lengthUnit, energyUnit, kT, minDistance };
  return `${JSON.stringify({ ...about, r_min: r[0], r_cut: cutoff, U: r.map(energy), F: r.map(force) })}\n`;
}

function csvTable(curve: ExportedCurve, points: number): string {
  const { energy, error, force, cutoff, energyUnit, lengthUnit, converted } = curve;
  const r = evenly(0, cutoff, points + 1).slice(1);
  const named = (name: string, unit: string): string => (converted ? `${name} [${unit}]` : name);
  return columnsCsv({
    [named('r', lengthUnit)]: r,
    [named('u', energyUnit)]: r.map(energy),
    [named('error', energyUnit)]: r.map(error),
    [named('force', `${energyUnit} per ${lengthUnit}`)]: r.map(force),
  });
}

export const TABLE_FORMATS = { lammps: lammpsTable, csv: csvTable, hoomd: hoomdTable };
