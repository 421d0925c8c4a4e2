import { interpolate } from '../../models/table-interpolation.js';
import type { FitResult } from '../analyses/result.js';
import { lengthText } from '../units.js';
import { estimateText, lengthEstimateText, numberText } from './numbers.js';
import { quotedDistances } from './quoted-distances.js';
import {
  aspectRows,
  dataRows,
  energyLabel,
  exclusionRows,
  modelName,
  parameterName,
  parameterText,
  rangeText,
  settingRows,
  temperatureRows,
  verdictRows,
} from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';

/** The potential that simulated data were made with. */
export interface Truth {
  parameters?: Record<string, number>;
  energy(r: number): number;
  /** The distances over which to draw it before there is a fit. */
  range: [number, number];
}

/** The summary of a fit, without its warnings. */
export function describeFit(result: FitResult, { truth, width }: { truth?: Truth; width?: number } = {}): string {
  const { upperLimit, temperatures, verdict } = result;
  const tests = upperLimit ? [] : [...temperatureRows(temperatures), ...verdictRows(verdict)];
  return layOut(
    [
      [...dataRows(result.data), ...exclusionRows(result), ...settingRows(result)],
      [...answerRows(result, { truth }), ...aspectRows(result)],
      tests,
    ],
    width,
  );
}

/** Why the numbers must not be taken at face value, if there is a reason. */
function caveatOf({ finished, verdict, upperLimit }: FitResult): string | undefined {
  if (!finished) return 'UNFINISHED: the search was stopped, and this is only its best result so far.';
  if (upperLimit) return undefined;
  if (verdict.status === 'undetermined') return 'UNDETERMINED: the data do not settle u(r). Do not quote these values.';
  if (verdict.status === 'inconsistent') {
    return 'INCONSISTENT: this u(r) does not describe the data, so its error bars do not hold.';
  }
  return undefined;
}

/** What the fit found: its parameters or, unless `brief`, values of u; and any well. Or that there is no interaction. */
export function answerRows(result: FitResult, { truth, brief }: { truth?: Truth; brief?: boolean } = {}): Row[] {
  const { data, potential, well, upperLimit } = result;
  const caveat = caveatOf(result);
  if (upperLimit) {
    const limit = `|u| < ${numberText(upperLimit.energy, 2)} kT beyond ${lengthText(upperLimit.distance, data)}`;
    return labelled('Verdict', [
      `no interaction detected: ${limit}, at 95% confidence`,
      'u(r) is otherwise undetermined',
      caveat,
    ]);
  }
  const range = rangeText(potential.r[0], potential.r[potential.r.length - 1], data);
  const parameters = parameterRows(result, truth);
  return [
    ...labelled('Model', [`${modelName(result.model)}, measured from ${range}`, caveat]),
    ...(parameters.length > 0 || brief ? parameters : curveRows(result, truth)),
    ...labelled('Well', [
      well && `${estimateText(well.depth)} kT deep, at r = ${lengthEstimateText(well.distance, data)}`,
    ]),
  ];
}

function parameterRows({ parameters, uncorrected, data, settings }: FitResult, truth?: Truth): Row[] {
  const rows = Object.entries(parameters).map(([name, estimate]): Row => {
    const before = uncorrected?.parameters[name];
    const exact = truth?.parameters?.[name];
    const parts = [
      parameterText(name, estimate, data),
      estimate.error >= Math.abs(estimate.value) / 2 && 'poorly determined',
      before && `before the noise correction ${parameterText(name, before, data, estimate.value)}`,
      exact !== undefined &&
        `truth ${parameterText(name, { value: exact, error: 0 }, data, estimate.value)}, ` +
          `${(Math.abs(estimate.value - exact) / estimate.error).toFixed(1)} error bars away`,
    ];
    return [parameterName(name, data, settings.referenceDistance), parts.filter(Boolean).join('; ')];
  });
  return parameters.referenceEnergy && !parameters.charge ? [...rows, ['Z', 'needs --diameter']] : rows;
}

function curveRows({ potential: { r, u, error }, uncorrected, data }: FitResult, truth?: Truth): Row[] {
  return quotedDistances(r).map((distance): Row => {
    const at = (column: number[]): number => interpolate(r, column, distance);
    const parts = [
      `${estimateText({ value: at(u), error: at(error) })} kT`,
      uncorrected && `before the noise correction ${numberText(at(uncorrected.u))}`,
      truth && `truth ${numberText(truth.energy(distance))}`,
    ];
    return [energyLabel(distance, data), parts.filter(Boolean).join('; ')];
  });
}
