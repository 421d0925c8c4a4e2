import { evenly } from '../../../models/potential.js';
import { interpolate } from '../../../models/table-interpolation.js';
import type { DataSummary, FitResult } from '../../analyses/result.js';
import type { HyperTemperature, Loss, ProgressEvent } from '../../base/progress.js';
import type { Units } from '../../base/units.js';
import { isMonolayer } from '../../diagnose/lost-particles.js';
import type { Truth } from '../fit-summary.js';
import { countText, estimateText, numberText } from '../numbers.js';
import { quotedDistances } from '../quoted-distances.js';
import { hasTemperatures, modelName, parameterName, parameterText } from '../result-rows.js';
import { samplesDiffer } from '../sample-rows.js';
import { hasFailed, type ShownTest, testsOf } from '../test-rows.js';
import { type Band, type Board, type Line, type Panel, type Size, toned, waiting } from './board.js';
import { isotropyPanel, lossPanel, temperaturePanel } from './fit-panels.js';
import { curvesOfPairs, pairLines } from './pair-lines.js';
import { type NamedCurve, potentialPanels } from './potential-panels.js';
import { sampleCurves, sampleLines } from './sample-lines.js';
import { termPanels } from './term-panels.js';
import { TESTS_WIDTHS, testsPanel } from './tests-panel.js';
import { WarningsView } from './warnings-view.js';

/** The frames are ready, and the fit is about to begin. */
interface DataEvent {
  type: 'data';
  data: DataSummary;
}

export type FitEvent = ProgressEvent | DataEvent;

const CURVE_TONES = ['cyan', 'magenta', 'green', 'red', 'bold', 'dim'] as const;
const VERDICT_TONES = { consistent: 'green', inconsistent: 'red', undetermined: 'yellow' } as const;

/** The columns of a chart and its gap. */
const CHART_COLUMNS = { least: 30, ample: 40 };

/** The dashboard of one fit, or of several models fitted in turn. */
export class FitBoard implements Board<FitEvent, FitResult | { fits: FitResult[] }> {
  #units: Units = { lengthUnit: 'um' };
  #history: Loss[] = [];
  #iteration = 0;
  #curves: NamedCurve[] = [];
  #hyper: HyperTemperature[] = [];
  #parameters: Line[] = waiting('');
  /** None once the result is in. */
  #warnings: WarningsView | undefined = new WarningsView();
  #tests: ShownTest[] = [];
  /** The charts of what was fitted beside u(r). */
  #terms: Panel[] = [];
  /** What the title of u(r) must add. */
  #caveat = '';
  /** In a comparison, the model that the loss and the temperatures belong to. */
  #note = '';

  constructor(
    public title: string,
    readonly truth?: Truth,
  ) {}

