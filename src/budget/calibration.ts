/** The numbers that the user supplies: the pixel size, the diameter and the Bjerrum length. */

import { type PairForm, type Projected, pairForm, type Rescaling, seenCurve } from '../../models/model.js';
import { seenThrough, type Variation } from './variation.js';

type Change = Pick<Variation, 'forms' | 'curve' | 'values'>;

/** The form for spheres and lengths that are larger by these factors, and seen `through` this projection. */
export function rescaled(form: PairForm, factors: Rescaling, through: Projected | undefined = form.through): PairForm {
  const { family, basis } = form;
  return pairForm((family.kind === 'parametric' && family.rescaled?.(factors)) || family, basis, through);
}

/**
 * Every distance in the data is `length` times as long. What was given in physical units stays, so a model is fitted
 * again. A curve of no assumed shape is only stretched.
 */
export function largerPixels(forms: PairForm[], factors: Rescaling): Change {
  const stretch = (by: number) => (energy: (r: number) => number) => (r: number) => energy(by * r);
  if (forms[0].domain)
    return { forms: forms.map((form) => seenThrough(rescaled(form, factors), stretch(factors.length))) };
  return {
    curve(energy, n) {
      const { through, basis } = forms[n];
      return seenCurve(energy, { projection: stretch(1 / factors.length), inner: through?.inner ?? basis.knots[0] })
        .energy;
    },
  };
}

/** The data fix only Z²λ_B. */
export function longerBjerrumLength(factor: number): Change {
  return { values: (values) => ({ ...values, charge: values.charge / Math.sqrt(factor) }) };
}
