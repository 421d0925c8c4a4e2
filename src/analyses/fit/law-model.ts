/** A sum of laws as a model to fit, with the user's starts, bounds and fixed values. */
import { type Law, SPHERE_DIAMETER, type Values } from '../../../models/law.js';
import type { ParametricFamily, Sketch } from '../../../models/model.js';
import type { Constraints } from '../../../search/law-axes.js';
import { lawFamily } from '../../../search/law-family.js';
import { InputError } from '../../base/errors.js';
import { lengthText, type Units } from '../../base/units.js';
import { mediumOf } from '../given-potential/medium.js';
import { checkNames, type LawSum, lawOf, partsOf } from '../laws/names.js';
import { checkSigns, withOwnOptions } from '../laws/values.js';
import type { ChosenModel, ModelSettings } from './model-settings.js';

/** The search for a start grows as their cube, and a spline serves better. */
const MOST_PARAMETERS = 10;

const NO_HARD_CORE =
  'No hard core was seen, so the diameter is only where pairs begin, and the rest depends on it. Give --diameter.';

export function lawToFit(
  name: LawSum,
  { formula, diameters, diameter = Object.values(diameters ?? {})[0], fix = {} }: ModelSettings,
): Law {
  const held = Object.keys(fix);
  const law = lawOf(name, { formula, held });
  const sized = diameter !== undefined || (held.includes('diameter') && law.parameters.diameter === SPHERE_DIAMETER);
  return sized ? law : lawOf(name, { formula, held, sizeless: true });
}

export function lawModel(name: LawSum, settings: ModelSettings, units: Units): ChosenModel {
  const law = lawToFit(name, settings);
  const constraints = constraintsOf(name, law, settings);
  const free = Object.keys(law.parameters).filter(
    (each) => !Object.hasOwn(constraints.fixed, each) && !(each === 'diameter' && law.contact === 'hard'),
  );
  if (free.length === 0) {
    throw new InputError(`The ${name} model has no parameter left to fit. To test it as it is, use "pairfit check".`);
  }
  if (free.length > MOST_PARAMETERS) {
    throw new InputError(
      `The ${name} model has ${free.length} free parameters, and at most ${MOST_PARAMETERS} can be fitted. Hold some with --fix, or fit the spline, which assumes no shape.`,
    );
  }
  const { bjerrumLength, warnings } = mediumOf(name, law, settings.bjerrumLength, units);
  const family = (sketch: Sketch): ParametricFamily => {
    const { diameter } = constraints.fixed;
    if (law.contact && diameter !== undefined) checkClearance(law, diameter, sketch, units);
    if (law.contact !== 'hard') return lawFamily(law, constraints, sketch, bjerrumLength);
    if (diameter !== undefined)
      return {
        ...lawFamily(law, constraints, sketch, bjerrumLength),
        reservations: diameterDoubts(diameter, sketch, units),
      };
    // The shape of a well says next to nothing of where its wall is, so that comes from where pairs begin.
    const { value, error } = sketch.hardCore ?? { value: sketch.r[0], error: 0 };
    const sized = {
      ...constraints,
      fixed: { ...constraints.fixed, diameter: value },
      measured: { name: 'diameter', error },
    };
    return { ...lawFamily(law, sized, sketch, bjerrumLength), reservations: sketch.hardCore ? [] : [NO_HARD_CORE] };
  };
  return { model: { name, kind: 'parametric', family }, warnings, size: free.length };
}

function constraintsOf(name: LawSum, law: Law, settings: ModelSettings): Constraints {
  const names = Object.keys(law.parameters);
  for (const option of ['start', 'bounds', 'fix'] as const) checkNames(`--${option}`, settings[option], names);
  const spheres = law.parameters.diameter === SPHERE_DIAMETER;
  const fixed = withOwnOptions('--fix', settings.fix ?? {}, spheres ? { diameter: settings.diameter } : {});
  const { screeningLength, charge } = partsOf(name).includes('screened-coulomb') ? settings : ({} as Values);
  const start = withOwnOptions('--start', settings.start ?? {}, { screeningLength, charge });
  checkSigns('--fix', fixed, law);
  checkSigns('--start', start, law);
  const said = [...Object.keys(settings.start ?? {}), ...Object.keys(settings.bounds ?? {})];
  const idle = said.find((each) => Object.hasOwn(fixed, each) || (each === 'diameter' && law.contact === 'hard'));
  if (idle) throw new InputError(`${idle} is not searched for here, so it takes no --start or --bounds.`);
  const bounds = Object.entries(settings.bounds ?? {}).map(([each, { min = -Infinity, max = Infinity }]) => {
    if (start[each] < min || start[each] > max) throw new InputError(`--start: ${each} must lie within its --bounds.`);
    checkSigns('--bounds', { [each]: max }, law);
    return [each, [law.parameters[each].limits[0] > 0 ? Math.max(min, 0) : min, max]];
  });
  return { start, fixed, bounds: Object.fromEntries(bounds) };
}

/** Localisation noise lets hard spheres seem to overlap by up to this share of their diameter. */
const BLUR = 0.1;

function checkClearance({ contact }: Law, diameter: number, { r: [closest], hardCore }: Sketch, units: Units): void {
  if (contact === 'divergent' ? closest > diameter : (hardCore?.value ?? closest) > (1 - BLUR) * diameter) return;
  throw new InputError(
    `Pairs come as close as ${lengthText(closest, units)}, but spheres of this --diameter touch at ${lengthText(diameter, units)}` +
      `${contact === 'divergent' ? ', where the van der Waals energy is infinite' : ''}. Check the diameter and its unit, or raise --min-distance.`,
  );
}

/** The depth of a narrow well is taken at contact, so it is only as good as the diameter. */
function diameterDoubts(diameter: number, { r: [closest], hardCore }: Sketch, units: Units): string[] {
  if (!hardCore) return [];
  const { value, error } = hardCore;
  if (diameter > value - 4 * error && diameter < closest + 4 * error) return [];
  return [
    `The hard core is at ${lengthText(value, units)}, and not at the given diameter, on which the depth and the range depend. Leave out --diameter.`,
  ];
}
