/** What the second stage hands on, and what its rules work with. */

import type { Potential } from '../../../models/potential.js';
import type { Energy } from '../../../models/term.js';
import type { ConditionTable } from '../../../search/conditions.js';
import type { Solution } from '../../../search/solve.js';
import type { Finding } from '../../../search/tests.js';
import type { Band } from '../../../search/uncertainty.js';
import type { Estimate, Loss } from '../../base/progress.js';
import type { OmittedTests } from '../../budget/omitted.js';
import type { Stretch } from '../../measure/aspect.js';
import type { Residual } from '../../measure/field/residual.js';
import type { Request } from '../../measure/request.js';
import type { Context } from '../context.js';
import type { Positions } from '../correct/correct-positions.js';
import type { Decision } from '../decision.js';
import type { SampleOptions } from '../sample/options.js';
import type { NullFit } from './null-fit.js';

/** All that is chosen with no model assumed. Several models can share one plan. */
export interface Plan {
  options: PlanOptions;
  /** The samples that are to share one u(r). */
  samples: PlannedSample[];
  pilot: Pilot;
  /** The loss at each step of the pilots. */
  convergence: Loss[];
  decisions: Decision[];
}

export interface PlanOptions extends SampleOptions {
  /** Whether the pilot's steps count as the search's, as they do for a model that is nearly the pilot. */
  showSteps?: boolean;
  loss?: string;
  /** The standard deviations that were given with the options. */
  uncertainties?: object;
}

export interface PlannedSample extends Positions {
  /** The share of its data that a pilot takes. */
  pilotShare: number;
  /** The terms that are fitted beside u(r), and the margin that they need. */
  nuisance: Energy;
  leastMargin: number;
  /** How far fitting the field moved u(r), in kT. */
  fieldShift?: number;
  aspect?: Stretch;
  /** In a stack: the variance that z has beyond that of x and y. */
  axial?: { variance: Estimate; corrected?: boolean };
  /** The tests that depend on no model, and what the tracks show if theirs fails. */
  tests: Finding[];
  motion?: string;
  /** What the tests of the omitted terms rest on. */
  omitted?: OmittedTests;
}

/** A solution, and the pass over each sample that it rests on. */
export interface Fit {
  requests: Request[];
  tables: ConditionTable[];
  solution: Solution;
  /** The passes that would improve on it, and the χ² that they might change. */
  next: Request[];
  error: number;
}

/** A spline, usually on a subset of the data. */
export interface Pilot extends Fit {
  /** One for each pair term. */
  pairs: Sketched[];
  /** Whether any u stands out from the noise. */
  detected: boolean;
}

/** What a spline shows of one u(r). */
export interface Sketched {
  potential: Potential;
  sketch: Band;
  /** ln of the likelihood ratio of a smooth u(r) to none, averaged over the likely smoothings. */
  evidence: number;
  /** An energy that all the data could not tell from none. */
  faint: number;
  /** The last distance at which u can be seen. */
  visible: number;
  /** The cutoff that a curve of no assumed shape needs, and why. */
  range: number;
  reason: Pick<Decision, 'rule' | 'statistic' | 'threshold'>;
  /** Another pass is worth its time if `range` is more than this many times the cutoff that it had. */
  slack: number;
}

/** A plan while its rules are applied. */
export interface Draft extends Plan {
  /** Since the last pilot: the null hypothesis, and the field as it is being selected. */
  selection?: FieldSelection;
  /** Whether the null hypothesis has ever been fitted. */
  fieldSought?: boolean;
  /** The steps that the aspect has taken, and whether it suits the nuisance terms. */
  aspectSteps?: number;
  aspectSettled?: boolean;
}

/** Isotropy is no condition of a sample whose aspect or axial blur was fitted to it. */
export function testsIsotropy({ samples }: Plan): boolean {
  return !samples.some(({ aspect, axial }) => aspect || axial?.corrected);
}

export interface FieldSelection {
  /** The first fit, with the conditions of the omitted terms, and the fit with the field that is selected so far. */
  first: NullFit;
  fit: NullFit & { residual?: Residual };
  state: 'new' | 'growing' | 'complete';
}

export interface Rule {
  /** How often it may be applied. The others end by themselves: at a limit of their own, or by firing once after another rule. */
  most?: number;
  fires(draft: Draft): boolean;
  apply(draft: Draft, context: Context): Promise<Draft>;
}
