/** The types and the field of a saved result, as Brownian dynamics takes them. What it cannot take is refused by name. */
import type { Potential } from '../../../models/potential.js';
import { dot } from '../../../search/algebra.js';
import { InputError } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import type { Window } from '../../frames/window/window.js';
import type { Field } from '../../simulate/field.js';
import { type Blend, pairsOfTypes } from '../../simulate/mixture.js';
import type { GivenPair } from '../given-potential/given.js';
import { furtherTermsIn } from '../given-potential/terms.js';
import type { PotentialResult } from '../result.js';
import type { FieldResult } from '../terms/field.js';
import { pairNamed, pairText, typeNamesOf } from '../terms/pairs.js';

/** A field, with its places measured from the middle of the window in which it was fitted. */
export interface Confinement {
  kind: FieldResult['kind'];
  field: Field;
  size: number[];
  /** Where both the window and the field repeat. */
  periodic: boolean[];
}

function refusal(what: string, { pairs }: PotentialResult): InputError {
  const alone = pairs ? 'fit again without it' : 'give its potential.csv as --potential, with --density';
  return new InputError(
    `Brownian dynamics here cannot represent this result's ${what}. Test the result with "pairfit check". To simulate u(r) alone, ${alone}.`,
  );
}

export function refuseFurtherTerms(result: PotentialResult): void {
  const others = furtherTermsIn(result).filter(({ option }) => option !== 'field');
  if (others.length > 0) throw refusal(others.map(({ name }) => name).join(' or '), result);
}

/** `types` are those of the sample. */
export function blendOf(pairs: GivenPair[], types: { name: string; share: number }[] | undefined): Blend<Potential> {
  const all = types ?? typeNamesOf({ pairs }).map((name) => ({ name, share: 1 }));
  const names = all.map(({ name }) => name);
  const potentials = pairsOfTypes(names.length).map(([a, b]) => {
    const pair = { types: [names[a], names[b]] };
    const { given } = pairNamed(pairs, pair.types) ?? {};
    if (given) return given.potential;
    throw new InputError(
      `This result has no u(r) for ${pairText(pair)}, so the mixture cannot be simulated. Fit more frames, or fit one type alone with --type.`,
    );
  });
  const total = sum(all.map(({ share }) => share));
  return { names, shares: all.map(({ share }) => share / total), pairs: potentials };
}

/** A wave repeats with the box if it is this close to a whole number of turns. */
const IN_STEP = 1e-6;

export function confinementOf(result: PotentialResult, window: Window | undefined): Confinement | undefined {
  if (!result.field) return undefined;
  const { kind, slope, axes = [], centre, waves = [] } = result.field;
  if (!['linear', 'harmonic', 'lattice'].includes(kind)) throw refusal('field, which is a landscape', result);
  if (axes.length > 0 && !centre) throw refusal('field, which is curved but no trap in every direction', result);
  if (!window || window.tilt || window.outline) throw refusal('field in a window that is not rectangular', result);
  const { origin, size } = window;
  const place = size.map((side, a) => centre?.[a].value ?? origin[a] + side / 2);
  const field: Field = {
    centre: place.map((x, a) => x - origin[a] - size[a] / 2),
    slope: size.map((_, a) => (centre ? 0 : (slope?.[a].value ?? 0))),
    hessian: size.map((_, a) =>
      size.map((_, b) => sum(axes.map(({ stiffness, direction }) => stiffness.value * direction[a] * direction[b]))),
    ),
    waves: waves.map(({ wavevector, amplitude, phase }) => ({
      wavevector,
      amplitude: amplitude.value,
      phase: phase + dot(wavevector, place),
    })),
  };
  const repeats = (a: number): boolean =>
    field.slope[a] === 0 &&
    !centre &&
    waves.every(({ wavevector }) => Math.abs(Math.sin((wavevector[a] * size[a]) / 2)) < IN_STEP);
  return { kind, field, size, periodic: window.periodic.map((closed, a) => closed && repeats(a)) };
}
