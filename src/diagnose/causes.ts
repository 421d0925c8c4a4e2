/** For each test that failed: what it saw, how much that matters, the likely causes in order, and what to try. */

import type { TestName, TestResult } from '../../search/tests.js';
import type { Warning } from '../base/errors.js';
import { percent, rounded } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import type { WarningCode } from '../base/warnings.js';
import { densityOf, frameCount, isSimulated, positionCount } from '../frames/frames.js';
import { ballVolume } from '../frames/window/window.js';
import type { Sample } from '../measure/sample.js';
import { noiseIn } from '../measure/sample.js';
import { findFloor } from './false-detections.js';

export interface Circumstances extends Sample {
  tests: TestResult[];
  /** Whether u(r) was free to take any shape, so that conditions which fail are no fault of a model. */
  nonparametric: boolean;
  /** Whether the user named a kind of field, or none. */
  fieldNamed: boolean;
  overlapUndone: boolean;
  aspectFitted: boolean;
  /** What the tracks show, where their test failed. */
  motion?: string;
}

export function causeWarnings(all: Circumstances): Warning[] {
  const failed = (name: TestName): TestResult | undefined =>
    all.tests.find((test) => test.name === name && test.outcome === 'failed');
  const named = EXPLAINED.flatMap(([name, code, explain]) => {
    const test = failed(name);
    return test ? [{ code, message: explain(seen(test, all), all) }] : [];
  });
  // With nothing else to go on, a spline that misses its own conditions shows that no u(r) meets them.
  const unmet = all.nonparametric && named.length === 0 ? (failed('moves') ?? failed('conditions')) : undefined;
  const general = failed('triplet') ?? unmet;
  if (!general) return named;
  const ghosts = falseDetections(all);
  const known = [...named, ...(ghosts ? [ghosts] : [])];
  const lead =
    general.name === 'triplet'
      ? `No u(r) gives the triangles of neighbours that are seen${seen(general, all)}`
      : `No u(r) meets both the sum rule and the trial moves${seen(general, all)}`;
  if (named.some(({ code }) => code === 'not-pairwise')) return known;
  const first = [...all.frames.warnings.filter(({ code }) => code === 'files-are-channels'), ...known];
  const message =
    first.length > 0
      ? `${lead} That follows from the warning ${first.map(({ code }) => code).join(' and ')}: deal with it first.`
      : `${lead} An attraction in u(r) may then be false. ${inOrder(hiddenCauses(all))}`;
  return [...known, { code: 'not-pairwise', message }];
}

/** Below this many kT, a shift of u(r) matters to few uses. */
const HARMLESS = 0.05;

/** The end of a sentence: the p-value, and then how far u(r) moves. */
function seen({ name, pValue, shift }: TestResult, { frames }: Circumstances): string {
  const chance = (pValue ?? 0) < 1e-15 ? 'p < 1e-15' : `p = ${pValue?.toExponential(0)}`;
  if (shift === undefined) return ` (${chance}).`;
  // The term that detects a fault of the recording undoes little of it.
  const small =
    name === 'triplet'
      ? 'which is small, although a tracking error may have moved it more'
      : name === 'angular' && !isSimulated(frames)
        ? 'but a wrong scale or a blur along one axis also softens the wall, and can lengthen κ⁻¹ by a fifth'
        : 'so it is real but small';
  const weight = shift < HARMLESS ? small : 'so do not rely on it';
  return ` (${chance}). If this term is fitted, u(r) moves by up to ${rounded(shift, 2)} kT, ${weight}.`;
}

function inOrder(causes: (string | false | undefined)[]): string {
  const listed = causes.filter((cause) => typeof cause === 'string');
  return `Likely causes, in order: ${listed.map((cause, k) => `(${k + 1}) ${cause}`).join(' ')}`;
}

