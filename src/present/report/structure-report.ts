import type { StructureResult } from '../../analyses/structure/structure.js';
import { edgeIndex, wallIndex } from '../../measure/wall.js';
import { tailRange, wholeRange } from '../energy-range.js';
import { lengthTitle } from '../numbers.js';
import { pairName, partialRows } from '../partials.js';
import { modelName } from '../result-rows.js';
import { classicRows, structureRows } from '../structure-summary.js';
import { pairCorrelationFigure } from './figures.js';
import { facts, section } from './html.js';
import { COLOURS, type Series } from './plot.js';
import { type Figure, Report } from './report.js';
import { dataSection, repeatSection, subtitleOf, warningsSection } from './sections.js';

/** report.html and its figures, by file name. `command` is the command line that made the result. */
export async function structureReport(
  result: StructureResult,
  { command }: { command?: string } = {},
): Promise<Record<string, string>> {
  const report = new Report();
  return report.files(
    'Pair correlation and its inversions',
    subtitleOf(result),
    section(
      'Result',
      facts([...structureRows(result), ...classicRows(result)]),
      await report.figures(pairCorrelationFigure(result.structure, result.data), ...inversionFigures(result)),
    ),
    result.partials && section('By type', facts(partialRows(result)), await report.figures(...partialFigures(result))),
    warningsSection(result.warnings),
    await dataSection(report, result),
    repeatSection(result, command),
  );
}

const PAIR_COLOURS = [COLOURS.blue, COLOURS.red, COLOURS.green, COLOURS.purple, COLOURS.orange, COLOURS.grey];

/** As many pairs to a figure as there are colours. */
function partialFigures({ partials = [], structure: { r }, data }: StructureResult): Figure[] {
  const defined = partials.filter(({ g }) => g[0] !== null);
  return Array.from({ length: Math.ceil(defined.length / PAIR_COLOURS.length) }, (_, n) => {
    const shown = defined.slice(n * PAIR_COLOURS.length, (n + 1) * PAIR_COLOURS.length);
    // A stray pair in one of the smallest bins would set the scale.
    const highest = Math.max(
      1.1,
      ...shown.map(({ g, error }) =>
        Math.max(...g.map((value, i) => ((error[i] ?? 0) < (value ?? 0) / 3 ? (value ?? 0) + (error[i] ?? 0) : 0))),
      ),
    );
    return {
      name: n === 0 ? 'partials' : `partials-${n + 1}`,
      caption: 'The pair correlation function of each pair of types, with a band of one standard deviation.',
      x: { title: lengthTitle('r', data) },
      y: { title: 'g(r)', range: [0, 1.08 * highest] },
      series: shown.map((partial, k) => ({
        name: pairName(partial),
        mark: 'line',
        colour: PAIR_COLOURS[k],
        x: r,
        y: partial.g,
        error: partial.error,
      })),
      levels: [1],
      legend: 'bottom-right',
    };
  });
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
      'The potential of mean force, and the pair potential by each closure. The bars show the noise of g(r) alone.',
    ),
    ...(tail ? [figure('inversions-tail', tail, 'The same, magnified to show the tail and any well.')] : []),
  ];
}
