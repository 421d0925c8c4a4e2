import type { FitResult } from '../../analyses/result.js';
import { isMonolayer } from '../../diagnose/lost-particles.js';
import { answerRows, nextStep, type Truth, unusedRows } from '../fit-summary.js';
import { estimateText, numberText } from '../numbers.js';
import { aspectRows, hasTemperatures, modelName, moveRows, NO_TEMPERATURES, settingRows } from '../result-rows.js';
import type { Row } from '../rows.js';
import { samplesDiffer } from '../sample-rows.js';
import { attractionRows } from '../test-rows.js';
import { budgetSection } from './budget-section.js';
import { decisionsSection, errorFactorsSection } from './decisions-section.js';
import { energyFigures } from './energy-figures.js';
import { potentialFigures, residualFigures, temperatureFigure } from './figures.js';
import { filmSection } from './film-section.js';
import { facts, paragraph, section } from './html.js';
import { COLOURS, type Series } from './plot.js';
import { type Figure, Report } from './report.js';
import { samplesSection } from './samples-section.js';
import { dataSection, repeatSection, subtitleOf, temperatureTable, verdictNote, warningsSection } from './sections.js';
import { closureFigure, correlationFigures } from './structure-figures.js';
import { termFigures } from './term-figures.js';
import { testsTable } from './tests-table.js';

/** report.html and its figures, by file name. `command` is the command line that made the result. */
export async function fitReport(
  result: FitResult,
  { command, truth }: { command?: string; truth?: Truth } = {},
): Promise<Record<string, string>> {
  const { temperatures, upperLimit } = result;
  const defined = hasTemperatures(temperatures);
  const report = new Report();
  const correlations = correlationFigures(result, result.settings.cutoff);
  return report.files(
    `Pair potential: ${!isMonolayer(result) ? 'not a monolayer' : upperLimit ? 'no interaction detected' : modelName(result.model)}`,
    subtitleOf(result),
    verdictNote(result, nextStep(result)),
    section(
      'Result',
      facts([
        ...answerRows(result, { truth }),
        ...(result.pairs ? [] : attractionRows(result)),
        ...aspectRows(result),
        ...settingRows(result),
        ...unusedRows(result),
      ]),
      await report.figures(
        ...(samplesDiffer(result) ? [] : curveFigures(result, truth)),
        ...(upperLimit ? correlations : []),
        ...termFigures(result),
      ),
    ),
    section('Tests', testsTable(result)),
    await budgetSection(report, result),
    await samplesSection(report, result),
    warningsSection(result.warnings),
    !upperLimit &&
      section(
        'Details of the fit',
        await report.figures(
          defined ? temperatureFigure(temperatures) : undefined,
          ...residualFigures(result),
          ...correlations,
          closureFigure([result]),
          convergenceFigure(result),
        ),
        temperatures.caveat !== undefined &&
          paragraph(defined ? temperatures.caveat : `The temperatures are ${NO_TEMPERATURES}.`),
        defined && temperatureTable(temperatures),
        defined &&
          paragraph('T_con1 and T_con2 average single frames, so they differ from 1 by a bias that falls as 1/N.'),
        facts([...sumRows(result).slice(defined ? 0 : -1), ...moveRows(result)]),
      ),
    await filmSection(report, result),
    decisionsSection(result),
    errorFactorsSection(result),
    await dataSection(report, result),
    repeatSection(result, command),
  );
}

function curveFigures(result: FitResult, truth?: Truth): Figure[] {
  const {
    potential: { r },
    upperLimit,
  } = result;
  const others: Series[] = truth
    ? [{ name: 'truth', mark: 'dashed', colour: COLOURS.black, x: r, y: r.map(truth.energy) }]
    : [];
  if (!upperLimit) return energyFigures([result], others);
  const { energy, distance } = upperLimit;
  const [figure] = potentialFigures([result], others);
  return [
    {
      ...figure,
      caption: 'No interaction was detected. At 95% confidence, u(r) lies within the blue area.',
      y: { ...figure.y, range: [-3 * energy, 3 * energy] },
      series: [
        { mark: 'line', colour: COLOURS.blue, x: [distance, r[r.length - 1]], y: [0, 0] },
        ...figure.series.slice(1),
      ],
      shades: [{ x: [distance, r[r.length - 1]], y: [-energy, energy], colour: COLOURS.blue }],
      legend: 'top',
    },
  ];
}

function sumRows({ sumRule, pressure, temperatures: { anisotropy } }: FitResult): Row[] {
  return [
    ['ΔT/⟨T⟩', `${estimateText(anisotropy)}, between x and y`],
    ['Sum rule', `pair ratio ${numberText(sumRule.pairRatio, 4)}, three-body term ${numberText(sumRule.threeBody)}`],
    ['Pressure', `βP/n = ${estimateText({ value: pressure.compressibilityFactor, error: pressure.error ?? 0 })}`],
  ];
}

export function convergenceFigure({ convergence }: Pick<FitResult, 'convergence'>): Figure | undefined {
  const x = convergence.map((_, i) => i + 1);
  const highest = Math.max(...convergence.map(({ total }) => total));
  if (!(highest > 0)) return undefined;
  // A part that is solved exactly falls to rounding error, which would flatten the rest.
  const floor = 1e-3 * Math.min(...convergence.map(({ total }) => total || highest));
  const parts = [
    ['total', 'total', COLOURS.black],
    ['temperatures', 'temperatures', COLOURS.red],
    ['sumRule', 'sum rule', COLOURS.blue],
    ['moves', 'trial moves', COLOURS.orange],
    ['isotropy', 'isotropy', COLOURS.green],
  ] as const;
  const series = parts.flatMap(([part, name, colour]): Series[] => {
    const y = convergence.map(({ [part]: loss = 0 }) => (loss > floor ? loss : null));
    if (y.every((value) => value === null)) return [];
    return [
      { mark: 'line', colour, x, y },
      { name, mark: 'circle', colour, size: x.length > 40 ? 6 : 24, x, y },
    ];
  });
  return {
    name: 'convergence',
    caption: 'The loss, a χ², and its parts during the search. It can step up where its weights are measured anew.',
    x: { title: 'iteration', ...(x.length < 8 && { ticks: x }) },
    y: { title: 'loss', log: true },
    series,
    legend: 'top',
  };
}
