/** Finds the simplest external field that the moves need. */
import { isField } from '../../../models/terms/field.js';
import { varianceRatioTail } from '../../../search/distributions.js';
import { worthOfLast } from '../../../search/probe.js';
import { type Field, NEEDED, richer, termsOf } from '../../measure/field/ladder.js';
import { furtherOf, type Look, type Looker, TOLERANCE } from './looks.js';
import type { SampleOptions } from './options.js';

const MOST_STEPS = 6;

/** Fits richer fields for as long as the moves show one. A kind that the user named is fitted even if they do not. */
export async function findField(
  first: Look,
  known: Field,
  option: SampleOptions['field'],
  look: Looker,
): Promise<{ here: Look; field: Field }> {
  const others = furtherOf(first.fitted).filter((term) => !isField(term));
  const withField = (from: Look, field: Field): Promise<Look> =>
    look(from.fitted, [...others, ...termsOf(field)], TOLERANCE.field);
  let [here, field] = [first, known];
  // In an uneven sample a slightly wrong u(r) looks like a field.
  if (shows(here) && here.shortfall > TOLERANCE.field) here = await withField(here, field);
  // What stood in for the tail of u(r) may no longer be needed.
  while (option === 'auto' && termsOf(field).length > 0 && !earns(here)) {
    field = { ...field, [termsOf(field).at(-1)?.kind ?? '']: undefined };
    here = await withField(here, field);
  }
  for (let step = 0; step < MOST_STEPS && option !== 'none'; step++) {
    const demanded = option !== 'auto' && termsOf(field).length === 0;
    const residual = here.residual();
    const next =
      residual && (demanded || shows(here)) && richer(field, residual, option === 'auto' ? undefined : option);
    if (!next) break;
    const there = await withField(here, next);
    // A wave that is finer than the grid, such as that of the pixels, shows at a false wavevector and takes up nothing there.
    if (!demanded && next.waves !== field.waves && !next.landscape && !earns(there)) break;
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
