import type { ModelAccuracy, ParameterAccuracy, Truth, ValidationResult } from '../analyses/validate/result.js';
import type { FitValidationResult } from '../analyses/validate-fit/validate-fit.js';
import type { Estimate } from '../base/progress.js';
import { lengthText } from '../base/units.js';
import { countText, estimateText, numberText } from './numbers.js';
import { pairName } from './pair-rows.js';
import { dataRows, modelName, parameterName, rangeText, verdictRows } from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { simulationRows } from './simulation-summary.js';

const NOMINAL_COVERAGE = 0.95;
/** A coverage below this misleads. */
const POOR_COVERAGE = 0.9;
/** Fewer could all be covered by luck, and then show no sampling error at all. */
const FEWEST_REPLICAS = 30;
/** From fewer, a variance is not known to half its size, and what is derived from it says nothing. */
const FEWEST_FOR_A_VARIANCE = 10;
/** An error of a coverage within which 95% can be told from 87%, at two of them. */
const COVERAGE_ERROR = 0.04;

const percent = ({ value, error }: Estimate): string => `${estimateText({ value: 100 * value, error: 100 * error })}%`;
const share = (value: number): string => `${numberText(100 * value)}%`;

/** The summary of `validate`. Each ± is the sampling error of that figure. */
export function describeValidation(result: ValidationResult, width?: number): string {
  const { replicas, finished, simulation, sample } = result;
  const count = `${countText(replicas)}, with ${countText(sample.particlesPerFrame, 'position')} a frame; each ± is the sampling error`;
  return layOut(
    [
      [
        ...simulationRows(simulation),
        ...labelled('Replicas', [count, !finished && 'UNFINISHED: the run was stopped.']),
      ],
      ...result.models.map((model) => modelRows(model, result)),
    ],
    width,
  );
}

function modelRows(accuracy: ModelAccuracy, { truth, replicas }: ValidationResult): Row[] {
  const { model, pairs, verdicts, warnings, refusal } = accuracy;
  const rates = (of: Record<string, Estimate>): string =>
    Object.entries(of)
      .filter(([, { value }]) => value > 0)
      .map(([name, { value }]) => `${name} in ${Math.round(value * replicas)} (${share(value)})`)
      .join(', ');
  return [
    ['Model', modelName(model)],
    ...(pairs?.flatMap((pair, n): Row[] => [
      ['Pair', pairName(pair)],
      ...figureRows(pair, truth.pairs?.[n] ?? truth, replicas).map(
        ([label, text]): Row => [label && `  ${label}`, text],
      ),
    ]) ?? figureRows(accuracy, truth, replicas)),
    ...labelled('Verdicts', [rates(verdicts), refusal && `The first refusal: ${refusal}`]),
    ['Warnings', rates(warnings) || 'none'],
    ...labelled('In short', [honestyText(accuracy, replicas), framesText(accuracy, replicas)]),
  ];
}

function figureRows(
  { parameters, potential }: Pick<ModelAccuracy, 'parameters' | 'potential'>,
  truth: Truth,
  replicas: number,
): Row[] {
  const { r } = truth.potential;
  return [
    ...Object.entries(parameters).flatMap(([name, each]) => labelled(parameterName(name, truth), parameterTexts(each))),
    ...labelled('u(r)', [
      potential
        ? `RMS error ${estimateText(potential.rmsError)} kT from ${rangeText(r[0], r[r.length - 1], truth)}`
        : 'too few fits to judge',
      potential && replicas >= FEWEST_FOR_A_VARIANCE
        ? `the 95% band contains the truth over ${percent(potential.coverage)} of that range`
        : undefined,
    ]),
  ];
}

function parameterTexts({ replicas, bias, scatter, errorBar, coverage, bound }: ParameterAccuracy): string[] {
  const enough = replicas >= FEWEST_FOR_A_VARIANCE;
  const covered = enough ? `${percent(coverage)} of` : `${Math.round(coverage.value * replicas)} of ${replicas}`;
  const texts = [
    `bias ${percent(bias)}; scatter ${percent(scatter)}; error bar ${percent(errorBar)}`,
    `95% intervals contain the truth in ${covered} fits`,
  ];
  if (!bound) return texts;
  const value = scatter.value / bound.value;
  const ratio = estimateText({ value, error: Math.hypot(scatter.error, value * bound.error) / bound.value });
  const subject = enough ? `the scatter is ${ratio} times` : 'no unbiased fit scatters less than';
  return [...texts, `${subject} the Cramér-Rao bound of ${percent(bound)}`];
}

