/** Probes of a sample, each with what it leaves of a field. */
import { energyOf, type Term } from '../../../models/term.js';
import type { Request } from '../../../search/request.js';
import { type Probe, probe } from '../../../search/score-test.js';
import { positionCount } from '../../frames/frames.js';
import { type Measured, measureConditions, type Sample } from '../../measure/conditions.js';
import { correctedConditions } from '../../measure/corrected.js';
import { type Residual, residualOf } from '../../measure/field/residual.js';
import type { Runner } from '../../measure/runner.js';

export interface Look extends Probe<Measured> {
  residual(): Residual | undefined;
  /** How often it sees each encounter. */
  inefficiency: number;
}

/** Fits the pair terms of `from` and the `further` ones, each from its coefficients there if it has any. */
export type Looker = (from: Request, further: Term[], tolerance: number, omitted?: Term[]) => Promise<Look>;

/** The χ² by which a probe may fall short of its fit: for a test that passes, one that may fail, a rough figure, and for a field. */
export const TOLERANCE = { tests: 1000, failing: 30, shift: 200, field: 2 };

/** The positions in a probe. With so many, a term that goes unnoticed is about a fiftieth of kT. */
const PROBED = 100_000;

/** `effort` multiplies the positions and the moves. */
export function lookerOf(sample: Sample, run: Runner, { effort = 1, corrected = true } = {}): Looker {
  const share = Math.min(1, (effort * PROBED) / positionCount(sample.frames));
  const measure = (request: Request): Promise<Measured> =>
    (corrected ? correctedConditions : measureConditions)(sample, request, run);
  return async (from, further, tolerance, omitted = []) => {
    const terms = [...from.terms.filter(({ kind }) => kind === 'pair'), ...further] as Request['terms'];
    const start = { ...from, ...energyOf(terms, from), terms, probe: { share, effort } };
    const probed = await probe(measure, start, omitted, tolerance);
    const { hops } = probed.measured;
    let residual: Residual | undefined;
    return {
      ...probed,
      inefficiency: Math.max(1, share * sample.survey.inefficiency),
      residual() {
        residual ??= hops && residualOf(sample, hops);
        return residual;
      },
    };
  };
}

/** The terms of a request beside its pair terms. */
export function furtherOf({ terms }: Request): Term[] {
  return terms.filter(({ kind }) => kind !== 'pair');
}
