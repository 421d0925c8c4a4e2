/** The sections that reports share. */
import type { Analysis, FitResult, PotentialResult, Temperatures, Verdict } from '../../analyses/result.js';
import type { Warning } from '../../base/errors.js';
import { countText, estimateText } from '../numbers.js';
import { dataRows, exclusionRows, verdictText } from '../result-rows.js';
import { labelled } from '../rows.js';
import { hasFailed, type Tested, testsOf } from '../test-rows.js';
import { facts, type Html, html, paragraph, prose, section, table, withFlags } from './html.js';
import type { Report } from './report.js';
import { windowFigure } from './window-figure.js';

const MEANINGS = {
  consistent: 'Within their noise, the positions are those that this u(r) would give.',
  inconsistent: 'The positions are not those of particles in equilibrium with this u(r).',
  undetermined: 'These data cannot show whether this u(r) is right.',
};

/** What a report is of: the files and their size. */
export function subtitleOf({ data }: Analysis): string {
  return dataRows(data)[0][1];
}

/** The verdict in words. Where no interaction was detected, there is no u(r) for it to be about. `next` is what to try. */
export function verdictNote(result: Tested & Pick<FitResult, 'well' | 'pairs'>, next?: string): Html {
  const { verdict, upperLimit, well, pairs = [] } = result;
  const wells = [well, ...pairs.map((pair) => pair.well)].filter((each) => each !== undefined);
  const tests = testsOf(result);
  const unknown = tests.filter(({ name, outcome }) => outcome === 'untested' && name !== 'equilibrium');
  const assumed = !tests.some(({ name, outcome }) => name === 'equilibrium' && outcome === 'passed');
  const lines = [
    !upperLimit && MEANINGS[verdict.status],
    ...verdict.reasons,
    verdict.status === 'consistent' && assumed && 'Equilibrium is assumed, and was not tested.',
    verdict.status === 'consistent' &&
      unknown.length > 0 &&
      `It does not cover the tests that were not made or had no power: ${unknown.map(({ name }) => name).join(', ')}.`,
    hasFailed(verdict)
      ? wells.length > 0 && 'The well in u(r) may therefore be false.'
      : wells.some((each) => each.assumed) && "The well comes from the model's form: a spline does not show it.",
  ].flatMap((line) => (line ? [paragraph(line)] : []));
  return html`<div class="note ${verdict.status}"><p><strong>Verdict: ${verdictText(verdict)}</strong></p>${lines}${next && html`<p>${withFlags(next)}</p>`}</div>\n`;
}

/** The same for a verdict that is not about positions in equilibrium. */
export function plainVerdictNote(verdict: Verdict): Html {
  const reasons = verdict.reasons.map((reason) => html`<p>${withFlags(reason)}</p>`);
  return html`<div class="note ${verdict.status}"><p><strong>Verdict: ${verdictText(verdict)}</strong></p>${reasons}</div>\n`;
}

export function warningsSection(warnings: readonly Warning[]): Html {
  const notes = warnings.map(
    ({ code, message }) => html`<div class="note"><strong>${code}:</strong> ${withFlags(message)}</div>\n`,
  );
  return section('Warnings', notes.length > 0 ? notes : paragraph('None.'));
}

export function temperatureTable({ hyper, con1, con2, conF, errors }: Temperatures): Html {
  const axes = (['x', 'y', 'z'] as const).filter((axis) => hyper[0]?.[axis] !== undefined);
  const pooled = Object.entries({ conF, con1, con2 }).map(([name, value]) => [
    prose(`T_${name}`),
    estimateText({ value, error: errors[name as keyof typeof errors] }),
    ...axes.map(() => ''),
  ]);
  const orders = hyper.map((each) => [
    prose(`T_h^(${each.order})`),
    estimateText(each),
    ...axes.map((axis) => each[axis]?.toPrecision(4)),
  ]);
  return table(['Temperature', 'Over T', ...axes.map((axis) => `Along ${axis}`)], [...orders, ...pooled]);
}

/** How the data were read, with a picture of the window and of what was excluded. */
export async function dataSection(report: Report, result: Analysis | PotentialResult): Promise<Html> {
  const { source, pixelSize } = result.data;
  const columns = Object.entries(source?.columns ?? {}).map(([role, name]) => `${role} from “${name}”`);
  const weighted = 'potential' in result ? result : undefined;
  return section(
    'Data',
    facts([
      ...dataRows(result.data),
      ...labelled('Format', [source?.format, ...(source?.notes ?? [])]),
      ...labelled('Columns', [columns.join(', ')]),
      ...labelled('Pixel size', [pixelSize && `${pixelSize.join(' × ')} µm`]),
      ...labelled('Test particles', [weighted && countText(weighted.temperatures.testParticles)]),
      ...(weighted ? exclusionRows(weighted) : []),
    ]),
    await report.figures(weighted && windowFigure(weighted)),
  );
}

/** The version, the command line if there was one, and every setting. */
export function repeatSection(
  { version, settings = {} }: { version: string; settings?: object },
  command?: string,
): Html {
  const rows = Object.entries(settings)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)] as const);
  return section(
    'To repeat this run',
    paragraph(`Made by pairfit ${version}. The same data, settings and version give the same result.`),
    command !== undefined && html`<pre>${command}</pre>\n`,
    facts(rows),
  );
}
