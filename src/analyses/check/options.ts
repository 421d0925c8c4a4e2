import { type Given, length, list, type Resolved, toggle } from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import { POTENTIAL_OPTIONS } from '../given-potential/resolve.js';
import { ASSESS_OPTIONS } from '../sample/options.js';

export const CHECK_OPTIONS = {
  ...POTENTIAL_OPTIONS,
  raw: toggle("report the paper's sums, with no weights and no correction for noise"),
  scan: list(
    length("for each of these κ⁻¹, the Z with T_h^(1) = 1 and the other orders there, as in the paper's Table II"),
    'a,b,...',
  ),
  ...ASSESS_OPTIONS,
  cutoff: length('where u is taken to be zero (default: where it ends or dies out)'),
};

export type CheckOptions = Given<typeof CHECK_OPTIONS> & Control;
export type CheckSettings = Resolved<typeof CHECK_OPTIONS>;
