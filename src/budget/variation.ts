import { type PairForm, type Projection, pairForm } from '../../models/model.js';
import type { Vector } from '../../search/algebra.js';

type Energy = (r: number) => number;

/** One source of systematic error, and what it would change in a fit. */
export interface Variation {
  /** Such as `pixel-size`, or the name of a test. */
  source: string;
  /**
   * `given`: an uncertainty that the user stated. `measured`: one that the data show. `included`: one that the error bars
   * hold already. `typical`: none is known, so a usual size stands in. `tested`: a choice of the fit, made the other way.
   */
  kind: 'given' | 'measured' | 'included' | 'typical' | 'tested';
  /** In a few words. */
  change: string;
  /** Forms that take the place of the fit's, with the same θ, and what is added to its residuals. */
  forms?: PairForm[];
  offset?: Vector;
  /** What is then done to the u(r) of pair term `n`, and to the parameters. */
  curve?(energy: Energy, n: number): Energy;
  values?(parameters: Record<string, number>): Record<string, number>;
  /** In place of all that: the most that u could move, in kT. */
  bound?: number;
}

/** The form, with one more projection after its own. */
export function seenThrough({ family, basis, through }: PairForm, outer: Projection): PairForm {
  const { projection, inner = basis.knots[0] } = through ?? {};
  return pairForm(family, basis, { projection: (energy) => outer(projection?.(energy) ?? energy), inner });
}
