import { mean, sampleStandardDeviation } from 'simple-statistics';
import { isLawName, LAWS } from '../../../models/list.js';
import type { Estimate } from '../../base/progress.js';
import { partsOf } from '../laws/names.js';
import type { CurveAccuracy, ModelAccuracy, ParameterAccuracy, ReplicaFit, Truth } from './result.js';

/** Half the width of a 95% interval, in error bars. */
const INTERVAL = 1.96;
/** With a smaller share of usable fits, the scatter of those few says little about more frames. */
const USABLE_SHARE = 0.8;

interface Goal {
  frames: number;
  precision: number;
  bounds: Record<string, Estimate>;
}

/** How one model's fits compare with the truth. Those that were refused or undetermined offer no number to judge. */
export function accuracyOf(fits: ReplicaFit[], truth: Truth, goal: Goal): ModelAccuracy {
  const { frames, precision, bounds } = goal;
  const pairs = truth.pairs?.map((own, n) => {
    const { parameters, potential, verdicts } = accuracyOf(
      fits.map((fit) => fit.pairs?.[n] ?? fit),
      own,
      goal,
    );
    return { types: own.types, parameters, potential, verdicts };
  });
  const usable = fits.filter(({ verdict }) => verdict === 'consistent' || verdict === 'inconsistent');
  const parameters: ModelAccuracy['parameters'] = {};
  for (const [name, value] of Object.entries(truth.parameters)) {
    const estimates = estimatesOf(usable, name, truth);
    if (estimates.length >= 2) parameters[name] = parameterAccuracy(estimates, value, bounds[name] ?? null);
  }
  const rate = (of: (fit: ReplicaFit) => boolean): Estimate => shareOf(fits.map(of));
  const verdictRate = (status: string): Estimate => rate(({ verdict }) => verdict === status);
  const codes = [...new Set(fits.flatMap(({ warnings }) => warnings))].sort();
  const refusal = fits.find((fit) => fit.refusal)?.refusal;
  const { scatter, replicas = 0 } = parameters.screeningLength ?? {};
  // The variance falls as 1/frames.
  const needed = scatter && replicas >= USABLE_SHARE * fits.length && frames * (scatter.value / precision) ** 2;
  return {
    model: fits[0].model,
    parameters,
    potential: curveAccuracy(usable, truth.potential.u),
    verdicts: {
      consistent: verdictRate('consistent'),
      inconsistent: verdictRate('inconsistent'),
      undetermined: verdictRate('undetermined'),
      refused: verdictRate('refused'),
    },
    warnings: Object.fromEntries(codes.map((code) => [code, rate(({ warnings }) => warnings.includes(code))])),
    ...(refusal && { refusal }),
    ...(pairs && { pairs }),
    framesNeeded: needed
      ? { precision, frames: { value: Math.ceil(needed), error: (2 * needed * scatter.error) / scatter.value } }
      : null,
  };
}

/**
 * The estimates of one of the truth's parameters. One that was held is no estimate, and another model's parameter of the
 * same name is another thing, as the depths of Lennard-Jones and of depletion are.
 */
export function estimatesOf(fits: readonly ReplicaFit[], name: string, { model = '' }: Truth): Estimate[] {
  const owners = (of: string): string[] =>
    partsOf(of).filter(
      (part) => isLawName(part) && Object.hasOwn({ ...LAWS[part].parameters, ...LAWS[part].derived }, name),
    );
  // A model of the user's own, or a formula, means by a name what the truth does.
  const alike = (fitted: string): boolean =>
    [model, fitted].some((each) => owners(each).length === 0) ||
    owners(fitted).some((part) => owners(model).includes(part));
  return fits.flatMap((fit) => (alike(fit.model) && fit.parameters[name]?.error > 0 ? fit.parameters[name] : []));
}

function parameterAccuracy(estimates: Estimate[], truth: number, bound: Estimate | null): ParameterAccuracy {
  const deviations = estimates.map(({ value }) => value / truth - 1);
  const scatter = sampleStandardDeviation(deviations);
  return {
    truth,
    replicas: estimates.length,
    bias: averageOf(deviations),
    scatter: { value: scatter, error: scatter / Math.sqrt(2 * (estimates.length - 1)) },
    errorBar: averageOf(estimates.map(({ error }) => error / Math.abs(truth))),
    coverage: shareOf(estimates.map(({ value, error }) => Math.abs(value - truth) <= INTERVAL * error)),
    bound,
  };
}

function curveAccuracy(fits: ReplicaFit[], truth: number[]): CurveAccuracy | null {
  const pointAt = ({ u, error }: ReplicaFit, i: number): Estimate[] =>
    typeof u[i] === 'number' ? [{ value: u[i] - truth[i], error: error[i] ?? 0 }] : [];
  const curves = fits.map((fit) => truth.flatMap((_, i) => pointAt(fit, i))).filter((points) => points.length > 0);
  if (curves.length < 2) return null;
  const columns = truth.map((_, i) => fits.flatMap((fit) => pointAt(fit, i)));
  const alongR = (statistic: (values: number[]) => number, of: keyof Estimate): (number | null)[] =>
    columns.map((points) => (points.length < 2 ? null : statistic(points.map((point) => point[of]))));
  return {
    rmsError: averageOf(curves.map((points) => Math.sqrt(mean(points.map(({ value }) => value ** 2))))),
    coverage: averageOf(
      curves.map((points) => mean(points.map(({ value, error }) => +(Math.abs(value) <= INTERVAL * error)))),
    ),
    bias: alongR(mean, 'value'),
    scatter: alongR(sampleStandardDeviation, 'value'),
    errorBar: alongR(mean, 'error'),
  };
}

function averageOf(values: number[]): Estimate {
  return { value: mean(values), error: sampleStandardDeviation(values) / Math.sqrt(values.length) };
}

/** The binomial error is taken at (k + 1)/(n + 2), so that none or all of a few replicas is not called exact. */
function shareOf(outcomes: boolean[]): Estimate {
  const count = outcomes.filter(Boolean).length;
  const chance = (count + 1) / (outcomes.length + 2);
  return { value: count / outcomes.length, error: Math.sqrt((chance * (1 - chance)) / outcomes.length) };
}
