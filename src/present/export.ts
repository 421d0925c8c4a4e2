/** Joins a result's potential to the text that a simulator reads. */
import { doubtsAbout, type Exportable, exported, UNIT_OPTIONS } from '../analyses/export.js';
import type { Warning } from '../base/errors.js';
import { choice, type Given, integer, resolveOptions, withDefault } from '../base/options.js';
import { gridWarnings, MOST_POINTS, TABLE_FORMATS } from '../formats/exported-table.js';

export const EXPORT_OPTIONS = {
  to: choice('the format', Object.keys(TABLE_FORMATS) as (keyof typeof TABLE_FORMATS)[]),
  points: withDefault(integer('rows in the table', { min: 100, max: MOST_POINTS }), 2000),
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
  return exportWithWarnings(result, options).text;
}

/** The text of `exportPotential`, and what the user should know before simulating with it. */
export function exportWithWarnings(result: Exportable, options: ExportOptions): { text: string; warnings: Warning[] } {
  const { to = 'lammps', points } = resolveOptions(EXPORT_OPTIONS, options, result?.data);
  const curves = exported(result, options);
  const warnings = [...doubtsAbout(result, options), ...gridWarnings(to, curves, points)];
  return { text: TABLE_FORMATS[to]({ ...curves, notes: warnings.map(({ message }) => message) }, points), warnings };
}
