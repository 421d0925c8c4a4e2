import type { Warning } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import type { Estimate } from '../../base/progress.js';
import { lengthText, type Units } from '../../base/units.js';
import type { FieldResult } from './field.js';

export function fieldWarning(field: FieldResult, units: Units): Warning {
  const message =
    `The particles are in an external field: ${shapeOf(field, units)}. It is fitted together with u(r), which it would ` +
    `otherwise have shifted by ${rounded(field.shift, 2)} kT or more. Uneven detection can look the same. g(r), the density ` +
    'and the pressure are averages over an uneven sample. --field chooses its kind.';
  return { code: 'external-field', message };
}

function shapeOf({ kind, gravitationalHeight, centre, waves = [], variation }: FieldResult, units: Units): string {
  const size = `that varies by ${rounded(variation, 2)} kT`;
  if (kind === 'linear')
    return `a slope that rises by kT over ${lengthText((gravitationalHeight as Estimate).value, units)}`;
  if (kind === 'harmonic') return `${centre ? 'a harmonic trap' : 'a parabola'} ${size}`;
  if (kind === 'spline') return `a landscape ${size}`;
  return `${waves.length > 1 ? 'a lattice' : 'stripes'} of period ${lengthText(waves[0].period, units)} ${size}`;
}
