import { evenly } from '../../models/potential.js';
import type { Warning } from '../base/errors.js';
import { VERSION } from '../base/version.js';
import { columnsCsv } from './csv.js';
import { EVEN_TOLERANCE, evenGridError } from './even-grid.js';
import type { Exported, ExportedCurve } from './exported-curve.js';
import { lammpsTable } from './lammps-table.js';

/** For `hoomd.md.pair.Table`, whose grid is linspace(r_min, r_cut, len(U), endpoint=False). */
function hoomdTable({ curve: first, mixture, notes }: Exported, points: number): string {
  const arrays = ({ energy, force, minDistance, cutoff }: ExportedCurve): object => {
    const r = evenly(0, cutoff, points + 1).slice(0, -1);
    return { minDistance, r_min: r[0], r_cut: cutoff, U: r.map(energy), F: r.map(force) };
  };
  const { kT, energyUnit, lengthUnit } = first;
  const about = { version: VERSION, notes: [...(mixture ? [] : first.notes), ...notes], lengthUnit, energyUnit, kT };
  const pairs = mixture?.pairs.map(({ types, curve }) => ({
    types: types.map((type) => mixture.types[type]),
    fitted: curve !== undefined,
    ...(curve && { notes: curve.notes, ...arrays(curve) }),
  }));
  return `${JSON.stringify({ ...about, ...(mixture ? { types: mixture.types, pairs } : arrays(first)) })}\n`;
}

/** A pair that was not fitted has one row, with no numbers. */
function csvTable({ curve: first, mixture, omissions }: Exported, points: number): string {
  const { energyUnit, lengthUnit, converted } = first;
  const rows = (mixture?.pairs ?? [{ types: [], curve: first }]).flatMap(({ types, curve }) =>
    (curve ? evenly(0, curve.cutoff, points + 1).slice(1) : [0]).map((r) => ({ types, curve, r })),
  );
  const names = (k: number): (string | null)[] => rows.map(({ types }) => mixture?.types[types[k]] ?? null);
  const column = (part?: 'energy' | 'error' | 'force'): (number | null)[] =>
    rows.map(({ curve, r }) => (curve ? (part ? curve[part](r) : r) : null));
  const named = (name: string, unit: string): string => (converted ? `${name} [${unit}]` : name);
  const columns = {
    ...(mixture && { type1: names(0), type2: names(1) }),
    [named('r', lengthUnit)]: column(),
    [named('u', energyUnit)]: column('energy'),
    [named('error', energyUnit)]: column('error'),
    [named('force', `${energyUnit} per ${lengthUnit}`)]: column('force'),
    ...(mixture && { note: rows.map(({ curve }) => (curve ? null : 'not fitted')) }),
  };
  return columnsCsv(columns, omissions);
}

export const TABLE_FORMATS = { lammps: lammpsTable, csv: csvTable, hoomd: hoomdTable };

export const MOST_POINTS = 1e6;

/** Warns where an even grid is too coarse, as for a jump or a hard core. LAMMPS's uneven grid makes its own test. */
export function gridWarnings(
  format: keyof typeof TABLE_FORMATS,
  { curve: first, mixture }: Pick<Exported, 'curve' | 'mixture'>,
  points: number,
): Warning[] {
  const curves = mixture?.pairs.flatMap(({ curve }) => curve ?? []) ?? [first];
  const suffices = (count: number): boolean => curves.every((curve) => evenGridError(curve, count) <= EVEN_TOLERANCE);
  if (format === 'lammps' || suffices(points)) return [];
  let enough = 2 * points;
  while (enough <= MOST_POINTS && !suffices(enough)) enough *= 2;
  const remedy = enough <= MOST_POINTS ? `Give --points ${enough}.` : 'Fit again with a shorter --cutoff.';
  const message = `${points} evenly spaced points cannot follow this u(r) to ${EVEN_TOLERANCE} kT where it is steep, as at a jump or a hard core. ${remedy}`;
  return [{ code: 'coarse-table', message }];
}
