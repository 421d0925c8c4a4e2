/** The checks of `ASSESS_OPTIONS` that need the data. */

import { InputError } from '../../base/errors.js';
import { flagOf } from '../../base/options.js';
import { lengthText } from '../../base/units.js';
import { type Frames, frameCount } from '../../frames/frames.js';
import type { Region } from '../../frames/window/shape.js';
import { boundsAndShapes } from '../../frames/window/shape-option.js';
import { MOST_SLICES } from '../../measure/conditions.js';
import type { Limits, Sample } from '../../measure/sample.js';
import type { SampleOptions } from './options.js';

/** Refuses terms that cannot be fitted together with another option. */
export function checkCombinations(options: SampleOptions & { repulsive?: boolean; loss?: string }): void {
  const { byType, radii, angular, threeBody, field, fitAspect, repulsive, loss } = options;
  if (angular && fitAspect)
    throw new InputError(
      '--angular cannot be combined with --fit-aspect, since both make the wall oval. Calibrate the axes with --pixel-size, and leave out --fit-aspect.',
    );
  if (options.noise && options.ignoreNoise)
    throw new InputError('--noise corrects for noise, and --ignore-noise does not. Leave out one of them.');
  if (byType && repulsive)
    throw new InputError(
      '--repulsive works for one u(r), and not for the several of --by-type. Leave out one of them.',
    );
  const layer = (['heightSpread', 'densityContrast', 'sizeSpread'] as const).find((name) => options[name]);
  const rival =
    (byType && '--by-type, whose types differ in height and size') ||
    (loss === 'paper' && "--loss paper, the paper's estimator") ||
    (radii && options.sizeSpread && '--radii, which takes the size of each particle from the file');
  if (layer && rival)
    throw new InputError(
      `${flagOf(radii && options.sizeSpread ? 'sizeSpread' : layer)} cannot be combined with ${rival}. Leave out one of them.`,
    );
  const simulated = (['scanSpeed', 'missed'] as const).find((name) => options[name]);
  const unlike = Object.entries({ byType, radii, angular, threeBody }).find(([, given]) => given);
  if (simulated && (unlike || loss === 'paper'))
    throw new InputError(
      `${flagOf(simulated)} simulates one u(r) for equal spheres, and cannot be combined with ${unlike ? flagOf(unlike[0]) : '--loss paper'}. Leave out one of them.`,
    );
  if ((options.scanSpeed === undefined) !== (options.diffusion === undefined))
    throw new InputError('--scan-speed and --diffusion go together: the correction depends on their ratio. Give both.');
  const further = Object.entries({
    byType,
    radii,
    angular,
    threeBody,
    field: field !== 'auto' && field !== 'none',
  }).find(([, given]) => given);
  if (loss === 'paper' && further)
    throw new InputError(
      `--loss paper is the paper's estimator of one u(r), which has no ${flagOf(further[0])}. Leave out one of them.`,
    );
}

/** Refuses a correction by simulation, where the simulation could not be like the data. */
function checkSimulable(
  { frames, survey }: Sample,
  { scanSpeed, diffusion = 0, missed }: Pick<SampleOptions, 'scanSpeed' | 'diffusion' | 'missed'>,
): void {
  if (!scanSpeed && !missed) return;
  const flag = scanSpeed ? '--scan-speed' : '--missed';
  const { cloud, tilt, periodic } = frames.window;
  const refusal = (message: string): InputError => new InputError(`${flag} ${message}`, { flag });
  if (cloud || tilt)
    throw refusal('simulates an even sample in a rectangular window. Give a --window in which the density is even.');
  if (!scanSpeed) return;
  if (frames.dimension === 2 || periodic[2])
    throw refusal('is for a stack, which is in 3D and open along z. Leave it out.');
  if (diffusion / scanSpeed > survey.contact / 10) {
    throw refusal(
      `and --diffusion give D/v = ${lengthText(diffusion / scanSpeed, frames)}. So slow a scan leaves nothing of u(r). Check their units, or scan faster.`,
    );
  }
}

/** Refuses options that do not suit the scales of these data. */
export function checkScales(
  sample: Sample,
  limits: Limits,
  { cutoff, minDistance, orders, noise, ...options }: SampleOptions,
): void {
  checkSimulable(sample, options);
  const { frames, survey, blockFrames } = sample;
  if (orders.length === 0 || orders.length > 16)
    throw new InputError('--orders takes from 1 to 16 orders.', { flag: '--orders' });
  const text = (length: number): string => lengthText(length, frames);
  if (noise && Math.max(...noise) > survey.contact / 4) {
    throw new InputError(
      `--noise ${text(Math.max(...noise))} is too large to correct for, where particles meet at ${text(survey.contact)}. Give it its unit, as in 30nm or 0.1px.`,
      { flag: '--noise' },
    );
  }
  if (frameCount(frames) / (blockFrames ?? Infinity) >= MOST_SLICES + 1) {
    throw new InputError(
      `--block-frames ${blockFrames} would make more than ${MOST_SLICES} blocks. Give at least ${Math.ceil(frameCount(frames) / MOST_SLICES)}.`,
      { flag: '--block-frames' },
    );
  }
  const inner = limits.minDistance;
  if (cutoff !== undefined && cutoff > survey.longestCutoff) {
    const cause = frames.window.periodic.every(Boolean)
      ? 'is more than half of the periodic box'
      : frames.window.cloud?.fades.every(Boolean)
        ? 'is wider than the whole cloud'
        : 'leaves no test particles, which must be that far from every edge';
    throw new InputError(
      `--cutoff ${text(cutoff)} ${cause}. Give one below ${text(survey.longestCutoff)}, or leave it out.`,
      { flag: '--cutoff' },
    );
  }
  if (1.05 * inner < (cutoff ?? limits.longestRange)) return;
  if (cutoff !== undefined) {
    const cause =
      minDistance === undefined
        ? `Too few pairs are closer than --cutoff ${text(cutoff)}: they begin at`
        : `--cutoff ${text(cutoff)} must be well beyond --min-distance`;
    throw new InputError(`${cause} ${text(inner)}. Give a longer cutoff, or leave it out.`, { flag: '--cutoff' });
  }
  throw new InputError(
    `u(r) would start at ${text(inner)}, but this window allows a range of only ${text(limits.longestRange)}. ` +
      (minDistance === undefined
        ? 'Record a larger field of view or more frames, or give --cutoff.'
        : 'Give a shorter --min-distance.'),
    minDistance === undefined ? { code: 'too-little-data' } : {},
  );
}

export function regionsOf({ dimension }: Frames, given?: SampleOptions['excludeRegion']): Region[] {
  const { bounds, shapes } = boundsAndShapes(given);
  const size = 2 * dimension;
  if (bounds.length % size !== 0 || bounds.some((bound, i) => i % 2 === 1 && bound <= bounds[i - 1])) {
    const form = ['x0,x1', 'y0,y1', 'z0,z1'].slice(0, dimension).join(',');
    throw new InputError(`--exclude-region takes ${form} for each region, each lower bound before its upper one.`, {
      flag: '--exclude-region',
    });
  }
  const boxes = Array.from({ length: bounds.length / size }, (_, k) => bounds.slice(k * size, (k + 1) * size));
  return [...boxes, ...shapes];
}
