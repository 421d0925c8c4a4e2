/** Fits of the null hypothesis: u(r) of any shape, by the moves alone, on a budget. Omitted terms are tested against it. */

import type { Term } from '../../../models/term.js';
import { energyOf } from '../../../models/term.js';
import { dot } from '../../../search/algebra.js';
import type { ConditionTable, Profiled } from '../../../search/conditions.js';
import { newton } from '../../../search/newton.js';
import { profiledEnergy, profileOut } from '../../../search/nuisance.js';
import type { Score } from '../../../search/score-test.js';
import { scoreTest } from '../../../search/score-test.js';
import { positionCount } from '../../frames/frames.js';
import { correctedConditions } from '../../measure/corrected.js';
import type { Hops } from '../../measure/kernels/conditions.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { Request } from '../../measure/request.js';
import type { Runner } from '../../measure/runner.js';
import type { Sample } from '../../measure/sample.js';

export interface NullFit {
  /** The fitted terms, with the coefficients that meet their conditions. */
  next: Request;
  /** The Newton decrement: the χ² by which the last pass fell short of that. */
  error: number;
  /** That pass with those terms profiled out, which leaves the `omitted` ones. */
  rest: ConditionTable;
  omitted: Term[];
  /** How often it sees each encounter. */
  inefficiency: number;
  hops?: Hops;
}

export interface NullOptions {
  tolerance: number;
  omitted?: Term[];
  /** It multiplies the positions and the moves. */
  effort?: number;
  /** Noise only adds to what the tests see, so it need be corrected for only once they see something. */
  corrected?: boolean;
}

/** Fits the pair terms of `from` and the `further` ones, each from its coefficients there if it has any. */
export function fitNull(
  sample: Sample,
  from: Request,
  further: Term[],
  { tolerance, omitted = [], effort = 1, corrected = false }: NullOptions,
  run: Runner,
): Promise<NullFit> {
  const share = Math.min(1, (effort * PLAN.nullFit.positions) / positionCount(sample.frames));
  const terms = [...from.terms.filter(({ kind }) => kind === 'pair'), ...further] as Request['terms'];
  const all: Request['terms'] = [...terms, ...omitted];
  const step = async (at: Request): Promise<NullFit> => {
    const measured = await correctedConditions(sample, { ...at, ...energyOf(all, at), terms: all }, run);
    const rest = profileOut(measured, all, 0, terms.length);
    const profiled = rest.profiled as Profiled;
    return {
      next: { ...at, coefficients: profiledEnergy(profiled).coefficients },
      error: dot(profiled.totals, profiled.factor.solve(profiled.totals)),
      rest,
      omitted,
      inefficiency: Math.max(1, share * sample.survey.inefficiency),
      hops: measured.hops,
    };
  };
  const start: Request = {
    ...from,
    ...energyOf(terms, from),
    terms,
    pass: { kind: 'score', share, effort, corrected },
  };
  return newton(start, step, { tolerance, passes: PLAN.nullFit.passes });
}

/** The score test of each omitted term. */
export function scoresOf({ rest, omitted, inefficiency }: NullFit): (Score | undefined)[] {
  return omitted.map((_, term) => scoreTest(rest, term, inefficiency));
}

/** The terms of a request beside its pair terms. */
export function furtherOf({ terms }: Request): Term[] {
  return terms.filter(({ kind }) => kind !== 'pair');
}
