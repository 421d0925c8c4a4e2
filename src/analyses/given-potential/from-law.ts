/** A given potential from a model or a formula, and the values of its parameters. */

import { parseFormula } from '../../../models/formula/parse.js';
import { functionOf } from '../../../models/formula/tree.js';
import { joined } from '../../../models/joined.js';
import { SPHERE_DIAMETER, type Values } from '../../../models/law.js';
import { type Bounded, boundedPotential, reachOf } from '../../../models/law-potential.js';
import { isLawName, LAWS } from '../../../models/list.js';
import { reportedValues } from '../../../search/law-family.js';
import { InputError, type Warning } from '../../base/errors.js';
import { warningsFrom } from '../../base/merge-warnings.js';
import { rounded } from '../../base/numbers.js';
import { lengthText, type Units } from '../../base/units.js';
import { checkNames, type LawSum, lawOf, partsOf } from '../laws/names.js';
import { checkSigns, withOwnOptions } from '../laws/values.js';
import type { Circumstances, GivenPotential } from './given.js';
import { mediumOf } from './medium.js';

interface LawOptions {
  formula?: string;
  parameters?: Values;
  screeningLength?: number;
  charge?: number;
  diameter?: number;
  bjerrumLength?: number;
}

/** Over a barrier of this many kT, about one encounter in a thousand million gets through. */
const SAFE_BARRIER = 20;

/** A tail ends at this many mean spacings, in 2D and in 3D: about a hundred neighbours, as in a fit. */
const SPACINGS: Record<number, number> = { 2: 6, 3: 3 };

export function fromLaw(model: LawSum, options: LawOptions & Circumstances, units: Units): GivenPotential {
  const { formula, sample, longest = Infinity } = options;
  const law = lawOf(model, { formula });
  const values = valuesOf(model, options);
  const { bjerrumLength, warnings } = mediumOf(model, law, options.bjerrumLength, units);
  const energy = law.energy(values, { bjerrumLength, referenceDistance: Number.NaN });
  const contact = law.contact && values.diameter;
  const affordable = sample ? SPACINGS[sample.dimension] * sample.density ** (-1 / sample.dimension) : Infinity;
  const { cutoff = reachOf(energy, Math.min(longest, affordable), contact) } = options;
  if (
    cutoff < 1.05 * (contact ?? 0) ||
    !Number.isFinite(energy(cutoff) + energy(0.9 * cutoff + 0.1 * (contact ?? 0)))
  ) {
    throw new InputError(
      `The ${model} potential has no finite value near ${lengthText(cutoff, units)}, where it is to end. Check its parameters and their unit.`,
    );
  }
  const bounded = boundedPotential(energy, cutoff, SAFE_BARRIER, law.contact === 'hard' ? contact : undefined);
  const reported = Object.entries(reportedValues(law, values, sample));
  return {
    potential: bounded.potential,
    model,
    formula,
    parameters: Object.fromEntries(reported.map(([name, value]) => [name, { value, error: 0 }])),
    range: [0, cutoff],
    energyAtCutoff: energy(cutoff),
    wall: bounded.wall,
    measured: false,
    warnings: [...warnings, ...(options.dynamics ? dynamicsWarnings(bounded, energy(cutoff), units) : [])],
  };
}

/** The value of every parameter, from --parameters and from the options that some have to themselves. */
export function valuesOf(model: LawSum, options: LawOptions): Values {
  const { formula, parameters = {}, screeningLength, charge, diameter } = options;
  const law = lawOf(model, { formula });
  const names = Object.keys(law.parameters);
  checkNames('--parameters', parameters, names);
  if (!partsOf(model).includes('screened-coulomb') && (screeningLength ?? charge) !== undefined) {
    throw new InputError(
      `--screening-length and --charge are not part of the ${model} model. Leave them out, or give --model screened-coulomb+${model}.`,
    );
  }
  // Where `diameter` is only the law's own length, --diameter may differ from it, and still sets the diffusion.
  const shared = law.parameters.diameter === SPHERE_DIAMETER || parameters.diameter === undefined;
  const values = withOwnOptions('--parameters', parameters, { screeningLength, charge, ...(shared && { diameter }) });
  const missing = names.filter((name) => values[name] === undefined);
  if (missing.length > 0) {
    throw new InputError(
      `The ${model} potential needs a value for ${missing.join(' and ')}. Give --parameters ${missing.map((name) => `${name}=...`).join(',')}.`,
    );
  }
  checkSigns('--parameters', values, law);
  return values;
}

/** A result's parameters, with those that depend on the density, such as Γ, worked out for another sample. */
export function inSample(
  model: string,
  parameters: GivenPotential['parameters'],
  sample: NonNullable<Circumstances['sample']>,
): GivenPotential['parameters'] {
  const values = Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
  const laws = partsOf(model).filter(isLawName);
  const { derived = {} } = joined(laws.map((name) => [name, LAWS[name]]));
  const renewed = Object.entries(derived).flatMap(([name, { value }]) => {
    const [before, now] = [parameters[name], value(values, sample)];
    return before ? [[name, { value: now, error: Math.abs((before.error * now) / before.value) || 0 }]] : [];
  });
  return { ...parameters, ...Object.fromEntries(renewed) };
}

/** Particles pass through each other where the closest pairs repel by less than this many kT. */
const PENETRABLE = 4;

/** A fitted formula down to r = 0, if particles pass through each other. A wall at the closest pair would be tiny, and far too stiff. */
export function penetrable(
  formula: string,
  parameters: GivenPotential['parameters'],
  { r, u }: { r: number[]; u: number[] },
): GivenPotential['potential'] | undefined {
  const values = Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
  const energy = functionOf(parseFormula(formula), values);
  if (!(u[0] < PENETRABLE && Math.abs(energy(r[0] / 100) - energy(r[0])) < 1)) return undefined;
  const { potential, pitfall } = boundedPotential(energy, r[r.length - 1], SAFE_BARRIER);
  return pitfall ? undefined : potential;
}

/** A tail of more than this many kT where it is cut off could show in a fit. */
const NOTICEABLE = 1e-3;

/** What Brownian dynamics makes of a potential that it cannot follow as it stands. */
function dynamicsWarnings({ potential, wall = 0, pitfall }: Bounded, energyAtCutoff: number, units: Units): Warning[] {
  const at = (r: number): string => `r = ${lengthText(r, units)}`;
  if (pitfall && pitfall.barrier < SAFE_BARRIER) {
    throw new InputError(
      `Brownian dynamics cannot represent this potential: it diverges or has no value near ${at(pitfall.distance)}, behind a barrier of only ` +
        `${rounded(pitfall.barrier, 2)} kT, so pairs would fall in and stick. Add a repulsion of ${SAFE_BARRIER} kT or more, such as +power-law.`,
    );
  }
  return warningsFrom({
    'divergence-walled':
      pitfall &&
      `The potential diverges or has no value near ${at(pitfall.distance)}, behind a barrier of ${rounded(pitfall.barrier, 3)} kT. A wall at ${at(wall)} takes its place, so no pair ever sticks.`,
    'hard-core-softened': !pitfall && wall > 0 && softenedText(`the hard core at ${at(wall)}`),
    'tail-cut':
      Math.abs(energyAtCutoff) > NOTICEABLE &&
      `The potential is still ${rounded(energyAtCutoff, 2)} kT at ${at(potential.cutoff)}, where it is switched off. --truncation moves that.`,
  });
}

export function softenedText(what: string): string {
  return `Brownian dynamics needs a finite force, so a steep ramp replaces ${what}. Pairs enter it by a few per cent of r.`;
}
