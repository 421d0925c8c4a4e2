/** The temperatures, the sum rule and the pressure, in full. */
import type { Estimate } from '../../base/progress.js';
import type { Breakdown } from '../../measure/breakdown.js';
import { PART } from '../../measure/kernels/breakdown.js';
import {
  anisotropyOf,
  cellSums,
  type ErrorOfSum,
  excessPressure,
  frameMeanRatio,
  hyperRatio,
  type Ratio,
  ratioOf,
  summariseTemperatures,
  type TemperatureSums,
} from '../../measure/temperatures.js';
import type { CheckResult, CheckSumRule, Components, Series } from './result.js';

/** The pressure has blocks of its own. */
export type Errors = Record<'shared' | 'pressure', ErrorOfSum>;

export function estimateOf({ value, influence }: Ratio, errorOf: ErrorOfSum): Estimate {
  return { value: value + 0, error: errorOf(influence) };
}

export function seriesOf(ratios: Ratio[], errorOf: ErrorOfSum): Series {
  return { value: ratios.map(({ value }) => value + 0), error: ratios.map(({ influence }) => errorOf(influence)) };
}

/** Σ factor × ratio. Ratios from the same data are correlated, which their influences carry. */
export function combined(ratios: Ratio[], factors: number[]): Ratio {
  return {
    value: ratios.reduce((sum, { value }, k) => sum + factors[k] * value, 0),
    influence: ratios[0].influence.map((_, cell) =>
      ratios.reduce((sum, { influence }, k) => sum + factors[k] * influence[cell], 0),
    ),
  };
}

/** The ratio of two entries of `PART`. */
export function partRatio({ windows: [whole] }: Breakdown, top: number, bottom: number): Ratio {
  return ratioOf(cellSums(whole, [top]), cellSums(whole, [bottom]));
}

export function summariseSums(
  sums: TemperatureSums,
  breakdown: Breakdown,
  { shared: errorOf, pressure: pressureError }: Errors,
): Pick<CheckResult, 'temperatures' | 'sumRule' | 'pressure'> {
  const { temperatures, sumRule, pressure } = summariseTemperatures(sums, errorOf);
  const along = (ratio: (axis: number) => Ratio, error = errorOf): Components =>
    componentsOf(
      breakdown.axes.map((_, axis) => ratio(axis)),
      error,
    );
  const components = {
    conF: along((axis) => hyperRatio(sums, sums.orders.length - 1, [axis])),
    con1: along((axis) => frameMeanRatio(breakdown.axes[axis], 'con1')),
    con2: along((axis) => frameMeanRatio(breakdown.axes[axis], 'con2')),
    hyper: temperatures.hyper.map(({ order }, index) => ({
      order,
      ...along((axis) => hyperRatio(sums, index, [axis])),
    })),
  };
  const clausius = estimateOf(partRatio(breakdown, PART.clausiusWork, PART.clausiusDivergence), errorOf);
  const pressures = along((axis) => {
    const { value, influence } = excessPressure(sums, [axis]);
    return { value: 1 + value, influence };
  }, pressureError);
  return {
    temperatures: { ...temperatures, clausius, components },
    sumRule: { ...sumRule, ...resolveSumRule(breakdown, errorOf) },
    pressure: { ...pressure, error: pressureError(excessPressure(sums).influence), components: pressures },
  };
}

function componentsOf([x, y, z]: Ratio[], errorOf: ErrorOfSum): Components {
  return {
    x: estimateOf(x, errorOf),
    y: estimateOf(y, errorOf),
    ...(z && { z: estimateOf(z, errorOf) }),
    anisotropy: estimateOf(anisotropyOf(x, y), errorOf),
  };
}

function resolveSumRule(
  breakdown: Breakdown,
  errorOf: ErrorOfSum,
): Pick<CheckSumRule, 'errors' | 'normalisedResidual' | 'integrand'> {
  const { nodes } = breakdown;
  const step = nodes[1] - nodes[0];
  const [pair, threeBody] = [PART.pairTerm, PART.threeBodyTerm].map((first) =>
    nodes.map((_, node) => partRatio(breakdown, first + node, PART.stiffness)),
  );
  const total = pair.map((ratio, node) => combined([ratio, threeBody[node]], [1, 1]));
  const perLength = (ratios: Ratio[]): Series =>
    seriesOf(
      ratios.map((ratio) => combined([ratio], [1 / step])),
      errorOf,
    );
  const integral = (ratios: Ratio[], scale = 1): Estimate =>
    estimateOf(
      combined(
        ratios,
        nodes.map(() => scale),
      ),
      errorOf,
    );
  const absolute = pair.reduce((sum, { value }) => sum + Math.abs(value), 0) || Infinity;
  return {
    errors: { pairRatio: integral(pair).error, threeBody: integral(threeBody).error },
    normalisedResidual: integral(pair, 1 / absolute),
    integrand: { r: nodes, pair: perLength(pair), threeBody: perLength(threeBody), total: perLength(total) },
  };
}