  accept(event: FitEvent): void {
    if (event.type === 'data') {
      this.#units = event.data;
      this.title += `: ${countText(event.data.positions, 'position')} in ${countText(event.data.frames, 'frame')}`;
    } else if (event.type === 'temperatures') {
      this.#hyper = event.hyper;
    } else if (event.type === 'warning') {
      this.#warnings?.add(event.warning);
    } else if (event.type === 'iteration') {
      if (event.iteration <= this.#iteration) this.#history = [];
      this.#iteration = event.iteration;
      this.#history.push(event.loss);
      this.#curves = [{ name: 'fit', tone: 'cyan', ...event.potential }];
      const estimates = Object.entries(event.parameters).map(([name, value]) => [name, { value, error: 0 }]);
      this.#parameters = this.#parameterLines(Object.fromEntries(estimates), event.potential);
    }
  }

  turnPage(): void {
    this.#warnings?.turnPage();
  }

  finish(result: FitResult | { fits: FitResult[] }): void {
    const fits = 'fits' in result ? result.fits : [result];
    const last = fits[fits.length - 1];
    const status = ({ finished, verdict, upperLimit }: FitResult) =>
      finished
        ? toned(VERDICT_TONES[verdict.status], upperLimit ? 'no interaction' : verdict.status)
        : toned('yellow', 'unfinished');
    this.#units = last.data;
    this.#warnings = undefined;
    this.#history = last.upperLimit ? [] : last.convergence;
    this.#hyper = last.upperLimit || !hasTemperatures(last.temperatures) ? [] : last.temperatures.hyper;
    this.#curves = fits.map(({ model, potential }, i) => {
      return {
        name: fits.length > 1 ? modelName(model) : 'fit',
        tone: CURVE_TONES[i % CURVE_TONES.length],
        ...potential,
      };
    });
    if (fits.length === 1 && last.pairs) this.#curves = curvesOfPairs(last.pairs);
    this.#tests = last.finished ? testsOf(last) : [];
    this.#terms = termPanels(last);
    const doubted = fits.some(
      ({ verdict, well, pairs }) => hasFailed(verdict) && (well || pairs?.some((pair) => pair.well)),
    );
    const subject = fits.length > 1 && last.pairs ? ', first pair' : last.settings.radii ? ', mean radius' : '';
    this.#caveat = !isMonolayer(last) ? ': not a monolayer' : doubted ? ': well may be false' : subject;
    if (last.upperLimit) {
      const { energy, distance } = last.upperLimit;
      const r = [distance, last.settings.cutoff];
      this.#curves = [-energy, energy].map((limit) => ({ name: '95% limits', tone: 'cyan', r, u: [limit, limit] }));
    }
    this.#parameters =
      fits.length > 1
        ? fits.map((fit) => [`${modelName(fit.model)}: `, status(fit)])
        : [
            [status(last)],
            ...(last.upperLimit || !isMonolayer(last)
              ? []
              : last.pairs
                ? pairLines(last.pairs)
                : this.#parameterLines(last.parameters, last.potential, last)),
          ];
    // Samples that differ have no curve in common.
    if (last.series || samplesDiffer(last)) [this.#curves, this.#parameters] = [[], [[status(last)]]];
    this.#curves.unshift(...sampleCurves(last));
    this.#parameters.splice(1, 0, ...sampleLines(last));
    this.#note = fits.length > 1 ? ` (${modelName(last.model)})` : '';
  }

  bands({ columns, rows }: Size, keys = false): Band[] {
    const page = this.#warnings?.page({ columns, rows });
    if (page) return [page];
    const [whole, tail] = potentialPanels(this.#curves, this.#truthCurve(), this.#units);
    // A lone curve needs no key, and a caveat needs its room.
    const keyless = this.#caveat && this.#curves.length === 1 && !this.truth;
    const potential = { ...whole, title: whole.title + this.#caveat, ...(keyless && { legend: [] }) };
    const [loss, temperatures] = [
      lossPanel(this.#history),
      temperaturePanel(this.#hyper, this.#warnings ? undefined : 'undefined at a hard core or a jump'),
    ].map((panel): Panel => {
      return { ...panel, title: panel.title + this.#note };
    });
    const parameters: Panel = {
      title: this.#note ? 'Verdicts' : 'Parameters',
      weight: 1.3,
      draw: () => this.#parameters,
    };
    const numbers: Band = {
      height: 1 + Math.min(Math.max(this.#hyper.length + 1, this.#parameters.length, 5), Math.max(5, rows >> 2)),
      panels: [temperatures, ...(columns >= 70 ? [isotropyPanel(this.#hyper)] : []), parameters],
    };
    const warnings = this.#warnings ? [this.#warnings.band(columns, rows < 30 ? 2 : rows >> 2, keys)] : [];
    const finished = !this.#warnings;
    if (finished && this.#history.length === 0) return [this.#besideTests([potential, ...this.#terms], columns)];
    if (columns < 60) return [{ panels: [potential] }, ...(rows >= 24 ? [{ panels: [loss] }] : [])];
    const magnified = (least: number): Panel[] => (tail && columns >= least ? [tail] : []);
    // The key to several models needs the room of two charts.
    const others = this.#note && columns < 120 && rows < 36 ? [] : [...this.#terms, loss];
    const charts =
      rows >= 36
        ? [{ panels: [potential, ...magnified(100)] }, this.#besideTests(others, columns)]
        : [this.#besideTests([potential, ...(this.#terms.length > 0 ? [] : magnified(140)), ...others], columns)];
    return rows >= (finished ? 16 : 18) ? [...charts, numbers, ...warnings] : charts;
  }

  /** As many of the charts as there is room for, from the first, and then the tests. */
  #besideTests(charts: Panel[], columns: number): Band {
    const { narrow, medium, wide } = TESTS_WIDTHS;
    const roomy = [wide, medium].find((width) => columns - width >= charts.length * CHART_COLUMNS.ample);
    const width = this.#tests.length > 0 && columns >= 60 ? (roomy ?? narrow) : 0;
    const shown = charts.slice(0, Math.max(1, Math.floor((columns - width) / CHART_COLUMNS.least)));
    return { panels: width ? [...shown, { ...testsPanel(this.#tests, `Tests${this.#note}`), width }] : shown };
  }

  #truthCurve(): { r: number[]; u: number[] } | undefined {
    if (!this.truth) return undefined;
    const measured = this.#curves[0]?.r ?? this.truth.range;
    const r = evenly(measured[0], measured[measured.length - 1], 200);
    return { r, u: r.map(this.truth.energy) };
  }

  /** The parameters, or for a model with none to name, u at three distances. */
  #parameterLines(
    parameters: FitResult['parameters'],
    { r, u, error }: { r: number[]; u: number[]; error?: number[] },
    result?: FitResult,
  ): Line[] {
    const units = { ...this.#units, model: result?.model };
    const named = Object.entries(parameters).flatMap(([name, estimate]): Line[] => {
      const exact = this.truth?.parameters?.[name];
      const label = parameterName(name, units, result?.settings.referenceDistance);
      const truth = exact === undefined ? [] : [parameterText(name, { value: exact, error: 0 }, units, estimate.value)];
      return [
        [`${label.padEnd(3)} `, toned('bold', parameterText(name, estimate, units))],
        ...truth.map((text) => [toned('yellow', `    truth ${text}`)]),
      ];
    });
    if (named.length > 0) return named;
    return quotedDistances(r)
      .slice(0, 3)
      .map((distance) => {
        const value = interpolate(r, u, distance);
        const text = error ? estimateText({ value, error: interpolate(r, error, distance) }) : numberText(value);
        return [`u(${numberText(distance, 5)}) `, toned('bold', text)];
      });
  }
}
