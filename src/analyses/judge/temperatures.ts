import type { Blocks } from '../../../search/blocks.js';
import { errorOfSum } from '../../../search/blocks.js';
import { blocked } from '../../../search/loss.js';
import { correctedTemperatures } from '../../measure/corrected.js';
import { withRunner } from '../../measure/runner.js';
import type { ErrorOfSum, TemperatureRequest, TemperatureSums } from '../../measure/temperatures.js';
import { glimpseTemperatures, temperatureRequest } from '../../measure/weighted-temperatures.js';
import type { Context } from '../context.js';
import { unlessStopped } from '../context.js';
import type { Estimation } from '../estimate/estimation.js';
import { nuisanceOf } from './further-terms.js';

export interface MeasuredTemperatures {
  request: TemperatureRequest;
  sums: TemperatureSums;
  errorOf: ErrorOfSum;
  /** The blocks of the first sample, and its sums before any correction. */
  blocks: Blocks;
  plain?: TemperatureSums;
  /** False if the run was stopped, and the sums are of a subset with no correction. */
  finished: boolean;
}

/** The temperatures of the first sample, for the potential and the terms that were fitted beside it. */
export async function temperaturesOf(estimation: Estimation, context: Context): Promise<MeasuredTemperatures> {
  const {
    plan: {
      samples: [{ sample }],
    },
    requests,
    tables,
    pairs,
    covariance,
  } = estimation;
  const potentials = pairs.map(({ potential }) => potential);
  const request = {
    ...temperatureRequest(sample, requests[0], potentials, nuisanceOf(estimation)),
    ...estimation.paperWeights,
  };
  const { blocks } = blocked(tables[0]);
  // Only a fit has something to show once it is stopped.
  const stoppable = covariance ? context : {};
  const whole =
    estimation.finished && (await unlessStopped(correctedTemperatures(sample, request, context.run), stoppable));
  if (whole) return { ...whole, request, blocks, errorOf: (terms) => errorOfSum(terms, blocks), finished: true };
  const brief = await withRunner(sample.frames, { threads: 1 }, (run) => glimpseTemperatures(sample, request, run));
  return { ...brief, request, blocks, finished: false };
}
