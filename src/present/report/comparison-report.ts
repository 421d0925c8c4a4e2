import type { Rank } from '../../analyses/fit/ranking.js';
import type { Analysis, FitResult } from '../../analyses/result.js';
import { rankingRows } from '../comparison-summary.js';
import { answerRows } from '../fit-summary.js';
import { aspectRows, modelName, settingRows, verdictText } from '../result-rows.js';
import { energyFigures } from './energy-figures.js';
import { sumRuleFigure, temperatureFigure } from './figures.js';
import { filmSection } from './film-section.js';
import { facts, type Html, section, table } from './html.js';
import { type Figure, Report } from './report.js';
import { dataSection, repeatSection, subtitleOf, verdictNote, warningsSection } from './sections.js';
import { closureFigure, correlationFigures } from './structure-figures.js';
import { termFigures } from './term-figures.js';
import { testsTable } from './tests-table.js';

/** report.html and its figures, by file name: the models in one plot, then each with its own tests. */
export async function comparisonReport(
  comparison: Analysis & { fits: FitResult[]; ranking?: Rank[] },
  command?: string,
): Promise<Record<string, string>> {
  const { fits } = comparison;
  const report = new Report();
  const measured = fits.find((fit) => fit.structure) ?? fits[0];
  const place = ({ model }: FitResult): number => comparison.ranking?.findIndex((rank) => rank.model === model) ?? 0;
  const verdicts = fits
    .toSorted((a, b) => place(a) - place(b))
    .map(({ model, verdict, finished, upperLimit }) => {
      return [
        modelName(model),
        !finished ? 'unfinished' : upperLimit ? 'no interaction detected' : verdictText(verdict),
      ];
    });
  const models: Html[] = [];
  for (const fit of fits) {
    const own = (figure?: Figure) => figure && !fit.upperLimit && { ...figure, name: `${figure.name}-${fit.model}` };
    const terms = termFigures(fit).map((figure) => ({ ...figure, name: `${figure.name}-${fit.model}` }));
    const tests = await report.figures(...terms, own(temperatureFigure(fit.temperatures)), own(sumRuleFigure(fit)));
    const rows = [...answerRows(fit), ...aspectRows(fit), ...settingRows(fit)];
    models.push(section(`Model: ${modelName(fit.model)}`, verdictNote(fit), facts(rows), testsTable(fit), tests));
  }
  return report.files(
    'Pair potential: the models compared',
    subtitleOf(comparison),
    table(['Model', 'Verdict'], verdicts),
    comparison.ranking && facts(rankingRows({ fits, ranking: comparison.ranking })),
    await report.figures(
      ...energyFigures(fits),
      ...correlationFigures(measured, measured.settings.cutoff),
      closureFigure(fits),
    ),
    warningsSection(comparison.warnings),
    models,
    await filmSection(report, fits[0]),
    await dataSection(report, fits[0]),
    repeatSection({ ...comparison, settings: settingsOf(fits) }, command),
  );
}

/** The settings that every fit shares, once; and the others by model. */
function settingsOf(fits: readonly FitResult[]): object {
  const entries = fits.flatMap(({ model, settings: { model: _, ...settings } }) =>
    Object.entries(settings).map(([name, value]) => {
      const shared = fits.every((other) => JSON.stringify(other.settings[name]) === JSON.stringify(value));
      return [shared ? name : `${name} (${model})`, value];
    }),
  );
  return Object.fromEntries(entries);
}
