/** The external energy V, as rows. */

import type { PotentialResult } from '../analyses/result.js';
import type { FieldResult } from '../analyses/terms/field.js';
import { median } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { lengthText, type Units } from '../base/units.js';
import { countText, estimateText, lengthEstimateText, numberText, unitText } from './numbers.js';
import { labelled, type Row } from './rows.js';

const LISTED_WAVES = 3;

/** A principal axis counts as one of x, y and z if its cosine with it is above this: within 5°. */
const ALIGNED = 0.996;

export function fieldName({ kind, centre, waves = [] }: FieldResult): string {
  if (kind === 'harmonic') return centre ? 'harmonic trap' : 'parabola';
  if (kind === 'lattice') return waves.length > 1 ? 'lattice' : 'stripes';
  return kind === 'linear' ? 'uniform slope' : 'landscape';
}

export function fieldRows({ field, data }: Pick<PotentialResult, 'field' | 'data'>): Row[] {
  if (!field) return [];
  const { slope, gravitationalHeight: height, stiffness, centre, waves = [], variation } = field;
  const unit = unitText(data) || '(file unit)';
  return labelled('Field', [
    `${fieldName(field)}; V varies by ${numberText(variation, 2)} kT (1 s.d.) over the particles${isFaint(field) ? ', which may be only noise' : ''}`,
    stiffness && `stiffness ${byAxis(stiffness)}, in kT/${unit}²`,
    principalText(field),
    centre && `centre ${byAxis(centre)}, in ${unitText(data) || 'file units'}`,
    slope && `slope ${byAxis(slope)}, in kT/${unit}`,
    height &&
      (height.error < height.value / 3
        ? `gravitational height ${lengthEstimateText(height, data)}${unitText(data) ? '' : ' file units'}`
        : 'the slope is too faint to give a gravitational height'),
    ...waves.slice(0, LISTED_WAVES).map((wave) => waveText(wave, data)),
    waves.length > LISTED_WAVES && `and ${countText(waves.length - LISTED_WAVES, 'weaker wave')}`,
  ]);
}

/** A field that the user named is fitted even where there is none, and then varies by about its error. */
function isFaint({ variation, maps }: FieldResult): boolean {
  return variation < 4 * median(maps.flatMap(({ error }) => error.flat().filter((size) => size !== null)));
}

function byAxis(estimates: Estimate[]): string {
  return estimates.map((estimate, axis) => `${'xyz'[axis]} = ${estimateText(estimate)}`).join(', ');
}

function directionText(vector: number[]): string {
  const length = Math.hypot(...vector);
  const axis = vector.findIndex((part) => Math.abs(part) > 0.9999 * length);
  if (axis >= 0) return `along ${'xyz'[axis]}`;
  if (vector.length === 3) return `along (${vector.map((part) => Number((part / length).toFixed(2))).join(', ')})`;
  const degrees = (180 / Math.PI) * Math.atan2(vector[1], vector[0]);
  return `at ${((degrees + 180) % 180).toFixed(1)}° from x`;
}

/** The stiffnesses along the trap's own axes, where it is neither round nor set along x, y and z. */
function principalText({ axes = [] }: FieldResult): string | undefined {
  if (axes.every(({ direction }) => Math.max(...direction.map(Math.abs)) > ALIGNED)) return undefined;
  const [soft, stiff] = [axes[0].stiffness, axes[axes.length - 1].stiffness];
  if (stiff.value - soft.value < 3 * Math.hypot(soft.error, stiff.error)) return undefined;
  const texts = axes.map(
    ({ stiffness, direction, angle }) =>
      `${estimateText(stiffness)} ${angle ? `at (${estimateText(angle)})° from x` : directionText(direction)}`,
  );
  return `on its own axes: ${texts.join(', ')}`;
}

function waveText({ period, amplitude, wavevector }: NonNullable<FieldResult['waves']>[number], units: Units): string {
  return `period ${lengthText(period, units)} ${directionText(wavevector)}, amplitude ${estimateText(amplitude)} kT`;
}
