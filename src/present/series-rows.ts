/** A series, as rows and as a table. */
import type { FitResult, SampleResult } from '../analyses/result.js';
import { isMonolayer } from '../diagnose/lost-particles.js';
import { type Cell, columnsCsv } from '../formats/csv.js';
import { pValueText } from './numbers.js';
import { plain } from './plain.js';
import { modelName, parameterName, parameterText, verdictRows } from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { ownAnswer, samplesDiffer } from './sample-rows.js';
import { testRows } from './test-rows.js';
import { textTable } from './text-table.js';

/** Where sharing is rejected, each sample is shown as it is alone. */
export function shownSamples(result: FitResult): SampleResult[] {
  const { samples = [] } = result;
  return samplesDiffer(result) ? samples.map((sample) => ({ ...sample, ...sample.alone })) : samples;
}

export function quantityNames({ samples = [] }: FitResult): string[] {
  return [...new Set(samples.flatMap(({ quantities = {} }) => Object.keys(quantities)))];
}

export function parameterNames({ samples = [] }: FitResult): string[] {
  return [...new Set(samples.flatMap(({ parameters }) => Object.keys(parameters)))];
}

/** u at a reference distance is at another distance in each sample. */
export function seriesLabel({ data, model }: FitResult, name: string): string {
  return name === 'referenceEnergy' ? 'u at its reference distance' : parameterName(name, { ...data, model });
}

/** A row for each sample. Shared parameters stand once, beside it. */
export function seriesTable(result: FitResult): { headings: string[]; rows: string[][] } {
  const { data, model, series } = result;
  const quantities = quantityNames(result);
  const names = parameterNames(result).filter((name) => samplesDiffer(result) || !series?.shared.includes(name));
  const rows = shownSamples(result).map((sample) => {
    const values = names.map((name) => {
      const estimate = isMonolayer(sample) ? sample.parameters[name] : undefined;
      const where =
        name === 'referenceEnergy' ? `${parameterName(name, data, sample.settings.referenceDistance)} = ` : '';
      return estimate ? where + parameterText(name, estimate, { ...data, model }) : '–';
    });
    const curve = parameterNames(result).length > 0 ? [] : [ownAnswer(sample, sample)];
    const varied = quantities.map((name) => String(sample.quantities?.[name] ?? ''));
    return [sample.name, ...varied, ...values, ...curve, sample.verdict.status];
  });
  const labels = parameterNames(result).length > 0 ? names.map((name) => seriesLabel(result, name)) : ['u(r)'];
  return { headings: ['Sample', ...quantities, ...labels, 'Verdict alone'], rows };
}

export function seriesRows(result: FitResult): Row[] {
  const { series, parameters, data, model, samples = [], verdict } = result;
  const { shared = [], equal = {}, test } = series ?? {};
  const differ = samplesDiffer(result);
  const values = shared.map(
    (name) => `${seriesLabel(result, name)} = ${parameterText(name, parameters[name], { ...data, model })}`,
  );
  const standing = differ
    ? 'REJECTED, so each sample is shown alone'
    : test && test.pValue < 0.05
      ? 'doubtful'
      : 'justified';
  const others = Object.entries(equal)
    .filter(([name]) => !(shared.length === 1 && shared[0] === name))
    .map(
      ([name, pValue]) =>
        `${seriesLabel(result, name)} ${pValue < 0.01 ? 'differs' : pValue < 0.05 ? 'may differ' : 'could be shared'} (${pValueText(pValue)})`,
    );
  return [
    ...labelled('Model', [
      `${modelName(model)}, for ${samples.length} ${samples.length > 1 ? 'samples' : 'sample'}`,
      verdict.status === 'inconsistent' &&
        !differ &&
        'INCONSISTENT: a sample fails a test, so its error bars and the shared ones are not valid.',
      verdict.status === 'undetermined' &&
        'UNDETERMINED: the data of a sample do not determine its u(r). Do not quote its values.',
    ]),
    ...labelled('Shared', differ ? [] : values),
    ...labelled('Sharing', [
      (test || differ) && `${standing}${test ? ` (${pValueText(test.pValue)})` : ''}`,
      others.join('; '),
    ]),
    ...labelled('Systematic', ['not in these error bars; a fit of one sample lists them']),
  ];
}

/** The summary of a series, without its warnings. */
export function describeSeries(result: FitResult, width?: number): string {
  const { headings, rows } = seriesTable(result);
  const corrected = labelled(
    'Corrected',
    (result.corrections ?? []).map(({ description }) => description),
  );
  return [
    layOut([[...seriesRows(result), ...corrected]], width),
    textTable(
      headings.map(plain),
      rows.map((cells) => cells.map(plain)),
    ),
    layOut([[...testRows(result), ...verdictRows(result.verdict)]], width),
  ].join('\n\n');
}

/** samples.csv has a row for each sample, and curves.csv each one's u(r). Lengths are in the working unit. */
export function seriesFiles(result: FitResult): Record<string, string> {
  const samples = shownSamples(result);
  const column = (name: string, cellOf: (sample: SampleResult) => Cell | undefined): [string, Cell[]] => [
    name,
    samples.map((sample) => cellOf(sample) ?? null),
  ];
  const estimates = parameterNames(result).flatMap((name) => [
    column(name, (sample) => (isMonolayer(sample) ? sample.parameters[name]?.value : null)),
    column(`${name}Error`, (sample) => (isMonolayer(sample) ? sample.parameters[name]?.error : null)),
    ...(name === 'referenceEnergy'
      ? [column('referenceDistance', ({ settings }) => settings.referenceDistance as number)]
      : []),
  ]);
  const stacked = (name: 'r' | 'u' | 'error'): number[] => samples.flatMap(({ potential }) => potential[name]);
  return {
    'samples.csv': columnsCsv([
      column('sample', ({ name }) => name),
      ...quantityNames(result).map((name) => column(name, ({ quantities }) => quantities?.[name])),
      ...estimates,
      column('positions', ({ data }) => data.positions),
      column('numberDensity', ({ data }) => data.density),
      column('verdict', ({ verdict }) => verdict.status),
      column('lengthUnit', ({ data }) => data.lengthUnit),
    ]),
    'curves.csv': columnsCsv({
      sample: samples.flatMap(({ name, potential }) => potential.r.map(() => name)),
      r: stacked('r'),
      u: stacked('u'),
      error: stacked('error'),
    }),
  };
}
