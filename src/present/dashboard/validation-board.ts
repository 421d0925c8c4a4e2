import type { ReplicaFit, Truth, ValidationEvent, ValidationResult } from '../../analyses/validate/result.js';
import { estimatesOf } from '../../analyses/validate/statistics.js';
import type { Estimate } from '../../base/progress.js';
import { numberText } from '../numbers.js';
import { modelName, parameterName } from '../result-rows.js';
import { type Band, type Board, type Line, type Panel, type Size, toned, waiting } from './board.js';
import { drawChart, type Trace } from './chart.js';
import { type NamedCurve, potentialPanels } from './potential-panels.js';

/** Half the width of a 95% interval, in standard deviations. */
const Z_95 = 1.96;
/** The latest replicas whose u(r) is drawn. */
const CURVES = 20;

/** The dashboard of `validate`: the replicas as they accumulate, against the truth. */
export class ValidationBoard implements Board<ValidationEvent, ValidationResult> {
  title = 'pairfit validate';
  #truth: Truth | undefined;
  /** For each model, its fit to each replica so far. */
  #models: ReplicaFit[][] = [];
  #finished = false;

  accept(event: ValidationEvent): void {
    if (event.type !== 'replica') return;
    this.title = `pairfit validate: ${event.done} of ${event.total} replicas`;
    this.#truth = event.truth;
    this.#models = event.fits.map((fit, i) => [...(this.#models[i] ?? []), fit]);
  }

  finish(): void {
    this.#finished = true;
  }

  bands({ columns, rows }: Size): Band[] {
    const truth = this.#truth;
    if (!truth) return [{ panels: [{ title: 'Replicas', draw: () => waiting('waiting for the first replica') }] }];
    const curves = this.#models[this.#models.length - 1]
      .filter(({ u }) => u.length > 0)
      .slice(-CURVES)
      .map(({ model, u }): NamedCurve => ({ name: modelName(model), r: truth.potential.r, u, tone: 'cyan' }));
    const [potential, tail] = potentialPanels(curves, truth.potential, truth);
    const scatters = Object.keys(truth.parameters).flatMap((name) => {
      const estimates = this.#models.map((fits) => estimatesOf(fits, name, truth)).find(({ length }) => length > 0);
      return estimates ? [replicaPanel(parameterName(name, truth), estimates, truth.parameters[name])] : [];
    });
    const lines = this.#models.flatMap((fits) => tallyLines(fits, truth));
    const tally: Band[] = this.#finished
      ? []
      : [{ height: 1 + lines.length, panels: [{ title: 'So far', draw: () => lines }] }];
    if (columns < 60) return [{ panels: [potential] }, ...tally];
    if (rows < 36 || scatters.length === 0)
      return [{ panels: [potential, scatters[0] ?? tail].filter(Boolean) }, ...tally];
    return [{ panels: [potential, tail].filter(Boolean) }, { panels: scatters }, ...tally];
  }
}

const covers = ({ value, error }: Estimate, exact: number): boolean => Math.abs(value - exact) <= Z_95 * error;

/** Each replica's error in a parameter, and whether its 95% interval holds the truth. */
function replicaPanel(symbol: string, estimates: readonly Estimate[], exact: number): Panel {
  const x = estimates.map((_, i) => i + 1);
  const errors = estimates.map(({ value }) => 100 * (value / exact - 1));
  const reach = 1.1 * Math.max(...errors.map(Math.abs), 0.01);
  const only = (covered: boolean) => errors.map((error, i) => (covers(estimates[i], exact) === covered ? error : null));
  const traces: Trace[] = [
    { x, y: only(true), glyph: '•', tone: 'green' },
    { x, y: only(false), glyph: '×', tone: 'red' },
  ];
  return {
    title: `Error in ${symbol} (%)`,
    legend: [toned('green', ' • covered'), toned('red', ' × missed')],
    draw: (width, height) =>
      drawChart(
        { xRange: [0, x.length + 1], yRange: [-reach, reach], xTitle: 'replica', counts: true, level: 0, traces },
        width,
        height,
      ),
  };
}

/** One model's verdicts, and the bias and coverage of what it measures. */
function tallyLines(fits: readonly ReplicaFit[], truth: Truth): Line[] {
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const percent = (share: number): string => `${numberText(100 * share, 2)}%`;
  const verdicts = [...new Set(fits.map(({ verdict }) => verdict))].sort().map((status) => {
    return `${fits.filter(({ verdict }) => verdict === status).length} ${status}`;
  });
  const parameters = Object.entries(truth.parameters).flatMap(([name, exact]): Line[] => {
    const estimates = estimatesOf(fits, name, truth);
    if (estimates.length === 0) return [];
    const bias = mean(estimates.map(({ value }) => value / exact - 1));
    const errorBar = mean(estimates.map(({ error }) => error / Math.abs(exact)));
    const covered = estimates.filter((estimate) => covers(estimate, exact)).length;
    const text = `bias ${percent(bias)}, error bar ${percent(errorBar)}, 95% interval covers in ${covered} of ${estimates.length}`;
    return [[`  ${parameterName(name, truth).padEnd(6)} ${text}`]];
  });
  const inside = fits.flatMap(({ u, error }) =>
    u.flatMap((value, i) =>
      value === null ? [] : Number(covers({ value, error: error[i] ?? 0 }, truth.potential.u[i])),
    ),
  );
  const band = inside.length > 0 ? [[`  u(r)   95% band covers ${percent(mean(inside))} of the truth`]] : [];
  return [[toned('bold', modelName(fits[0].model)), `: ${verdicts.join(', ')}`], ...parameters, ...band];
}
