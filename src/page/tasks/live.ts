import type { DataSummary } from '../../analyses/result.js';
import type { HyperTemperature, IterationEvent, Loss } from '../../base/progress.js';
import { potentialFigures, temperatureFigure } from '../../present/report/figures.js';
import { convergenceFigure } from '../../present/report/fit-report.js';
import { drawPlot } from '../../present/report/plot.js';

/** What the events of a fit have told so far. */
export interface SearchSoFar {
  data: DataSummary;
  potential?: IterationEvent['potential'];
  convergence: Loss[];
  hyper: HyperTemperature[];
}

/** The report's figures of u(r), the loss and the temperatures, as SVG; undefined for one with nothing to show yet. */
export async function drawLive({ data, potential, convergence, hyper }: SearchSoFar): Promise<(string | undefined)[]> {
  const curve = potential && { ...potential, error: [], force: [] };
  const figures = [
    curve && potentialFigures([{ data, model: '', potential: curve }])[0],
    convergenceFigure({ convergence }),
    temperatureFigure({ hyper }),
  ];
  // The legend of the loss is as wide as its plot.
  const widths = [280, 420, 280];
  return Promise.all(
    figures.map((figure, i) => figure && drawPlot({ ...figure, size: [widths[i], 210] }, `live-${i}`)),
  );
}
