import type { StructureResult } from '../../analyses/structure/structure.js';
import { edgeIndex, wallIndex } from '../../measure/wall.js';
import { tailRange, wholeRange } from '../energy-range.js';
import { lengthTitle } from '../numbers.js';
import { partialRows } from '../partials.js';
import { modelName } from '../result-rows.js';
import { classicRows, structureRows } from '../structure-summary.js';
import { filmSection } from './film-section.js';
import { facts, section } from './html.js';
import { COLOURS, type Series } from './plot.js';
import { type Figure, Report } from './report.js';
import { dataSection, repeatSection, subtitleOf, warningsSection } from './sections.js';
import { CLOSURE_NAMES, correlationFigures } from './structure-figures.js';

/** report.html and its figures, by file name. `command` is the command line that made the result. */
export async function structureReport(
  result: StructureResult,
  { command }: { command?: string } = {},
): Promise<Record<string, string>> {
  const report = new Report();
  const [pooled, ...partials] = correlationFigures(result);
  return report.files(
    'Pair correlation and its inversions',
    subtitleOf(result),
    section(
      'Result',
      facts([...structureRows(result), ...classicRows(result)]),
      await report.figures(pooled, ...inversionFigures(result)),
    ),
    result.partials && section('By type', facts(partialRows(result)), await report.figures(...partials)),
    warningsSection(result.warnings),
    await filmSection(report, result),
    await dataSection(report, result),
    repeatSection(result, command),
  );
}

function inversionFigures({ structure, classic, data }: StructureResult): Figure[] {
  const { r, g, error, meanForce, hnc, py } = structure;
  const [first, edge] = [wallIndex(structure), edgeIndex(structure)];
  const end = edge > 3 ? 3 * edge : r.length;
  const shown = <T>(values: T[]): T[] => values.slice(first, end);
  const x = shown(r);
  const errors = shown(error.map((each, i) => each && each / g[i]));
  const series: Series[] = [
    { name: '−ln g', mark: 'dashed', colour: COLOURS.grey, x, y: shown(meanForce) },
    { name: 'HNC', mark: 'circle', colour: COLOURS.orange, size: 16, x, y: shown(hnc), error: errors },
    { name: 'PY', mark: 'triangle', colour: COLOURS.purple, size: 16, hollow: true, x, y: shown(py) },
  ];
  const curves = series.map(({ y }) => ({ u: y.filter((u) => u !== null) }));
  if (classic) {
    const { r: x, u: y, error } = classic.potential;
    series.push({ name: modelName(classic.model), mark: 'line', colour: COLOURS.blue, x, y, error });
  }
  const figure = (name: string, range: [number, number], caption: string): Figure => ({
    name,
    caption,
    x: { title: lengthTitle('r', data) },
    y: { title: 'u(r) / kT', range },
    series,
    levels: [0],
  });
  const tail = tailRange(curves);
  return [
    figure(
      'inversions',
      wholeRange(curves),
      `The potential of mean force, and the pair potential by ${CLOSURE_NAMES}. The bars show the noise of g(r) alone.`,
    ),
    ...(tail ? [figure('inversions-tail', tail, 'The same, magnified to show the tail and any well.')] : []),
  ];
}
