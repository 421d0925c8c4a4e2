import type { Warning } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { lengthText, type Units } from '../base/units.js';

/** Closest approaches, in diameters. Unequal sizes and heights explain a little overlap, and little salt a wide gap. */
const [TIGHTEST, WIDEST] = [0.8, 4];
/** In µm. Even in a vacuum the Bjerrum length is only 56 nm at room temperature. */
const LONGEST_BJERRUM_LENGTH = 0.1;

/**
 * Why Z may be wrong though the fit is right. No test of a fit depends on σ or λ_B, so a wrong unit in either would
 * otherwise go unseen. `closest` is where pairs begin.
 */
export function doubtsAboutCharge(
  diameter: number,
  bjerrumLength: number | undefined,
  closest: number,
  { lengthUnit }: Units,
  flag = '--diameter',
): string[] {
  const gap = closest / diameter;
  const remedy = `Check ${flag}, on which Z alone depends, and --pixel-size, which also scales κ⁻¹ and every r.`;
  return [
    gap < TIGHTEST && `pairs come as close as ${rounded(gap, 2)} diameters. ${remedy}`,
    gap > WIDEST && `pairs stay ${rounded(gap, 2)} diameters apart. ${remedy}`,
    lengthUnit === 'um' &&
      (bjerrumLength ?? 0) > LONGEST_BJERRUM_LENGTH &&
      'no solvent has so long a λ_B. Give --bjerrum-length its unit, as in 0.714nm.',
  ].filter((doubt) => doubt !== false);
}

/** Closer than this many diameters is more than localisation error explains. */
const INSIDE = 0.95;

/** Whether two types look as if each had the other's diameter. `closest` is where the pairs within a type begin. */
export function doubtsAboutOrder(types: { name: string; diameter: number; closest: number }[], units: Units): string[] {
  const fits = (closest: number, diameter: number): boolean => closest >= INSIDE * diameter;
  return types.flatMap((a) => {
    const b = types.find(({ closest, diameter }) => fits(closest, a.diameter) && fits(a.closest, diameter));
    return b && !fits(a.closest, a.diameter)
      ? `pairs of "${a.name}" begin at ${lengthText(a.closest, units)}, inside their diameter of ${lengthText(a.diameter, units)}, ` +
          `and those of the smaller "${b.name}" only at ${lengthText(b.closest, units)}. Check that --diameters does not swap them.`
      : [];
  });
}

export function chargeWarnings(doubts: string[]): Warning[] {
  return doubts.map((doubt) => ({ code: 'doubtful-charge', message: `Z is in doubt: ${doubt}` }));
}