const EXPLAINED: [TestName, WarningCode, (seen: string, all: Circumstances) => string][] = [
  [
    'equilibrium',
    'not-equilibrium',
    (seen, { motion, frames }) =>
      positionCount(frames) < 3 * frameCount(frames)
        ? `The pair does not move as in equilibrium${seen} ${motion ?? ''}`
        : `The particles do not move as in equilibrium${seen} ${motion ?? ''} No fitted term can correct that, and u(r) is then not a potential: driven particles seem to attract. ` +
          inOrder([
            'Self-propulsion or a flow: remove the fuel, light or field, seal the cell, and let it settle.',
            'Tracks that join different particles: link them again with a shorter search range.',
          ]),
  ],
  [
    'types',
    'several-types',
    (seen) =>
      `The types in the file do not interact alike${seen} The pooled u(r) is a blend that describes no real pair, and may show a false well. Add --by-type to fit each pair of types.`,
  ],
  [
    'radii',
    'not-pairwise',
    (seen) =>
      `The energy of a pair depends on the radii in the file${seen} ` +
      inOrder([
        'A spread of sizes, which blurs the wall and can fake a well: add --radii.',
        'Radii that seem to change when images overlap: give each track its median radius, or leave the column out.',
      ]),
  ],
  [
    'field',
    'external-field',
    (seen, { fieldNamed }) =>
      `The particles feel an external field that is not in the fit${seen} ` +
      inOrder([
        fieldNamed && 'It is not of the kind that --field names: leave that option out. --loss paper fits none.',
        'A wall, dirt, stuck particles or an edge of the view: leave that part out with --window or --exclude-region.',
        'A landscape with more detail than can be fitted at once: fit a smaller --window.',
      ]),
  ],
  [
    'angular',
    'anisotropy',
    (seen, { frames: { dimension, pixelSize }, aspectFitted, corrections }) =>
      `The energy of a pair depends on its direction${seen} ` +
      inOrder([
        !aspectFitted &&
          (dimension === 3
            ? `A wrong scale of z, as is usual in a confocal stack: ${new Set(pixelSize).size > 1 ? '' : 'give --pixel-size Sx,Sy,Sz, and '}add --fit-aspect.`
            : 'A wrong scale of one axis, if the wall itself is oval along x or y: add --fit-aspect.'),
        dimension === 3 &&
          !corrections.some(({ simulated }) => simulated) &&
          'Particles that move while a stack is scanned: give --scan-speed and --diffusion.',
        `Dipoles in an electric or magnetic field: ${aspectFitted ? 'replace --fit-aspect by' : 'add'} --angular, which also finds their axis.`,
        new Set(noiseIn({ corrections })).size > 1
          ? 'A shear flow, or a skewed scan.'
          : `A shear flow, a skewed scan, or more localisation error on one axis: for the last, give --noise Sx,Sy${dimension === 3 ? ',Sz' : ''}.`,
      ]),
  ],
];

function falseDetections({ frames, survey }: Circumstances): Warning | undefined {
  const floor = findFloor(survey);
  const { closePairs } = survey;
  const evidence = floor
    ? `g(r) has a constant value of ${rounded(floor.g, 2)} inside ${lengthText(floor.distance, frames)}, as if ${percent(floor.share)} of the positions fell at random`
    : closePairs &&
      `${closePairs.count} pairs lie inside the core, closer than ${lengthText(closePairs.distance, frames)}`;
  if (!evidence) return undefined;
  const message =
    `Some of the positions seem not to be particles: ${evidence}. Those farther from a real particle cannot be picked out, and they distort u(r). ` +
    'Locate the particles again with a stricter threshold (in trackpy, a higher minmass), or keep only long tracks.';
  return { code: 'false-detections', message };
}

/** Above this share of the window within particles, a gap between them is likelier a missed one than empty. */
const PACKED = [0.3, 0.12];

/** Causes that no test here tells apart. Those that the data give a reason for come first. */
function hiddenCauses({ frames, survey, corrections, tests, overlapUndone }: Circumstances): string[] {
  const passed = (name: TestName): boolean =>
    tests.some((test) => test.name === name && (test.outcome === 'passed' || test.outcome === 'fitted'));
  const packing = densityOf(frames) * ballVolume(frames.dimension, survey.contact / 2);
  const dense = packing > PACKED[frames.dimension - 2];
  const imaged = !isSimulated(frames);
  const untried = [!passed('radii') && '--radii', !passed('types') && '--by-type'].filter(Boolean);
  // Only the order of the ranks matters: the highest is told first.
  const causes: [rank: number, applies: boolean, text: string][] = [
    [
      6,
      frames.source?.bonded === true,
      'Bonds, since particles share a molecule in this file. Bonded neighbours feel a force that other pairs do not, and no one u(r) describes both.',
    ],
    [
      dense ? 4 : 0,
      imaged && !corrections.some(({ record }) => record?.values.missed),
      `Particles that the tracker missed, ${dense ? 'of which 2% can shorten κ⁻¹ by 6%' : 'though they matter less'} where ${percent(packing)} of the window is filled: look for gaps in one picture, and lower the threshold or give their share with --missed.`,
    ],
    [
      3,
      untried.length > 0,
      `A spread of sizes or charges${frames.radii || frames.types ? '' : ', which the file does not list'}: record each radius or type, and add ${untried.join(' or ')}.`,
    ],
    [
      2.5,
      imaged && frames.dimension === 2 && !overlapUndone,
      'Overlapping images, which shift close pairs in bright field: calibrate that, and give --overlap.',
    ],
    [frames.source?.noiseEstimate ? 5 : 2, imaged && !noiseIn({ corrections }), 'Localisation error: give --noise.'],
    [1.5, !passed('equilibrium'), 'Self-propulsion or a flow, which could not be tested: give a file with tracks.'],
    [
      1.2,
      true,
      passed('triplet') && !tests.some(({ outcome }) => outcome === 'fitted')
        ? 'Detail of u(r) that is finer than the spline or lies inside its inner limit: try --smoothing 0.01, or a longer --min-distance.'
        : `A true force between three or more particles: ${tests.some(({ name, outcome }) => name === 'triplet' && outcome === 'fitted') ? '' : 'add --three-body, or '}compare densities with --samples.`,
    ],
  ];
  return causes
    .filter(([, applies]) => applies)
    .sort((a, b) => b[0] - a[0])
    .map(([, , text]) => text);
}
