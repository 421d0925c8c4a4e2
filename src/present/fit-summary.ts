import { isLawName, LAWS } from '../../models/list.js';
import { interpolate } from '../../models/table-interpolation.js';
import { FIT_OPTIONS } from '../analyses/fit/fit.js';
import { partsOf } from '../analyses/laws/names.js';
import type { CurveResult, FitResult } from '../analyses/result.js';
import { flagOf } from '../base/options.js';
import { lengthText } from '../base/units.js';
import { isMonolayer } from '../diagnose/lost-particles.js';
import { budgetRows } from './budget-rows.js';
import { chargeRows } from './charge-rows.js';
import { estimateText, numberText, unitText } from './numbers.js';
import { pairRows, typeText } from './pair-rows.js';
import { quotedDistances } from './quoted-distances.js';
import {
  aspectRows,
  dataRows,
  edgeRows,
  energyLabel,
  exclusionRows,
  isLength,
  meaningOf,
  modelName,
  parameterName,
  parameterText,
  rangeText,
  settingRows,
  temperatureRows,
  verdictRows,
} from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { sampleRows, samplesDiffer } from './sample-rows.js';
import { termRows } from './term-rows.js';
import { testRows, wellRows } from './test-rows.js';

/** The potential that simulated data were made with. */
export interface Truth {
  parameters?: Record<string, number>;
  energy(r: number): number;
  /** The distances over which to draw it before there is a fit. */
  range: [number, number];
}

const NO_VALUES = 'NOT A MONOLAYER: the positions give no potential, so no value is quoted.';

const NO_BLEND =
  'INCONSISTENT: the samples differ, so no joint value is quoted. Each is given alone; --separate fits them as a series.';

const UNCORRECTED =
  'Uncorrected values keep the range and weights of this fit, so a run without the correction differs from them.';

/** The summary of a fit, without its warnings. */
export function describeFit(result: FitResult, { truth, width }: { truth?: Truth; width?: number } = {}): string {
  const { upperLimit, temperatures, verdict } = result;
  const judged = labelled('', [
    result.settings.loss === 'paper' && "It judges the model by its best fit, not by the paper's values.",
    nextStep(result),
  ]);
  const tests =
    upperLimit && isMonolayer(result)
      ? testRows(result)
      : [...temperatureRows(temperatures), ...testRows(result), ...verdictRows(verdict), ...judged];
  return layOut(
    [
      [...dataRows(result.data), ...exclusionRows(result), ...settingRows(result), ...unusedRows(result)],
      [...answerRows(result, { truth }), ...aspectRows(result), ...(truth ? [] : budgetRows(result))],
      sampleRows(result),
      tests,
    ],
    width,
  );
}

/** What to try where a model's shape may be all that is wrong. The warnings advise on every other failure. */
export function nextStep({ model, verdict, upperLimit }: CurveResult): string | undefined {
  const misfit = verdict.status === 'inconsistent' && verdict.failures?.length;
  if (!misfit || upperLimit || model === 'spline') return undefined;
  return 'Next, fit with --model spline, which assumes no shape. If that is consistent, this model was at fault.';
}

/** Why the numbers must not be taken at face value, if there is a reason. */
function caveatOf(result: CurveResult): string | undefined {
  const { finished, verdict, upperLimit } = result;
  if (!finished) return 'UNFINISHED: the search was stopped, and this is only its best result so far.';
  if (upperLimit)
    return verdict.status === 'inconsistent' ? 'INCONSISTENT: a test failed, so this limit may not hold.' : undefined;
  if (verdict.status === 'undetermined')
    return 'UNDETERMINED: the data do not determine u(r). Do not quote these values.';
  if (verdict.status === 'inconsistent') {
    return 'INCONSISTENT: this u(r) does not describe the data, so its error bars are not valid.';
  }
  const [left] = (result.samples ?? [result]).flatMap(faultsLeft);
  return left && `UNCORRECTED: the error bars leave out the bias from ${left.replace('-', ' ')}. See its warning.`;
}

/** The faults of the camera that were seen and not corrected. Older results have no `corrections`, but only --noise. */
function faultsLeft({ warnings, settings, corrections = [] }: CurveResult): string[] {
  const corrected = [...corrections.map(({ name }) => name), settings.noise !== undefined && 'localisation-noise'];
  return warnings
    .map(({ code }) => code)
    .filter((code) => ['localisation-noise', 'motion-blur', 'axial-blur'].includes(code) && !corrected.includes(code));
}

/** What the fit found: its parameters or values of u, and any well. Or that there is no interaction. */
export function answerRows(result: CurveResult, { truth }: { truth?: Truth } = {}): Row[] {
  const { data, potential, pairs, upperLimit } = result;
  if (!isMonolayer(result)) return labelled('Model', [formOf(result), NO_VALUES]);
  if (samplesDiffer(result)) return labelled('Model', [formOf(result), NO_BLEND]);
  const caveat = caveatOf(result);
  if (upperLimit) {
    const limit = `|u| < ${numberText(upperLimit.energy, 2)} kT beyond ${lengthText(upperLimit.distance, data)}`;
    const lines = [`no interaction detected: ${limit}, at 95% confidence`, 'u(r) is otherwise undetermined', caveat];
    return [...edgeRows(result), ...termRows(result), ...labelled('Verdict', lines)];
  }
  const range = rangeText(potential.r[0], potential.r[potential.r.length - 1], data);
  return [
    ...labelled('Model', [`${formOf(result)}, ${pairs ? 'for each pair of types' : `measured from ${range}`}`, caveat]),
    ...(pairs ? mixtureRows(result) : valueRows(result, truth)),
    ...labelled('', [result.uncorrected && UNCORRECTED]),
    ...termRows(result),
  ];
}

