/** The reports that set a measured g(r) beside a simulated one. */
import type { InversionResult } from '../../analyses/invert/invert.js';
import type { FitValidationResult } from '../../analyses/validate-fit/validate-fit.js';
import type { Units } from '../../base/units.js';
import { inversionRows } from '../inversion-summary.js';
import { lengthTitle } from '../numbers.js';
import { pairName } from '../pair-rows.js';
import { dataRows, modelName } from '../result-rows.js';
import { potentialFigures } from './figures.js';
import { facts, section } from './html.js';
import { COLOURS } from './plot.js';
import { type Figure, Report } from './report.js';
import { plainVerdictNote, repeatSection, subtitleOf, warningsSection } from './sections.js';

interface Curve {
  g: readonly (number | null)[];
  error?: readonly (number | null)[];
}

/** The two together, and their difference. `errors` are those of the difference. */
function correlationFigures(
  r: number[],
  [measured, simulated]: Curve[],
  errors: Curve['error'],
  units: Units,
  suffix = '',
  subject = '',
): Figure[] {
  const x = { title: lengthTitle('r', units) };
  const difference = r.map((_, i) => (errors?.[i] === null ? null : Number(measured.g[i]) - Number(simulated.g[i])));
  return [
    {
      name: `g-simulated${suffix}`,
      caption: `The measured g(r)${subject}, and that of a simulation with this u(r) at the same density.`,
      x,
      y: { title: 'g(r)' },
      series: [
        { name: 'simulated', mark: 'line', colour: COLOURS.red, x: r, y: simulated.g, error: simulated.error },
        {
          name: 'measured',
          mark: 'circle',
          size: 14,
          colour: COLOURS.blue,
          x: r,
          y: measured.g,
          error: measured.error,
        },
      ],
      levels: [1],
      legend: 'bottom-right',
    },
    {
      name: `g-difference${suffix}`,
      caption: `Measured minus simulated${errors ? ', with one standard deviation' : ''}.`,
      x: { ...x, range: [0, r[r.length - 1]] },
      y: { title: 'difference in g(r)' },
      series: [{ mark: 'circle', size: 14, colour: COLOURS.blue, x: r, y: difference, error: errors }],
      levels: [0],
    },
  ];
}

/** report.html and its figures, by file name. */
export async function fitValidationReport(
  result: FitValidationResult,
  command?: string,
): Promise<Record<string, string>> {
  const { data, simulation, pairs } = result;
  const report = new Report();
  const figures = (pairs ?? [result]).flatMap(({ comparison: { r, measured, simulated, z }, ...pair }, n) => {
    // The error that the test used, which includes that of u(r).
    const errors = z.map((own, i) => (own ? (measured.g[i] - simulated.g[i]) / own : null));
    const named = 'types' in pair ? [`-${n + 1}`, ` of ${pairName(pair)}`] : [];
    return correlationFigures(r, [measured, simulated], errors, data, ...named);
  });
  return report.files(
    'Measured and simulated g(r)',
    subtitleOf(result),
    plainVerdictNote(result.verdict),
    section('Result', await report.figures(...figures)),
    warningsSection(result.warnings),
    section(
      'Data',
      facts([
        ...dataRows(data),
        [
          'Simulation',
          `${modelName(simulation.model)}, ${simulation.frames} frames of ${simulation.particles} particles`,
        ],
      ]),
    ),
    repeatSection(result, command),
  );
}

export async function inversionReport(result: InversionResult, command?: string): Promise<Record<string, string>> {
  const { r, g, error, simulated } = result.structure;
  const report = new Report();
  const rows = inversionRows(result);
  const figures = [
    ...potentialFigures([result]),
    ...correlationFigures(r, [{ g, error }, { g: simulated }], error, result.data),
  ];
  return report.files(
    'Pair potential from g(r)',
    rows[0][1],
    plainVerdictNote(result.verdict),
    section('Result', facts(rows.slice(1)), await report.figures(...figures)),
    warningsSection(result.warnings),
    repeatSection(result, command),
  );
}
