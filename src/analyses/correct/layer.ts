import { type Layer, layerProjection } from '../../../models/layer.js';
import { InputError, type Warning } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import { lengthText } from '../../base/units.js';
import { hardDiameterOf } from '../../measure/core.js';
import type { Sample } from '../../measure/sample.js';
import { hasLayer, type LayerSettings, layerOf } from '../sample/layer-options.js';
import type { ModelCorrection } from './model-correction.js';

/** As a share of the distance at which particles meet. In a thicker layer they pass over each other. */
const THICKEST = 0.25;

/**
 * Neighbours that push with k = ⟨Σ f/r⟩ add −k (z − ⟨z⟩)²/2 to a sphere's energy. That raises the variance h² of its height
 * by so many times k h⁴, which the correction for a dilute layer leaves out.
 */
const WIDENING = { exponential: 4, gaussian: 1 };

/** Pairs are taken to begin where so many independent ones are closer. */
const FIRST_PAIRS = 20;

const MISFIT: Warning = {
  code: 'spread-too-large',
  message:
    'Pairs begin more sharply than they could with this spread of heights and sizes. Check --height-spread, --size-spread, --diameter and their units, and whether the layer is in a --slit.',
};

function unresolved(isHard: boolean): Warning {
  const taken = isHard
    ? 'The spheres were taken to be hard at their --diameter. If they are smaller or softer, a well at contact may be false: compare a fit without --diameter.'
    : 'Near contact the curve is smoother than the truth, and a well there may be deeper. For hard spheres give their --diameter, or else fit a --model.';
  return {
    code: 'wall-unresolved',
    message: `The wall of u(r) is too steep to be resolved through this spread of heights and sizes. ${taken}`,
  };
}

/** The diameter, for want of a given one: that of a hard core, or else the most that it can be. */
export function seenDiameter({ survey }: Sample): number {
  const closest = (survey.closePairs?.count ?? 0) + FIRST_PAIRS * survey.inefficiency;
  return hardDiameterOf(survey)?.value ?? Math.min(survey.contact, survey.distanceOf(closest));
}

/** The correction for the heights and the sizes that the options state. */
export function givenLayer(sample: Sample, settings: LayerSettings): ModelCorrection | undefined {
  const { frames, survey } = sample;
  const { sizeSpread = 0, diameter = hasLayer(settings) ? seenDiameter(sample) : 0, uncertainties = {} } = settings;
  const layer = layerOf(settings, frames, diameter);
  if (!layer) return undefined;
  const { heights, diameters, slit } = layer;
  const [{ contact }, hard] = [survey, hardDiameterOf(survey)];
  const text = (length: number): string => lengthText(length, frames);
  if (heights > THICKEST * contact) {
    const flag = settings.densityContrast ? '--density-contrast' : '--height-spread';
    throw new InputError(
      `${flag}: heights that spread by ${text(heights)} are too much to correct for, where particles meet at ${text(contact)}. Check the unit. Such a sample is not a monolayer: record it in 3D.`,
      { flag },
    );
  }
  const assumed = sizeSpread > 0 && settings.diameter === undefined && !hard;
  const unsized: Warning = {
    code: 'diameter-assumed',
    message: `--size-spread is a share of the diameter, for which the distance where pairs begin was taken: ${text(diameter)}. If the spheres are smaller, as charged ones are, the correction is too large. Give --diameter.`,
  };
  const parts = [
    heights > 0 && `${slit ? 'Gaussian' : 'exponential'} heights that spread by ${text(heights)}`,
    sizeSpread > 0 && `diameters that spread by ${rounded(100 * sizeSpread, 3)}%`,
  ];
  return {
    projection: (core, rough) => layerProjection({ ...layer, core }, rough),
    reach: 3 * diameters,
    doubts(crowding, core) {
      const wider = Math.min(1, WIDENING[slit ? 'gaussian' : 'exponential'] * crowding * heights ** 2);
      const others: [string, Partial<Layer> | false][] = [
        ['crowding in the layer', heights > 0 && { heights: heights * Math.sqrt(1 + wider) }],
        ['the assumed diameter', assumed && { diameters: sizeSpread * contact }],
      ];
      return others.flatMap(([name, other]) =>
        other ? { name, projection: layerProjection({ ...layer, core, ...other }) } : [],
      );
    },
    record: {
      name: 'layer',
      origin: 'given',
      values: {
        heightSpread: { value: heights, error: uncertainties.heightSpread ?? 0 },
        sizeSpread: { value: sizeSpread, error: uncertainties.sizeSpread ?? 0 },
        ...(sizeSpread > 0 && {
          diameter: { value: diameter, error: assumed ? contact - diameter : (uncertainties.diameter ?? 0) },
        }),
      },
      description: `for ${parts.filter(Boolean).join(', and ')}, so u(r) is between the centres of mean spheres in 3D`,
    },
    warnings: [...(assumed ? [unsized] : []), ...(hard && diameters > 10 * hard.error ? [MISFIT] : [])],
    misfit: MISFIT,
    unresolved,
  };
}
