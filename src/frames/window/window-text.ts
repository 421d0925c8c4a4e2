/** Outlines and clouds in words. */
import { rounded } from '../../base/numbers.js';
import { lengthText, type Units } from '../../base/units.js';
import type { Outline } from './outline.js';
import type { Window } from './window.js';

/** "a circle of radius 28.9 µm about (28.9, 28.9)" */
export function outlineText({ edge, holes }: Outline, units: Units): string {
  const pierced = ['', ' with a hole'][holes.length] ?? ` with ${holes.length} holes`;
  if (!edge) return `a rectangle${pierced}`;
  if ('polygon' in edge) return `a polygon of ${edge.polygon.length} corners${pierced}`;
  const [x, y, radius] = edge.circle;
  return `a circle of radius ${lengthText(radius, units)} about (${rounded(x, 4)}, ${rounded(y, 4)})${pierced}`;
}

/** "low x and high z" */
export function facesText(chosen: boolean[]): string {
  return chosen.flatMap((is, face) => (is ? `${face % 2 ? 'high' : 'low'} ${'xyz'[face >> 1]}` : [])).join(' and ');
}

/** What part of its box the particles fill, unless it is the whole. */
export function shapeText({ outline, cloud }: Window, units: Units): string | undefined {
  const fading =
    cloud && (cloud.fades.every(Boolean) ? 'an isolated cloud' : `thinning out towards ${facesText(cloud.fades)}`);
  return [outline && outlineText(outline, units), fading].filter(Boolean).join(', ') || undefined;
}
