/** What a fit says of the charge: its warnings, and in a mixture each type's size and charge. */

import type { ParametricFamily } from '../../../models/model.js';
import { chargeOfType } from '../../../search/law-ties.js';
import { gradients } from '../../../search/least-squares.js';
import { byForm } from '../../../search/solve.js';
import { errorsOf, totalOf } from '../../../search/uncertainty.js';
import type { Warning } from '../../base/errors.js';
import { mergeWarnings } from '../../base/merge-warnings.js';
import { chargeWarnings, doubtsAboutCharge, doubtsAboutOrder } from '../../diagnose/charge.js';
import type { TypePair } from '../../frames/labels.js';
import { typeShares } from '../../frames/labels.js';
import type { Sample } from '../../measure/sample.js';
import { isMixture } from '../../measure/sample.js';
import type { FitSettings } from '../fit/options.js';
import { contactOf, typeDiameters } from '../fit/type-sizes.js';
import { bjerrumLengthIn } from '../given-potential/medium.js';
import { partsOf } from '../laws/names.js';
import type { PairFigures, TypeFigures } from '../terms/pairs.js';
import type { Answer, Estimation } from './estimation.js';

type Charges = Pick<Estimation, 'types' | 'warnings'>;

/** `ofMedium` are the warnings about the Bjerrum length, which matter only where there is a charge. */
export function chargesOf(
  sample: Sample,
  answer: Answer,
  { parameters, potential }: PairFigures,
  settings: FitSettings,
  ofMedium: Warning[],
): Charges {
  const { diameter, bjerrumLength } = settings;
  const ofTypes = isMixture(sample) ? typeFigures(sample, answer, settings) : { warnings: [] };
  if (!parameters.charge || !diameter) return ofTypes;
  const own = chargeWarnings(doubtsAboutCharge(diameter, bjerrumLength, potential.r[0], sample.frames));
  return { ...ofTypes, warnings: mergeWarnings(ofTypes.warnings, ofMedium, own) };
}

function typeFigures({ frames, pairs }: Sample, { solution, steps }: Answer, settings: FitSettings): Charges {
  const shares = typeShares(frames);
  const { forms } = solution.problem;
  const diameters = forms[0].family.kind === 'parametric' && typeDiameters(frames, shares, settings);
  if (!diameters) return { types: [], warnings: [] };
  if (!partsOf(settings.model).includes('screened-coulomb') || settings.fix?.charge !== undefined)
    return { types: diameters.map((diameter) => ({ diameter })), warnings: [] };

  const families = forms.map(({ family }) => family as ParametricFamily);
  const fitted = pairs.map(({ types }) => types as TypePair);
  const types = diameters.map((diameter, type): TypeFigures => {
    const charge = chargeOfType(families, fitted, type, diameter);
    if (!charge) return { diameter };
    const at = (theta: readonly number[]): number[] => [charge(byForm(forms, theta))];
    const [[value], [error]] = [at(solution.theta), errorsOf(gradients(at, solution.theta), totalOf(steps))];
    return { diameter, charge: { value, error } };
  });
  const { bjerrumLength } = settings;
  const closest = forms.map(({ basis }) => basis.knots[0]);
  const alike = fitted.flatMap(([a, b], n) =>
    a === b ? { name: frames.typeNames?.[a] ?? '', diameter: diameters[a], closest: closest[n] } : [],
  );
  const doubts = [
    doubtsAboutOrder(alike, frames),
    ...fitted.map((pair, n) =>
      doubtsAboutCharge(contactOf(diameters, pair), bjerrumLength, closest[n], frames, '--diameters'),
    ),
  ];
  const unknown = frames.typeNames?.filter((_, type) => shares[type] > 0 && !types[type].charge) ?? [];
  const message = `The pairs that were fitted do not fix the charge of ${unknown.map((name) => `"${name}"`).join(', ')}. Record more frames, or a sample with more of each type.`;
  const warnings: Warning[] = [
    ...bjerrumLengthIn(frames, bjerrumLength).warnings,
    ...chargeWarnings(doubts.find((each) => each.length > 0) ?? []),
    ...(unknown.length > 0 ? [{ code: 'charge-undetermined', message } as const] : []),
  ];
  return { types, warnings };
}
