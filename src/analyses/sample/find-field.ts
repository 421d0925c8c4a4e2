/** Finds the simplest external field that the moves need. */
import { isField } from '../../../models/terms/field.js';
import { varianceRatioTail } from '../../../search/distributions.js';
import { worthOfLast } from '../../../search/score-test.js';
import { type FieldTerms, likelierPolynomial, NEEDED, nextField, termsOf } from '../../measure/field/selection.js';
import { furtherOf, type Look, type Looker, TOLERANCE } from './looks.js';
import type { SampleOptions } from './options.js';

/** Room for a slope, a trap and a few rounds of waves or landscape. Each step fits every term again. */
const MOST_STEPS = 6;

/**
 * Fits richer fields for as long as the moves show one. A kind that the user named is fitted even if they do not. Where
 * the density is plainly `uneven`, a slope or a trap is tried in any case, since u(r) may have taken up most of what it does.
 */
export async function findField(
  first: Look,
  known: FieldTerms,
  option: SampleOptions['field'],
  look: Looker,
  uneven = false,
): Promise<{ here: Look; field: FieldTerms }> {
  const others = furtherOf(first.fitted).filter((term) => !isField(term));
  const withField = (from: Look, field: FieldTerms): Promise<Look> =>
    look(from.fitted, [...others, ...termsOf(field)], TOLERANCE.field);
  let [here, field] = [first, known];
  // In an uneven sample a slightly wrong u(r) looks like a field.
  if (shows(here) && here.decrement > TOLERANCE.field) here = await withField(here, field);
  // What stood in for the tail of u(r) may no longer be needed.
  while (option === 'auto' && termsOf(field).length > 0 && !earns(here)) {
    field = { ...field, [termsOf(field).at(-1)?.kind ?? '']: undefined };
    here = await withField(here, field);
  }
  for (let step = 0; step < MOST_STEPS && option !== 'none'; step++) {
    const [residual, bare] = [here.residual(), termsOf(field).length === 0];
    const demanded = bare && option !== 'auto';
    const guessed = bare && uneven && !demanded && !shows(here);
    if (!residual || !(demanded || guessed || shows(here))) break;
    const next = nextField(
      field,
      residual,
      option !== 'auto' ? option : guessed ? likelierPolynomial(residual) : undefined,
    );
    if (!next) break;
    const there = await withField(here, next);
    // A wave that is finer than the grid, such as that of the pixels, shows at a false wavevector and takes up nothing there.
    const doubted = guessed || (!demanded && next.waves !== field.waves && !next.landscape);
    if (doubted && !earns(there)) break;
    [here, field] = [there, next];
  }
  return { here, field };
}

function shows(here: Look): boolean {
  return (here.residual()?.score.pValue ?? 1) < NEEDED;
}

/** Whether the last term stands out from its noise, where all the others are free. */
function earns(here: Look): boolean {
  const level = here.residual()?.spectrum.bands[0].level ?? 1;
  return varianceRatioTail(worthOfLast(here) / level, here.fitted.terms.at(-1)?.size ?? 0, 1e7) < NEEDED;
}
