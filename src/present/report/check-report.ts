import type { CheckResult } from '../../analyses/check/result.js';
import {
  givenRows,
  limitRows,
  pressureRows,
  rangeRows,
  scanTable,
  sumRuleRows,
  type Table,
  temperatureTableOf,
  timeRows,
} from '../check-summary.js';
import { modelName, settingRows } from '../result-rows.js';
import {
  contributionFigure,
  finiteSizeFigures,
  integrandFigure,
  scanFigure,
  singleFrameFigures,
} from './check-figures.js';
import { decisionsSection } from './decisions-section.js';
import { energyFigures } from './energy-figures.js';
import { residualFigures, temperatureFigure } from './figures.js';
import { filmSection } from './film-section.js';
import { facts, type Html, prose, section, table } from './html.js';
import { Report } from './report.js';
import { dataSection, repeatSection, subtitleOf, verdictNote, warningsSection } from './sections.js';
import { closureFigure, correlationFigures } from './structure-figures.js';
import { termFigures } from './term-figures.js';
import { testsTable } from './tests-table.js';

/** report.html and its figures, by file name. `command` is the command line that made the result. */
export async function checkReport(
  result: CheckResult,
  { command }: { command?: string } = {},
): Promise<Record<string, string>> {
  const report = new Report();
  const scan = scanTable(result);
  return report.files(
    `Check of a pair potential: ${modelName(result.model)}`,
    subtitleOf(result),
    verdictNote(result),
    section(
      'Potential',
      facts([...givenRows(result), ...settingRows(result)]),
      await report.figures(...energyFigures([result]), ...termFigures(result)),
    ),
    section('Tests', testsTable(result)),
    warningsSection(result.warnings),
    section(
      'Temperatures',
      tableOf(temperatureTableOf(result)),
      await report.figures(temperatureFigure(result.temperatures)),
    ),
    scan && section('Scan of the screening length', tableOf(scan), await report.figures(scanFigure(result))),
    section('Single frames', facts(timeRows(result)), await report.figures(...singleFrameFigures(result))),
    section(
      'Finite-size scaling and pressure',
      facts([...limitRows(result), ...pressureRows(result)]),
      await report.figures(...finiteSizeFigures(result)),
    ),
    section(
      'Sum rule',
      facts(sumRuleRows(result)),
      await report.figures(integrandFigure(result), ...residualFigures(result)),
    ),
    section(
      'Range of the interaction',
      facts(rangeRows(result)),
      await report.figures(contributionFigure(result), ...correlationFigures(result), closureFigure([result])),
    ),
    await filmSection(report, result),
    decisionsSection(result),
    await dataSection(report, result),
    repeatSection(result, command),
  );
}

function tableOf([headings, rows]: Table): Html {
  return table(
    headings,
    rows.map((cells) => cells.map(prose)),
  );
}
