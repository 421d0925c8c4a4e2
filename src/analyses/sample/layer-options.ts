/** What is known of a layer's heights and sizes, in `fit`, `check` and `simulate`. */

import type { Layer } from '../../../models/layer.js';
import type { Correction } from '../../base/correction.js';
import { InputError } from '../../base/errors.js';
import { length, number, type Resolved, share, toggle, uncertain } from '../../base/options.js';
import { BOLTZMANN, ROOM_TEMPERATURE, type Units } from '../../base/units.js';

export const LAYER_OPTIONS = {
  heightSpread: uncertain(
    length('the standard deviation of the heights in a monolayer; above a wall, the gravitational height', { min: 0 }),
  ),
  densityContrast: uncertain(
    number(
      "instead of --height-spread: the spheres' density minus the liquid's, in g/cm³, for the gravitational height at 25 °C",
      {
        max: 25,
      },
    ),
  ),
  slit: toggle('the heights are Gaussian, as between two walls, and not exponential'),
  sizeSpread: uncertain(share('the standard deviation of the diameters, such as 3%', 0.2)),
};

export type LayerSettings = Partial<Resolved<typeof LAYER_OPTIONS>> & {
  diameter?: number;
  uncertainties?: { heightSpread?: number; sizeSpread?: number; diameter?: number };
};

/** In m/s². */
const GRAVITY = 9.81;

/** kT over the buoyant weight, in µm from µm and g/cm³. Silica of 1.58 µm in water, with a contrast of 1, has 0.203 µm. */
export function gravitationalHeight(diameter: number, contrast: number): number {
  return (6e21 * BOLTZMANN * ROOM_TEMPERATURE) / (Math.PI * diameter ** 3 * contrast * GRAVITY);
}

export function hasLayer({ heightSpread, densityContrast, sizeSpread }: LayerSettings): boolean {
  return Boolean(heightSpread || densityContrast || sizeSpread);
}

/** The layer that the options describe, if it is not flat and even. `usual` stands for a diameter that is not given. */
export function layerOf(
  settings: LayerSettings,
  { dimension, lengthUnit }: Units & { dimension: number },
  usual?: number,
): Layer | undefined {
  const { heightSpread, densityContrast, slit, sizeSpread = 0, diameter } = settings;
  const flag = densityContrast ? '--density-contrast' : '--height-spread';
  const refusal = (message: string): InputError => new InputError(message, { flag });
  if (densityContrast && (heightSpread !== undefined || slit))
    throw refusal(`${flag} gives the heights above one wall. Leave it out, or leave out --height-spread and --slit.`);
  if (densityContrast && (!diameter || lengthUnit === 'px'))
    throw refusal(`${flag} needs the weight of a sphere: give --diameter${diameter ? ' and --pixel-size' : ''}.`);
  if (slit && heightSpread === undefined) throw refusal('--slit needs the --height-spread in it.');
  const heights = densityContrast && diameter ? gravitationalHeight(diameter, densityContrast) : (heightSpread ?? 0);
  if (heights > 0 && dimension === 3)
    throw refusal(`${flag} is for a monolayer that is seen from above, but these positions are 3D. Leave it out.`);
  const size = diameter ?? usual;
  if (sizeSpread > 0 && !size)
    throw new InputError('--size-spread is a share of the diameter. Give --diameter.', { flag: '--size-spread' });
  return hasLayer(settings) ? { heights, diameters: sizeSpread * (size ?? 0), ...(slit && { slit }) } : undefined;
}

/** The options, with what they leave unsaid taken from the layer that a saved result was corrected for. */
export function savedLayer(
  result: { corrections?: Correction[]; settings?: Record<string, unknown> } | undefined,
  { heightSpread, densityContrast, slit, sizeSpread, diameter, radii }: LayerSettings & { radii?: boolean },
  dimension: number,
): LayerSettings {
  const saved = result?.corrections?.find(({ name }) => name === 'layer')?.values ?? {};
  const inherits = heightSpread === undefined && densityContrast === undefined && dimension === 2;
  return {
    heightSpread: inherits ? saved.heightSpread?.value : heightSpread,
    densityContrast,
    slit: slit ?? (inherits && saved.heightSpread && result?.settings?.slit === true ? true : undefined),
    sizeSpread: sizeSpread ?? (radii ? undefined : saved.sizeSpread?.value),
    diameter: diameter ?? saved.diameter?.value,
  };
}
