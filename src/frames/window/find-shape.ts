/** Finds from the positions whether they form a cloud, or fill a field of view that is not a rectangle. */
import type { Warning } from '../../base/errors.js';
import { lengthText, type Units } from '../../base/units.js';
import type { Gathered } from '../build/blocks.js';
import { cropTo } from '../build/confine.js';
import { cloudInColumn, findCloud } from './find-cloud.js';
import { findOutline } from './find-outline.js';
import { depthInView, inViewTest, type Outline } from './outline.js';
import type { Window } from './window.js';
import { facesText, outlineText } from './window-text.js';

interface Finding {
  window: Window;
  /** What was found, in words. */
  notes: string[];
  warnings: Warning[];
}

/** Positions well outside an outline are removed from `data`. */
export function findShape(data: Gathered, window: Window, units: Units): Finding {
  if (window.tilt) return { window, notes: [], warnings: [] };
  const cloud = findCloud(data, window);
  // Along z a sediment may fade out inside a round field of view.
  const planar = !window.periodic[0] && !window.periodic[1] && !cloud?.fades.slice(0, 4).includes(true);
  const outline = planar ? findOutline(data, window) : undefined;
  const notes = [
    outline &&
      `The particles are seen only in ${outlineText(outline, units)}, to within ${lengthText(outline.doubt, units)}. ` +
        'That is taken for the field of view; --window sets it.',
    cloud &&
      (cloud.fades.every(Boolean)
        ? 'The particles form an isolated cloud, so no neighbour is unseen and no margin is left; --window sets edges.'
        : `The particles thin out towards ${facesText(cloud.fades)}, so no margin is left there; --window sets edges.`),
  ].filter((note) => note !== undefined);
  if (!outline) return { window: { ...window, ...(cloud && { cloud }) }, notes, warnings: [] };
  const warnings = removeStrays(data, outline);
  const shaped = { ...window, outline };
  return { window: { ...shaped, ...(cloud && { cloud: cloudInColumn(data, cloud, shaped) }) }, notes, warnings };
}

function removeStrays(data: Gathered, outline: Outline): Warning[] {
  const total = data.coordinates.length / data.dimension;
  const inView = inViewTest(outline);
  // A whole cell of the map outside the outline, as its depth is less the doubt already.
  const strays = cropTo(data, (x, y) => inView(x, y) || depthInView(outline, x, y) > -3 * outline.doubt);
  if (strays === 0) return [];
  const message = `${strays} of ${total} positions lie outside the field of view that the others fill, and were left out as false. To keep them, give --window.`;
  return [{ code: 'rows-cropped', message }];
}
