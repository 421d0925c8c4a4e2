import { evenly } from '../../models/potential.js';
import { VERSION } from '../base/version.js';
import type { ExportedCurve } from './exported-curve.js';
import { lammpsTable } from './lammps-table.js';
import { columnsCsv } from './potential-csv.js';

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
