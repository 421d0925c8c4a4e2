import type { StepsResult } from '../../analyses/steps/fit-steps.js';
import { answerRows } from '../fit-summary.js';
import { lengthTitle } from '../numbers.js';
import { dataRows, modelName, settingRows } from '../result-rows.js';
import { diffusionRows, diffusionUnit, stepRows } from '../steps-summary.js';
import { testRows } from '../test-rows.js';
import { errorFactorsSection } from './decisions-section.js';
import { potentialFigures } from './figures.js';
import { facts, section } from './html.js';
import { COLOURS, type Series } from './plot.js';
import { Report } from './report.js';
import { plainVerdictNote, repeatSection, subtitleOf, warningsSection } from './sections.js';

/** report.html and its figures, by file name. */
export async function stepsReport(result: StepsResult, command?: string): Promise<Record<string, string>> {
  const { verdict, diffusion, steps, data } = result;
  const report = new Report();
  const x = { title: lengthTitle('r', data) };
  const residuals = steps.residuals.map(({ r, z }, k): Series => {
    const [name, mark, colour] = k
      ? (['long steps', 'square', COLOURS.red] as const)
      : (['short steps', 'circle', COLOURS.blue] as const);
    return { name, mark, colour, x: r, y: z };
  });
  return report.files(
    `Pair potential from steps: ${modelName(result.model)}`,
    subtitleOf(result),
    plainVerdictNote(verdict),
    section(
      'Result',
      facts([...answerRows(result), ...diffusionRows(result), ...settingRows(result), ...testRows(result)]),
      await report.figures(
        ...potentialFigures([result]),
        diffusion.r.length > 0 && {
          name: 'diffusion',
          caption:
            'The diffusion coefficient of the distance. The liquid between two spheres lowers it as they meet. It is left out where u(r) curves too much within one step.',
          x,
          y: { title: `D / (${diffusionUnit(result)})`, range: [0, 1.2 * Math.max(...diffusion.value)] },
          series: [
            { mark: 'circle', colour: COLOURS.blue, x: diffusion.r, y: diffusion.value, error: diffusion.error },
          ],
        },
        {
          name: 'balance',
          caption: 'The residuals of detailed balance. With the right u(r) they scatter about zero by about 1.',
          x,
          y: { title: 'residual / its error' },
          series: residuals,
          levels: [0],
          legend: 'top',
        },
      ),
    ),
    warningsSection(result.warnings),
    errorFactorsSection(result),
    section('Data', facts([dataRows(data)[0], ...stepRows(result)])),
    repeatSection(result, command),
  );
}
