/** Warnings about what the survey and the search found. Each says what was seen, what it cost and what to do. */

import { type Blocks, lagOneAutocorrelation } from '../../search/blocks.js';
import type { Warning } from '../base/errors.js';
import { percent, rounded, sum } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { enclosingWindow, type Frames, frameCount, isSimulated, positionCount } from '../frames/frames.js';
import { boundsOf, type Region } from '../frames/window/shape.js';
import { regionText } from '../frames/window/shape-option.js';
import { FRAME } from '../measure/kernels/temperatures.js';
import { tileCount } from '../measure/layout.js';
import type { Sample } from '../measure/sample.js';
import { pairNoise } from '../measure/sample.js';
import { SURVEY } from '../measure/survey-constants.js';
import type { TemperatureSums, Temperatures } from '../measure/temperatures.js';
import { tracksOf } from '../tracks/tracks.js';
import { findFloor } from './false-detections.js';
import { widerWindow } from './more-data.js';

/** A test with a p-value below its own raises a warning. With several tests, clean data must still seldom raise any. */
const ALARM = { anisotropy: 0.01, halves: 0.002 };

/** The inner limit that is suggested for bound pairs leaves this share of them inside it, as the closest may be false. */
const STILL_INSIDE = 0.01;

export function closePairsWarning({ frames, survey }: Sample, minDistance: number): Warning | undefined {
  if (!survey.closePairs) return undefined;
  const { count, distance } = survey.closePairs;
  const share = Math.min(1, (2 * count) / positionCount(frames));
  // Leaving out their neighbours can also hide false features from the tests.
  const floor = findFloor(survey);
  const advice = floor
    ? `They are spread evenly, as if ${percent(floor.share)} of the positions were false. Those outside the core cannot be picked out, and make the wall too soft, so locate again with a stricter threshold.`
    : 'If they are permanent dimers or double detections, you need not do anything.';
  const done =
    minDistance < distance
      ? `--min-distance ${lengthText(minDistance, frames)} keeps some of them in the fit, where they can pass for an attraction. Leave the option out to exclude them.`
      : `They (${percent(share)} of the positions) are not used as test particles, nor are their neighbours unless that would cost much of the data, and u(r) starts at ` +
        `${lengthText(minDistance, frames)}. ${advice} Only if you see such pairs form and part again many times ` +
        `are they in a well, which --min-distance ${rounded(survey.distanceOf(Math.ceil(STILL_INSIDE * count)), 2)} would measure.`;
  return {
    code: 'close-pairs',
    message: `${count} pairs are closer than ${lengthText(distance, frames)}, or ${rounded(count / frameCount(frames), 2)} a frame. They lie inside the repulsive core: dimers, double detections or false features. ${done}`,
  };
}

export function boundPairsWarning({ frames, survey: { barrier } }: Sample): Warning | undefined {
  if (barrier === undefined) return undefined;
  const distance = lengthText(barrier, frames);
  return {
    code: 'bound-pairs',
    message:
      `Pairs are bound in a well behind a barrier at ${distance}. Some are seen all the way over it, so they are taken to be in equilibrium. ` +
      `If they never part, they are dimers and the depth of the well means nothing: give --min-distance ${distance.replace(' ', '')}.`,
  };
}

export function regionWarning(frames: Frames, regions: Region[]): Warning | undefined {
  const { origin, size, tilt } = enclosingWindow(frames);
  const outside = regions.find((region) =>
    origin.some((low, axis) => boundsOf(region)[2 * axis + 1] < low || boundsOf(region)[2 * axis] > low + size[axis]),
  );
  if (!outside || tilt) return undefined;
  return {
    code: 'region-outside',
    message: `--exclude-region ${regionText(outside)} lies outside the window. Bare numbers are in the unit after calibration; write pixels like 120px.`,
  };
}

/** Each close encounter is seen in about this many frames only if they are correlated. */
const SEEN_OFTEN = 6;

/** Whether the virial of a tile carries over from one frame to the next. `inefficiency` is as in the survey. */
export function correlatedFramesWarning(
  { frames, layout, byFrame }: TemperatureSums,
  blocks: Blocks,
  inefficiency: number,
): Warning | undefined {
  const tiles = tileCount(layout);
  const rows = byFrame.length / FRAME.size;
  if (rows < 2 * tiles) return undefined;
  const virial = new Float64Array(rows);
  const means = new Float64Array(tiles);
  for (let row = 0; row < rows; row++) {
    virial[row] = byFrame[row * FRAME.size + FRAME.virial];
    means[row % tiles] += (virial[row] * tiles) / rows;
  }
  const fluctuation = compressed(virial.map((term, row) => term - means[row % tiles]));
  // At a correlation of a third, two frames are worth one. It must be 2.5 standard errors above that.
  const correlated = lagOneAutocorrelation(fluctuation, tiles) > 0.35 + 2.5 / Math.sqrt(rows - tiles);
  if (!correlated && inefficiency < SEEN_OFTEN) return undefined;
  return {
    code: 'correlated-frames',
    message:
      `Successive frames are correlated, so the ${frameCount(frames)} frames contain less information than independent ones. All are used, ` +
      `and the error bars allow for it, from their scatter between ${blocks.count} blocks. For smaller errors, record for longer rather than faster.`,
  };
}

/** Large terms are levelled off, so that one deep encounter seen in two frames cannot pass for a correlation. */
function compressed(series: Float64Array): Float64Array {
  const typical = sum(series.map(Math.abs)) / series.length;
  const levelled = series.map((term) => term / (typical + Math.abs(term)));
  const mean = sum(levelled) / series.length;
  return levelled.map((term) => term - mean);
}

