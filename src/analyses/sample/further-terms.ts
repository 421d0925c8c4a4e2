/** The terms that were fitted beside u(r), as a result gives them. */
import { type Energy, sizeOf, type Term } from '../../../models/term.js';
import { isField } from '../../../models/terms/field.js';
import type { Rows } from '../../../search/algebra.js';
import type { WhitenedLoss } from '../../../search/loss.js';
import { profiledCovariance, profiledEnergy } from '../../../search/nuisance.js';
import { kindOf } from '../../measure/field/selection.js';
import type { PotentialResult } from '../result.js';
import { angularResult } from '../terms/angular.js';
import type { Coefficients } from '../terms/coefficients.js';
import { fieldResult } from '../terms/field.js';
import { threeBodyResult } from '../terms/three-body.js';
import type { Explored } from './explore.js';

export interface Fitted {
  coefficients: number[];
  covariance(): Rows;
}

export function furtherTermsOf(
  { sample, field, fieldShift }: Explored,
  { table, designEffect }: WhitenedLoss,
  fitted?: Fitted,
): { nuisance?: Energy; results: Pick<PotentialResult, 'field' | 'angular' | 'threeBody'> } {
  const { profiled, linearisedAt } = table;
  if (!profiled) return { results: {} };
  const nuisance = profiledEnergy(
    profiled,
    fitted?.coefficients.map((value, k) => value - linearisedAt[k]),
  );
  const exact = linearisedAt.map(() => linearisedAt.map(() => 0));
  const covariance = profiledCovariance(table, profiled, fitted?.covariance() ?? exact, designEffect);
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
    nuisance,
    results: {
      ...(fields.length > 0 && {
        field: { ...fieldResult(kindOf(field), fields, partOf(fields), sample.frames), shift: fieldShift ?? 0 },
      }),
      ...(angular && { angular: angularResult(angular, partOf([angular])) }),
      ...(triplet && { threeBody: threeBodyResult(triplet, partOf([triplet]), sample.survey.contact) }),
    },
  };
}
