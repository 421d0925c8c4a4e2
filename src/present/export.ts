/** Joins a result's potential to the text that a simulator reads. */
import { type Exportable, exported, UNIT_OPTIONS } from '../analyses/export.js';
import { choice, type Given, integer, resolveOptions, withDefault } from '../base/options.js';
import { TABLE_FORMATS } from '../formats/exported-table.js';

export const EXPORT_OPTIONS = {
  to: choice('the format', Object.keys(TABLE_FORMATS) as (keyof typeof TABLE_FORMATS)[]),
  points: withDefault(integer('rows in the table', { min: 100, max: 1e6 }), 2000),
  ...UNIT_OPTIONS,
};

export type ExportOptions = Given<typeof EXPORT_OPTIONS>;

/**
 * The text of a table of u(r) and f = −u′ for a simulator; by default, for LAMMPS.
 *
 * Energy and force come from one curve. Below the measured range it goes on as a steep repulsion, so that particles
 * cannot collapse. A mixture has a table for each pair of types that was fitted.
 */
export function exportPotential(result: Exportable, options: ExportOptions = {}): string {
  const { to = 'lammps', points } = resolveOptions(EXPORT_OPTIONS, options, result?.data);
  return TABLE_FORMATS[to](exported(result, options), points);
}
