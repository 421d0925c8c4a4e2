/** The terms that were fitted beside u(r), as a result gives them. */
import { type Energy, sizeOf, type Term } from '../../../models/term.js';
import { isField } from '../../../models/terms/field.js';
import { absorbedCovariance, absorbedEnergy } from '../../../search/absorb.js';
import type { Rows } from '../../../search/algebra.js';
import type { WhitenedLoss } from '../../../search/loss.js';
import { kindOf } from '../../measure/field/ladder.js';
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
  { table, redundancy }: WhitenedLoss,
  fitted?: Fitted,
): { background?: Energy; results: Pick<PotentialResult, 'field' | 'angular' | 'threeBody'> } {
  const { absorbed, frozen } = table;
  if (!absorbed) return { results: {} };
  const background = absorbedEnergy(
    absorbed,
    fitted?.coefficients.map((value, k) => value - frozen[k]),
  );
  const exact = frozen.map(() => frozen.map(() => 0));
  const covariance = absorbedCovariance(table, absorbed, fitted?.covariance() ?? exact, redundancy);
  const { terms } = background;
  const partOf = (own: Term[]): Coefficients => {
    const first = sizeOf(terms.slice(0, terms.indexOf(own[0])));
    const cut = <T>(all: T[]): T[] => all.slice(first, first + sizeOf(own));
    return { values: cut(background.coefficients), covariance: cut(covariance).map(cut) };
  };
  const fields = terms.filter(isField);
  const angular = terms.find((term) => term.kind === 'angular');
  const triplet = terms.find((term) => term.kind === 'triplet');
  return {
    background,
    results: {
      ...(fields.length > 0 && {
        field: { ...fieldResult(kindOf(field), fields, partOf(fields), sample.frames), shift: fieldShift ?? 0 },
      }),
      ...(angular && { angular: angularResult(angular, partOf([angular])) }),
      ...(triplet && { threeBody: threeBodyResult(triplet, partOf([triplet]), sample.survey.contact) }),
    },
  };
}