function honestyText(accuracy: ModelAccuracy, replicas: number): string {
  const coverages = (accuracy.pairs ?? [accuracy])
    .flatMap(({ parameters, potential }) => [...Object.values(parameters), ...(potential ? [potential] : [])])
    .map(({ coverage }) => coverage);
  if (coverages.length === 0)
    return 'These data do not determine u(r). Unless there is no interaction, try more --frames.';
  if (coverages.some(({ value, error }) => value < POOR_COVERAGE && value + 2.5 * error < NOMINAL_COVERAGE)) {
    return 'The error bars are NOT valid under these conditions.';
  }
  return replicas >= FEWEST_REPLICAS &&
    coverages.every(({ value, error }) => value >= POOR_COVERAGE && error <= COVERAGE_ERROR)
    ? 'The error bars are valid under these conditions.'
    : 'It takes more --replicas to tell whether the error bars are valid.';
}

function framesText({ framesNeeded, parameters }: ModelAccuracy, replicas: number): string | undefined {
  if (!framesNeeded) return undefined;
  const { precision, frames } = framesNeeded;
  if (replicas < FEWEST_FOR_A_VARIANCE)
    return `It takes ${FEWEST_FOR_A_VARIANCE} replicas to tell how many frames give a scatter of ${share(precision)} in κ⁻¹.`;
  const { bias } = parameters.screeningLength;
  const biased = Math.abs(bias.value) > Math.max(precision / 2, 2.5 * bias.error);
  // The scatter of a few replicas is often several times too small, and its own error shrinks with it.
  const rough = replicas < FEWEST_REPLICAS ? ` From only ${replicas} replicas, that may be several times too few.` : '';
  const count = frames.error < 10 ? `${frames.value} ± ${Math.ceil(frames.error)}` : estimateText(frames);
  return `A scatter of ${share(precision)} in κ⁻¹ takes ${count} such frames.${rough}${biased ? ' More frames may not remove the bias.' : ''}`;
}

/** The summary of `validate` with data: the two g(r) at a few distances, and the verdict. */
export function describeFitValidation(
  { data, simulation, comparison, pairs, verdict }: FitValidationResult,
  width?: number,
): string {
  const { r, measured, simulated, z } = comparison;
  const compared = [...z.keys()].filter((bin) => z[bin] !== null);
  const shown = new Set(
    [0, 0.03, 0.06, 0.12, 0.25, 0.5].flatMap((part) => compared[Math.ceil(part * compared.length)] ?? []),
  );
  const at = ({ g, error }: typeof measured, bin: number): string =>
    estimateText({ value: g[bin], error: error[bin] ?? 0 });
  const span = compared.length > 0 && rangeText(r[compared[0]], r[compared[compared.length - 1]], data);
  const rms = Math.sqrt(
    compared.reduce((sum, bin) => sum + (measured.g[bin] - simulated.g[bin]) ** 2 / compared.length, 0),
  );
  const words = {
    consistent: `The potential reproduces the measured g(r) from ${span}, to ${numberText(rms, 2)} RMS.`,
    inconsistent: `The potential does NOT reproduce the measured g(r) from ${span}.`,
    undetermined: undefined,
  };
  return layOut(
    [
      dataRows(data),
      simulationRows(simulation).map(
        ([label, text]): Row =>
          label === 'Frames'
            ? ['', `${countText(simulation.frames, 'frame')}, seed ${simulation.seed}`]
            : [label.replace('Sample', 'Simulated'), text],
      ),
      pairs?.map(
        (pair): Row => [
          'Pair',
          `${pairName(pair)}: ${pair.verdict.status}${pair.verdict.pValue === null ? '' : `, p = ${numberText(pair.verdict.pValue, 2)}`}`,
        ],
      ) ??
        [...shown].map(
          (bin): Row => [
            `g(${lengthText(r[bin], data)})`,
            `measured ${at(measured, bin)}; simulated ${at(simulated, bin)}`,
          ],
        ),
      [...verdictRows(verdict), ...labelled('', [!pairs && words[verdict.status]])],
    ],
    width,
  );
}
