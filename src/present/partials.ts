/** The partial g_ab(r), as rows and as a file. */
import type { PartialCorrelation } from '../analyses/structure/partials.js';
import type { StructureResult } from '../analyses/structure/structure.js';
import { lengthText } from '../base/units.js';
import { type Cell, columnsCsv } from '../formats/csv.js';
import { estimateText } from './numbers.js';
import { plain } from './plain.js';
import { labelled, type Row } from './rows.js';

function pairName({ types: [a, b] }: PartialCorrelation): string {
  return plain(`${a}-${b}`).replaceAll('\n', ' ');
}

/** A peak is named only where g is this many errors above 1, since it is the highest of many bins. */
const CLEAR_PEAK = 4;

export function partialRows({ partials, structure: { r }, data }: StructureResult): Row[] {
  if (!partials) return [];
  const texts = partials.map((partial) => {
    const { g, error } = partial;
    if (g[0] === null) return `${pairName(partial)}: undefined, since no frame holds such a pair`;
    const at = (bin: number) => ({ value: g[bin] ?? 0, error: error[bin] ?? 0 });
    const clear = g.map((_, bin) => Math.max(0, at(bin).value - 1 - CLEAR_PEAK * at(bin).error));
    const [peak, edge] = [clear.indexOf(Math.max(...clear)), g.findIndex((_, bin) => at(bin).value >= 0.5)];
    return `${pairName(partial)}: ${[
      edge > 0 && `it rises past ½ at ${lengthText(r[edge], data)}`,
      clear[peak] > 0
        ? `it peaks at ${estimateText(at(peak))}, at r = ${lengthText(r[peak], data)}`
        : 'no peak stands out',
    ]
      .filter(Boolean)
      .join('; ')}`;
  });
  return labelled('By type', [
    ...texts,
    'The closures treat all types as alike. For the u(r) of each pair, use `pairfit fit --by-type`.',
  ]);
}

export function partialsCsv(r: readonly number[], partials: PartialCorrelation[]): string {
  const columns = partials.flatMap((partial) =>
    (['g', 'error'] as const).map((name): [string, Cell[]] => [`${name}(${pairName(partial)})`, partial[name]]),
  );
  return columnsCsv([['r', r], ...columns]);
}
