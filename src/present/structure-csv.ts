import type { StructureResult } from '../analyses/structure/structure.js';
import { columnsCsv } from '../formats/csv.js';
import { wallIndex } from '../measure/wall.js';
import { partialsCsv } from './partials.js';

/** Every name that `structureTables` can give. */
export const STRUCTURE_FILES = ['structure.csv', 'partials.csv', 'potential.csv'];

/** structure.csv has every bin. potential.csv has the chosen closure from the wall outward, as `--potential` reads it. */
export function structureTables({ structure, partials, settings }: StructureResult): Record<string, string> {
  const { r, g, error, meanForce, hnc, py } = structure;
  const u = settings.closure === 'py' ? py : hnc;
  const wall = wallIndex(structure);
  const rows = [...r.keys()].filter((i) => i >= wall && u[i] !== null);
  return {
    'structure.csv': columnsCsv({ r, g, error, meanForce, hnc, py }),
    ...(partials && { 'partials.csv': partialsCsv(r, partials) }),
    'potential.csv': columnsCsv({
      r: rows.map((i) => r[i]),
      u: rows.map((i) => u[i]),
      error: rows.map((i) => (error[i] ?? 0) / g[i]),
    }),
  };
}
