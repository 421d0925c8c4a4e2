/** What a joint fit adds to a summary and a report. */
import { interpolate } from '../../models/table-interpolation.js';
import type { FitResult, SampleResult } from '../analyses/result.js';
import { isMonolayer } from '../diagnose/lost-particles.js';
import { estimateText, numberText, pValueText } from './numbers.js';
import { quotedDistances } from './quoted-distances.js';
import { aspectRows, dataRows, energyLabel, parameterName, parameterText, verdictText } from './result-rows.js';
import { labelled, type Row } from './rows.js';

/** Whether the samples agree, in a few words. */
export function agreementText({ verdict }: FitResult): string {
  const test = verdict.tests?.find(({ name }) => name === 'samples');
  if (!test || test.pValue === null) return 'could not be compared';
  return `${test.outcome === 'failed' ? 'differ' : test.pValue < 0.05 ? 'may differ' : 'agree'} (${pValueText(test.pValue)})`;
}

export function samplesDiffer({ verdict }: Pick<FitResult, 'verdict'>): boolean {
  return verdict.tests?.some(({ name, outcome }) => name === 'samples' && outcome === 'failed') ?? false;
}

/** Its parameters, or u at the distances at which the joint curve is quoted. */
export function ownAnswer(sample: SampleResult, joint: FitResult): string {
  const { parameters, potential, data, settings, upperLimit, pairs } = sample;
  if (!isMonolayer(sample)) return 'not a monolayer, so no value is quoted';
  if (upperLimit) return `no interaction detected: |u| < ${numberText(upperLimit.energy, 2)} kT`;
  const named = Object.entries(parameters).map(
    ([name, estimate]) =>
      `${parameterName(name, data, settings.referenceDistance)} = ${parameterText(name, estimate, data)}`,
  );
  const { r, u, error } = potential;
  const values = quotedDistances(joint.potential.r)
    .filter((at) => at >= r[0] && at <= r[r.length - 1])
    .slice(0, 3)
    .map(
      (at) =>
        `${energyLabel(at, data)} = ${estimateText({ value: interpolate(r, u, at), error: interpolate(r, error, at) })} kT`,
    );
  const types = pairs?.find(({ fitted }) => fitted)?.types;
  return (types ? `"${types[0]}" with "${types[1]}": ` : '') + (named.length > 0 ? named : values).join(', ');
}

export function sampleRows(result: FitResult): Row[] {
  const { samples, verdict } = result;
  if (!samples) return [];
  const test = verdict.tests?.find(({ name }) => name === 'samples');
  const power = test?.outcome === 'passed' && Number(test.pValue) >= 0.05 && test.detects;
  return [
    ...labelled('Samples', [
      `${samples.length}, which ${agreementText(result)}` +
        (power ? `; a difference of about ${numberText(power, 1)} kT would have shown` : ''),
      test?.note,
      "The window, density, temperatures and pressure given for the joint fit are the first sample's.",
    ]),
    ...samples.flatMap((sample, k) => {
      const { name, data, field } = sample;
      const [counts, window] = dataRows({ ...data, source: undefined }).map(([, text]) => text);
      return labelled(`Sample ${k + 1}`, [
        `${name}: ${counts}`,
        window,
        field && `in a ${field.kind} field, which varies by ${numberText(field.variation, 2)} kT`,
        ...aspectRows(sample).map(([, text]) => text),
        `alone: ${verdictText(sample.verdict)}`,
        ownAnswer(sample, result),
      ]);
    }),
  ];
}
