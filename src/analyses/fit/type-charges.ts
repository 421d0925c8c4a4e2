/** What a fit by type says of each type's size and charge. */
import type { ParametricFamily } from '../../../models/model.js';
import { chargeOfType } from '../../../search/law-ties.js';
import { gradients } from '../../../search/least-squares.js';
import { byForm } from '../../../search/solve.js';
import { errorsOf } from '../../../search/uncertainty.js';
import type { Warning } from '../../base/errors.js';
import { chargeWarnings, doubtsAboutCharge, doubtsAboutOrder } from '../../diagnose/charge.js';
import type { Frames } from '../../frames/frames.js';
import type { Mixture } from '../../measure/weights.js';
import { bjerrumLengthIn } from '../given-potential/medium.js';
import { partsOf } from '../laws/names.js';
import type { TypeFigures } from '../terms/pairs.js';
import type { Answer } from './estimate.js';
import type { FitSettings } from './options.js';
import { contactOf, typeDiameters } from './type-sizes.js';

/** `types` is by the index of the type. */
export function typeFigures(
  frames: Frames,
  { shares, pairs }: Mixture,
  { solution, covariance }: Answer,
  settings: FitSettings,
): { types: TypeFigures[]; warnings: Warning[] } {
  const { forms } = solution.problem;
  const diameters = forms[0].family.kind === 'parametric' && typeDiameters(frames, shares, settings);
  if (!diameters) return { types: [], warnings: [] };
  if (!partsOf(settings.model).includes('screened-coulomb') || settings.fix?.charge !== undefined)
    return { types: diameters.map((diameter) => ({ diameter })), warnings: [] };

  const families = forms.map(({ family }) => family as ParametricFamily);
  const fitted = pairs.map(({ types }) => types);
  const types = diameters.map((diameter, type): TypeFigures => {
    const charge = chargeOfType(families, fitted, type, diameter);
    if (!charge) return { diameter };
    const at = (theta: readonly number[]): number[] => [charge(byForm(forms, theta))];
    const [[value], [error]] = [at(solution.theta), errorsOf(gradients(at, solution.theta), covariance)];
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
  const warnings = [
    ...bjerrumLengthIn(frames, bjerrumLength).warnings,
    ...chargeWarnings(doubts.find((each) => each.length > 0) ?? []),
    ...(unknown.length > 0 ? [{ code: 'charge-undetermined', message }] : []),
  ];
  return { types, warnings };
}