/** Of the five of a lone curve, so that a mixture's summary fits a screen. */
const VALUES_OF_A_PAIR = 3;

/** Screened Coulomb's κ⁻¹ and charges belong to the sample and the types, and are not repeated for each pair. */
function mixtureRows(result: CurveResult): Row[] {
  const { model, types = [], data, settings } = result;
  const coulomb = partsOf(model).includes('screened-coulomb');
  const shared = coulomb ? ['screeningLength', ...(types.some(({ charge }) => charge) ? ['charge'] : [])] : [];
  const only = (own: CurveResult, kept: (name: string) => boolean): CurveResult => ({
    ...own,
    parameters: Object.fromEntries(Object.entries(own.parameters).filter(([name]) => kept(name))),
  });
  const charges = types.flatMap(({ name, charge, diameter }) => {
    if (!charge) return [];
    const vague = charge.error >= charge.value / 2 ? '; poorly determined' : '';
    const basis = chargeRows({ charge }, { ...settings, diameter }, diameter ?? 0, data).map(([, text]) => text);
    return `“${typeText(name)}” ${estimateText(charge)}, ${basis.join('; ')}${vague}`;
  });
  return pairRows(
    result,
    (own) =>
      valueRows(
        only(own, (name) => !shared.includes(name)),
        undefined,
        VALUES_OF_A_PAIR,
      ),
    coulomb ? [...parameterRows(only(result, (name) => name === 'screeningLength')), ...labelled('Z', charges)] : [],
  );
}

/** One curve's parameters, or else its first values, with its edges and any well. */
function valueRows(result: CurveResult, truth?: Truth, values?: number): Row[] {
  const parameters = parameterRows(result, truth);
  const figures = parameters.length > 0 ? parameters : curveRows(result, truth).slice(0, values);
  return [...edgeRows(result), ...figures, ...wellRows(result)];
}

/** The model, and the choices that shape it. */
function formOf({ model, settings: { degree, repulsive, loss, formula } }: CurveResult): string {
  return [
    model === 'polynomial' && typeof degree === 'number' ? `polynomial of degree ${degree}` : modelName(model, formula),
    repulsive && 'with no attraction allowed',
    loss === 'paper' && "by the paper's estimator",
  ]
    .filter(Boolean)
    .join(', ');
}

/** Options that were given, but belong to another model. */
export function unusedRows({ model, settings }: CurveResult): Row[] {
  const owners = {
    'screened-coulomb': ['diameter', 'diameters', 'bjerrumLength', 'screeningLength', 'charge'],
    polynomial: ['degree'],
    spline: ['smoothing'],
  } as const;
  const parts = partsOf(model);
  const touching = parts.some((part) => isLawName(part) && LAWS[part].contact);
  const texts = Object.entries(owners).map(([owner, names]) => {
    const given = names.filter(
      (name) =>
        settings[name] !== undefined &&
        settings[name] !== FIT_OPTIONS[name].default &&
        !(name.startsWith('diameter') && touching),
    );
    const use = owner === 'screened-coulomb' ? 'for the screening length κ⁻¹ and the charge Z, fit with' : 'only for';
    return !parts.includes(owner) && given.length > 0 && `${given.map(flagOf).join(', ')}: ${use} --model ${owner}`;
  });
  return labelled('Not used', texts);
}

function parameterRows(result: CurveResult, truth?: Truth): Row[] {
  const { parameters, uncorrected, settings, model } = result;
  const data = { ...result.data, model };
  const rows = Object.entries(parameters).map(([name, estimate]): Row => {
    const before = uncorrected?.parameters[name];
    const exact = truth?.parameters?.[name];
    const parts = [
      parameterText(name, estimate, data) +
        (isLength(name, data) && data.lengthUnit === 'file' ? ' file units' : '') +
        // Beside the truth, the line has no room for it.
        (exact === undefined ? meaningOf(name, data) : ''),
      estimate.error === 0 ? 'not fitted' : estimate.error >= Math.abs(estimate.value) / 2 && 'poorly determined',
      before && estimate.error > 0 && `uncorrected ${parameterText(name, before, data, estimate.value)}`,
      exact !== undefined &&
        `truth ${parameterText(name, { value: exact, error: 0 }, data, estimate.value)}, ` +
          `${(Math.abs(estimate.value - exact) / estimate.error).toFixed(1)} error bars away`,
    ];
    return [parameterName(name, data, settings.referenceDistance), parts.filter(Boolean).join('; ')];
  });
  const parts = partsOf(model);
  const ofFormula = parts.includes('formula');
  const given = { ...settings, diameter: settings.diameter ?? parameters.diameter?.value };
  const charged = !ofFormula || parts.includes('screened-coulomb');
  const afterCharge = 1 + Object.keys(parameters).findIndex((name) => name === 'charge' || name === 'referenceEnergy');
  return [
    ...rows.toSpliced(afterCharge, 0, ...(charged ? chargeRows(parameters, given, result.potential.r[0], data) : [])),
    ...labelled('', [ofFormula && `The formula has u in kT and r in ${unitText(data) || 'file units'}.`]),
  ];
}

function curveRows({ potential: { r, u, error }, uncorrected, data }: CurveResult, truth?: Truth): Row[] {
  return quotedDistances(r).map((distance): Row => {
    const at = (column: number[]): number => interpolate(r, column, distance);
    const parts = [
      `${estimateText({ value: at(u), error: at(error) })} kT`,
      uncorrected && `uncorrected ${numberText(Number(at(uncorrected.u).toFixed(3)))}`,
      truth && `truth ${numberText(truth.energy(distance))}`,
    ];
    return [energyLabel(distance, data), parts.filter(Boolean).join('; ')];
  });
}
