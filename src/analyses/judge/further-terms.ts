/** The terms that were fitted beside u(r), as a result gives them. */

import { type Energy, sizeOf, type Term } from '../../../models/term.js';
import { isField } from '../../../models/terms/field.js';
import { profiledCovariance, profiledEnergy } from '../../../search/nuisance.js';
import { fieldIn, kindOf } from '../../measure/field/selection.js';
import type { Estimation } from '../estimate/estimation.js';
import type { PotentialResult } from '../result.js';
import { angularResult } from '../terms/angular.js';
import type { Coefficients } from '../terms/coefficients.js';
import { fieldResult } from '../terms/field.js';
import { threeBodyResult } from '../terms/three-body.js';

/** Those of the first sample, at the estimate of u(r). */
export function nuisanceOf({ tables: [{ profiled, linearisedAt }], coefficients }: Estimation): Energy | undefined {
  return (
    profiled &&
    profiledEnergy(
      profiled,
      coefficients.map((value, k) => value - linearisedAt[k]),
    )
  );
}

export function furtherTermsOf(estimation: Estimation): Pick<PotentialResult, 'field' | 'angular' | 'threeBody'> {
  const {
    plan: {
      samples: [{ sample, fieldShift }],
    },
    tables: [table],
    loss,
    coefficients,
  } = estimation;
  const nuisance = nuisanceOf(estimation);
  if (!table.profiled || !nuisance) return {};
  const exact = coefficients.map(() => coefficients.map(() => 0));
  const covariance = profiledCovariance(table, table.profiled, estimation.covariance ?? exact, loss.designEffect);
  const { terms } = nuisance;
  const partOf = (own: Term[]): Coefficients => {
    const first = sizeOf(terms.slice(0, terms.indexOf(own[0])));
    const cut = <T>(all: T[]): T[] => all.slice(first, first + sizeOf(own));
    return { values: cut(nuisance.coefficients), covariance: cut(covariance).map(cut) };
  };
  const fields = terms.filter(isField);
  const angular = terms.find((term) => term.kind === 'angular');
  const triplet = terms.find((term) => term.kind === 'triplet');
  return {
    ...(fields.length > 0 && {
      field: { ...fieldResult(kindOf(fieldIn(fields)), fields, partOf(fields), sample.frames), shift: fieldShift ?? 0 },
    }),
    ...(angular && { angular: angularResult(angular, partOf([angular])) }),
    ...(triplet && { threeBody: threeBodyResult(triplet, partOf([triplet]), sample.survey.contact) }),
  };
}