export function anisotropyWarning(
  pValue: number,
  { anisotropy, hyper: [{ x, y, z }] }: Temperatures,
  aspectFitted: boolean,
): Warning | undefined {
  if (pValue >= ALARM.anisotropy) return undefined;
  const alongZ = z === undefined ? 0 : Math.abs((2 * z) / (x + y) - 1);
  const difference =
    alongZ > Math.abs(anisotropy.value)
      ? `T_z differs from T_x and T_y by ${percent(alongZ)}`
      : `T_x and T_y differ by ${percent(Math.abs(anisotropy.value))}`;
  return {
    code: 'anisotropy',
    message:
      `The axes do not give the same temperature (p = ${pValue.toPrecision(1)}; ${difference}). ` +
      'No data were left out. ' +
      (aspectFitted
        ? 'The scales of the axes are fitted already, so look for a shear flow, dipoles, or more localisation error on one axis.'
        : 'The usual cause is a slightly wrong scale of one axis: add --fit-aspect to fit it.'),
  };
}

export function halvesWarning(pValue: number, { labels }: Frames): Warning | undefined {
  if (pValue >= ALARM.halves) return undefined;
  const middle = labels.length >> 1;
  return {
    code: 'changing-fit',
    message:
      `The first and second half of the run give different potentials (p = ${pValue.toPrecision(1)}), so this one is an average. ` +
      `The sample may be drifting, or not yet in equilibrium. No data were left out. Fit the halves apart, with --frame-range ${labels[0]}:${labels[middle - 1]} and ${labels[middle]}:${labels.at(-1)}.`,
  };
}

/** The noise of a pair's distance that is extrapolated away. Motion blur is undone by adding noise instead. */
function removedNoise(sample: Sample): number {
  return sample.corrections.some(({ record }) => record?.name === 'motion-blur') ? 0 : pairNoise(sample);
}

/** `force` is the pair force where particles meet. A hard core is always steep beside the noise, but little noise hardly moves it. */
export function strongNoiseReservation(sample: Sample, force: number): string | undefined {
  const steepness = Math.min(Math.abs(force), 1 / (SURVEY.sharpWall * sample.survey.contact));
  if (removedNoise(sample) * steepness < SURVEY.strongNoise.most) return undefined;
  return 'The errors of the positions are too large to correct, for so steep a u(r). Its true wall is steeper than shown. Locate the particles more precisely.';
}

export function strongNoiseWarning(sample: Sample, force: number): Warning | undefined {
  if (removedNoise(sample) * Math.abs(force) < SURVEY.strongNoise.warning) return undefined;
  return {
    code: 'noise-incomplete',
    message:
      `The localisation error is not small beside the ${lengthText(1 / Math.abs(force), sample.frames)} over which u changes by 1 kT, so its correction ` +
      'may be incomplete and the wall may be steeper than shown. No data were left out. Locate the particles more precisely.',
  };
}

export function shortCutoffWarning(cutoff: number, frames: Frames, given: boolean): Warning {
  return {
    code: 'short-cutoff',
    message:
      `The interaction seems to go on to the cutoff of ${lengthText(cutoff, frames)} or beyond, where it is taken to be zero, so u(r) may be shifted. ` +
      (given
        ? 'Give a longer --cutoff, or leave it out.'
        : `Give a longer --cutoff if the window allows it, or record a larger field of view.${widerWindow(frames)}`),
  };
}

/** Only a measurement can have missed particles or shifted them. Tracks would have shown a section through a deeper sample. */
export function nearContactWarning(
  { frames, survey }: Sample,
  distance: number,
  corrected: boolean,
): Warning | undefined {
  if (distance > 2 * survey.contact || isSimulated(frames)) return undefined;
  const overlap = corrected
    ? ' The shift of overlapping images in the given table was undone, so the well is as reliable as that calibration.'
    : ' In bright-field microscopy so can overlapping images, which shift close pairs (Baumgartl and Bechinger, Europhys. Lett. 71, 487): ' +
      'measure the shift on lone pairs, and give it with --overlap.';
  const tracks = tracksOf(frames);
  const section =
    frames.dimension === 2 && ('reason' in tracks || !tracks.search)
      ? ' So can particles above and below the plane, if the picture is a section through a deeper sample. Data in 2D must be a monolayer, which only a video could confirm.'
      : '';
  return {
    code: 'attraction-near-contact',
    message:
      `The attraction at ${lengthText(distance, frames)} is near contact. Particles that are not in the data can mimic one, such as another ` +
      `species or missed detections: include them, with --channels --by-type if each colour has a file.${section}${corrected || frames.dimension === 2 ? overlap : ''}`,
  };
}

export const AMBIGUOUS_THREE_BODY: Warning = {
  code: 'ambiguous-three-body',
  message:
    'The three-body term may not be a force. Particles that swim, or are driven by a flow, make the same triangles, and these frames have no steps that could show that. ' +
    'No data were left out. Record a video, so that particles can be followed; or fit two densities with --samples, since a true force is the same in both.',
};

export const NO_ASPECT: Warning = {
  code: 'aspect-undetermined',
  message:
    'The aspect could not be fitted, because the data show too little interaction or an axis is far out of scale. The axes are left as they are. Check --pixel-size.',
};

export function fewDataWarning(lacking: string, frames: Frames): Warning {
  const advice = `Record more frames, a longer run or a larger field of view.${widerWindow(frames)}`;
  return { code: 'few-data', message: `${lacking} Do not rely on the numbers. ${advice}` };
}
