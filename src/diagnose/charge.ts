import type { Warning } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import type { Units } from '../base/units.js';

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
): string[] {
  const gap = closest / diameter;
  const remedy = 'Check --diameter and --pixel-size.';
  return [
    gap < TIGHTEST && `pairs come as close as ${rounded(gap, 2)} diameters. ${remedy}`,
    gap > WIDEST && `pairs stay ${rounded(gap, 2)} diameters apart. ${remedy}`,
    lengthUnit === 'um' &&
      (bjerrumLength ?? 0) > LONGEST_BJERRUM_LENGTH &&
      'no solvent has so long a λ_B. Give --bjerrum-length its unit, as in 0.714nm.',
  ].filter((doubt) => doubt !== false);
}

export function chargeWarnings(...facts: Parameters<typeof doubtsAboutCharge>): Warning[] {
  return doubtsAboutCharge(...facts).map((doubt) => ({
    code: 'doubtful-charge',
    message: `Z is in doubt, though κ⁻¹ and u(r) are not affected: ${doubt}`,
  }));
}
