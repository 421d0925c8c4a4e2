/** What the third stage hands on: a potential, fitted or given, and the conditions that it is to be judged by. */

import type { Potential } from '../../../models/potential.js';
import type { Rows } from '../../../search/algebra.js';
import type { ConditionTable } from '../../../search/conditions.js';
import { valuesOf } from '../../../search/conditions.js';
import type { Hypothesis } from '../../../search/hotelling.js';
import type { WhitenedLoss } from '../../../search/loss.js';
import type { Solution } from '../../../search/solve.js';
import type { CovarianceStep } from '../../../search/uncertainty.js';
import { covarianceSteps } from '../../../search/uncertainty.js';
import type { Correction } from '../../base/correction.js';
import type { Warning } from '../../base/errors.js';
import type { Loss } from '../../base/progress.js';
import type { Request } from '../../measure/request.js';
import type { Sample } from '../../measure/sample.js';
import type { TemperatureRequest } from '../../measure/temperatures.js';
import type { Decision } from '../decision.js';
import type { Plan } from '../plan/plan.js';
import type { PairFigures, TypeFigures } from '../terms/pairs.js';

export interface Estimation {
  plan: Plan;
  /** The last pass over each sample, and the loss on their sum. */
  requests: Request[];
  tables: ConditionTable[];
  loss: WhitenedLoss;
  hypothesis: Hypothesis;
  /** The coefficients of the pair terms, and their covariance if they were fitted. */
  coefficients: number[];
  covariance?: Rows;
  /** Where it was fitted. */
  answer?: Answer;
  pairs: PairEstimate[];
  /** In a mixture, by the index of the type. */
  types?: TypeFigures[];
  /** Whether u(r) was free to take any shape, so that conditions which fail are no fault of a model. */
  nonparametric?: boolean;
  /** With the paper's loss, the weights of its temperatures. */
  paperWeights?: Pick<TemperatureRequest, 'weighting' | 'tapers'>;
  /** Where nothing stands out from the noise: how large u could be, in figures and as a sentence. */
  upperLimit?: { energy: number; distance: number; statement: string };
  finished: boolean;
  convergence: Loss[];
  decisions: Decision[];
  /** The record of a correction of the model, and the warnings about the data that it accounts for. */
  corrections?: Correction[];
  explained?: Warning['code'][];
  /** About the model and its settings. */
  warnings: Warning[];
}

export interface PairEstimate {
  potential: Potential;
  figures: PairFigures;
  /** What must be known to read the figures. */
  settings?: object;
  /** Reasons why they say too little, even if they pass their tests. */
  reservations: string[];
  /** Whether the interaction goes on beyond the cutoff. */
  truncated?: boolean;
}

/** A solution, and the covariance of its θ as it was built up. */
export interface Answer {
  solution: Solution;
  steps: CovarianceStep[];
}

export function answerOf(solution: Solution): Answer {
  return { solution, steps: covarianceSteps(solution) };
}

/** The same for coefficients that are held, and not fitted. */
export function heldAt(
  loss: WhitenedLoss,
  coefficients: number[],
): Pick<Estimation, 'loss' | 'hypothesis' | 'coefficients'> {
  return { loss, coefficients, hypothesis: { ...loss, values: valuesOf(loss.table, coefficients) } };
}

/** The pair force where particles meet, or where u(r) begins. */
export function contactForce({ survey }: Sample, { potential, figures }: PairEstimate): number {
  return potential.force(Math.max(survey.contact, figures.potential.r[0]));
}
