/** What was fitted beside u(r), as rows. */

import type { PotentialSummary } from '../analyses/result.js';
import { percent } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { lengthText } from '../base/units.js';
import { fieldRows } from './field-rows.js';
import { estimateText, numberText } from './numbers.js';
import { labelled, type Row } from './rows.js';

/** Above this share, the part of an angular term that has no axis is worth a word. */
const ASYMMETRIC = 0.3;

/** A term stands out this many errors from zero. Fewer would not do: each of its points, and each axis, is a chance to. */
const SIGNIFICANT = 5;

export function termRows(result: PotentialSummary): Row[] {
  return [...radiusRows(result), ...angularRows(result), ...threeBodyRows(result), ...fieldRows(result)];
}

/** The point of a curve that is farthest from zero beyond its error, if any stands out. */
export function strongestOf(r: number[], values: number[], errors: number[]): (Estimate & { r: number }) | undefined {
  const excess = values.map((value, i) => Math.abs(value) - SIGNIFICANT * errors[i]);
  const at = excess.indexOf(Math.max(...excess));
  return excess[at] > 0 ? { r: r[at], value: values[at], error: errors[at] } : undefined;
}

/** How the energy of a pair depends on its angle θ to the axis. */
export function angularForm(dimension: number): string {
  return dimension === 2 ? 'u(r) + u₂(r) cos 2θ' : 'u(r) + u₂(r) (3 cos²θ − 1)/2';
}

function radiusRows({ settings, data }: PotentialSummary): Row[] {
  if (!settings.radii || !data.radii) return [];
  const { mean, spread } = data.radii;
  return labelled('Radii', [
    `u(r) is for two particles of the mean radius, ${lengthText(mean, data)}`,
    `other pairs have the same u at the same gap; the radii spread by ${percent(spread / mean)}`,
  ]);
}

function angularRows({ angular, data }: PotentialSummary): Row[] {
  if (!angular) return [];
  const { r, u2, error, axis, inclination, asymmetry } = angular;
  const form = `${angularForm(data.dimension)}, at an angle θ to the axis`;
  const peak = strongestOf(r, u2, error);
  if (!peak) return labelled('Angular', [form, 'u₂ is not clearly larger than its noise, so no axis is found']);
  // Along z an axis has no direction in the plane.
  const bearing = (!inclination || inclination.value > 3 * inclination.error) && axis;
  const angles = [
    inclination && `(${estimateText(inclination)})° from z`,
    bearing && `(${estimateText(bearing)})° from x`,
  ];
  return labelled('Angular', [
    form,
    `axis ${angles.filter(Boolean).join(' and ')}${data.dimension === 2 ? ', where the energy is lowest' : ''}`,
    `u₂ reaches ${estimateText(peak)} kT, at r = ${lengthText(peak.r, data)}`,
    asymmetry > ASYMMETRIC &&
      `ONE AXIS DESCRIBES IT POORLY: the rest, which may be noise, is ${numberText(asymmetry, 2)} times as large as u₂`,
  ]);
}

function threeBodyRows({ threeBody, data }: PotentialSummary): Row[] {
  if (!threeBody) return [];
  const { r, u3, error, reach, bent } = threeBody;
  const peak = strongestOf(r, u3, error);
  const straight = { value: bent.u3[bent.u3.length - 1], error: bent.error[bent.error.length - 1] };
  return labelled('Three-body', [
    peak
      ? `u₃ reaches ${estimateText(peak)} kT, in an equilateral triangle of side ${lengthText(peak.r, data)}`
      : 'u₃ of an equilateral triangle is not clearly larger than its noise',
    straight.error > 0 && `u₃ = ${estimateText(straight)} kT for three in a line, ${lengthText(bent.side, data)} apart`,
    `it is taken as 0 once a side is over ${lengthText(reach, data)}; u(r) is the pair term that remains`,
  ]);
}
