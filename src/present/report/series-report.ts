import type { FitResult } from '../../analyses/result.js';
import { isMonolayer } from '../../diagnose/lost-particles.js';
import { unitOf } from '../budget-rows.js';
import { answerRows } from '../fit-summary.js';
import { dataRows, settingRows, verdictRows } from '../result-rows.js';
import { samplesDiffer } from '../sample-rows.js';
import { parameterNames, quantityNames, seriesLabel, seriesRows, seriesTable, shownSamples } from '../series-rows.js';
import { testRows } from '../test-rows.js';
import { potentialFigures } from './figures.js';
import { facts, section, table } from './html.js';
import { COLOURS, type Series } from './plot.js';
import { type Figure, Report } from './report.js';
import { repeatSection, subtitleOf, verdictNote, warningsSection } from './sections.js';

/** report.html and its figures, by file name. */
export async function seriesReport(result: FitResult, command?: string): Promise<Record<string, string>> {
  const report = new Report();
  const { headings, rows } = seriesTable(result);
  const each = (result.samples ?? []).map(({ name, alone }) =>
    section(
      `Alone: ${name}`,
      alone &&
        facts([
          ...dataRows(alone.data),
          ...settingRows(alone),
          ...answerRows(alone),
          ...testRows(alone),
          ...verdictRows(alone.verdict),
        ]),
    ),
  );
  return report.files(
    'Pair potentials of a series',
    subtitleOf(result),
    verdictNote(result),
    section(
      'Result',
      facts(seriesRows(result)),
      table(headings, rows),
      await report.figures(...curveFigures(result), ...trendFigures(result)),
    ),
    warningsSection(result.warnings),
    each,
    repeatSection(result, command),
  );
}

function curveFigures(result: FitResult): Figure[] {
  const samples = shownSamples(result).filter(isMonolayer);
  return (samples.length > 0 ? potentialFigures(samples) : []).map((figure) => ({
    ...figure,
    series: figure.series.map((series, k) => ({ ...series, name: samples[k].name })),
  }));
}

/** Each parameter against each quantity that is a number, or else against the sample's number. */
function trendFigures(result: FitResult): Figure[] {
  const samples = shownSamples(result);
  const varied = quantityNames(result)
    .map((title) => ({ title, x: samples.map(({ quantities }) => quantities?.[title]) }))
    .filter(
      (each): each is { title: string; x: number[] } =>
        each.x.every((value) => typeof value === 'number') && new Set(each.x).size > 1,
    );
  const axes = varied.length > 0 ? varied : [{ title: 'sample', x: samples.map((_, k) => k + 1) }];
  const names = parameterNames(result).filter((name) => name !== 'referenceEnergy');
  return names.flatMap((name, p) => {
    const holder = samples.find(({ parameters }) => parameters[name]?.error > 0);
    if (!holder) return [];
    const { factor, unit } = unitOf(holder, name);
    const isShared = result.series?.shared.includes(name) && !samplesDiffer(result);
    const estimates = samples.map((sample) =>
      isMonolayer(sample) ? (isShared ? sample.alone : sample)?.parameters[name] : undefined,
    );
    const [y, error] = (['value', 'error'] as const).map((part) =>
      estimates.map((each) => (each ? factor * each[part] : null)),
    );
    const label = seriesLabel(result, name);
    return axes.map(({ title, x }, q): Figure => {
      const ends = [Math.min(...x), Math.max(...x)];
      const { value, error: spread } = holder.parameters[name];
      const band: Series = {
        name: 'shared',
        mark: 'line',
        colour: COLOURS.red,
        x: ends,
        y: ends.map(() => factor * value),
        error: ends.map(() => factor * spread),
      };
      return {
        name: `series-${/^\w+$/.test(name) ? name : p + 1}${q > 0 ? `-${q + 1}` : ''}`,
        caption: `${label} of each sample${isShared ? ' alone, and the shared value' : ''}, with one standard deviation.`,
        x: { title, log: ends[0] > 0 && ends[1] > 20 * ends[0], ...(varied.length === 0 && { ticks: x }) },
        y: { title: unit ? `${label} / ${unit}` : label },
        series: [...(isShared ? [band] : []), { mark: 'circle', colour: COLOURS.blue, x, y, error }],
        legend: 'top',
      };
    });
  });
}
