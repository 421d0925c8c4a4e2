/** The sources of systematic error. To add one, write a function that gives its variations, and list it here. */

import type { Projected, Projection } from '../../models/model.js';
import { times } from '../../search/algebra.js';
import type { Solution } from '../../search/solve.js';
import type { Finding } from '../../search/tests.js';
import { rounded } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { lengthText } from '../base/units.js';
import { type Frames, isSimulated } from '../frames/frames.js';
import { largerPixels, longerBjerrumLength, rescaled } from './calibration.js';
import { shorterCutoffs } from './cutoff.js';
import { type OmittedTests, offsetWith } from './omitted.js';
import { addedVariance, shiftedPairs } from './positions.js';
import { seenThrough, type Variation } from './variation.js';

type Single = 'diameter' | 'bjerrumLength' | 'cutoff' | 'exposure' | 'heightSpread' | 'densityContrast' | 'sizeSpread';

/** The options that bear on the budget, or their standard deviations. */
export type Stated = Partial<Record<Single, number>> & { noise?: number[] };

/** A fit, and what is known of how it came about. */
export interface Circumstances {
  solution: Solution;
  frames: Frames;
  stated: Stated & { diameterInPixels?: boolean };
  uncertainties: Stated;
  /** The diameter, or what stands for it. */
  diameter: number;
  /** Pairs begin all at once, which rules out the usual noise, heights and sizes. */
  isSharp: boolean;
  /** From tracks: D, in the working unit and frames, and σ² − D t_e/3. */
  tracked?: { diffusion: number; netVariance: Estimate };
  /** In a stack: the variance that z has beyond that of x and y. */
  axial?: { variance: Estimate; corrected?: boolean };
  /** Whether noise or blur that all axes share was corrected. */
  isCorrected: boolean;
  samples: { tests?: OmittedTests; findings: Finding[]; weight: number }[];
  /** The correction of the model, if these options were changed. Undefined if there is then none, or none is possible. */
  throughWith(changes: Stated): Projected | undefined;
}

/** What stands in where nothing is known. The lengths are shares of the diameter, and the cutoff's is one of the range. */
const TYPICAL = { pixelSize: 0.01, diameter: 0.02, noise: 0.01, heights: 0.1, sizes: 0.03, cutoff: 0.2 };

const percent = (share: number): string => `${rounded(100 * share, 2)}%`;

/** A simulator's positions have no calibration and no camera. */
const isFilmed = ({ frames }: Circumstances): boolean => !isSimulated(frames);

function pixelSize(all: Circumstances): Variation[] {
  const { solution, frames, stated } = all;
  const given = frames.source?.pixelSizeError;
  const share = given ?? (frames.lengthUnit === 'um' && isFilmed(all) ? TYPICAL.pixelSize : 0);
  if (!share) return [];
  const factors = { length: 1 + share, diameter: stated.diameterInPixels ? 1 + share : 1 };
  const change = `pixels ${percent(share)} larger`;
  return [
    {
      source: 'pixel-size',
      kind: given ? 'given' : 'typical',
      change,
      ...largerPixels(solution.problem.forms, factors),
    },
  ];
}

function diameter(all: Circumstances): Variation[] {
  const { forms } = all.solution.problem;
  const [{ diameter: value }, { diameter: given }] = [all.stated, all.uncertainties];
  const [{ family, through }] = forms;
  if (!value || !(through || (family.kind === 'parametric' && family.sized))) return [];
  const share = given === undefined ? TYPICAL.diameter * Number(isFilmed(all)) : given / value;
  if (!share) return [];
  const other = through && all.throughWith({ diameter: value * (1 + share) });
  return [
    {
      source: 'diameter',
      kind: given ? 'given' : 'typical',
      change: `diameter ${percent(share)} larger`,
      forms: forms.map((form) => rescaled(form, { length: 1, diameter: 1 + share }, other)),
    },
  ];
}

function bjerrumLength({ solution: { problem, theta }, stated, uncertainties }: Circumstances): Variation[] {
  const [{ family }] = problem.forms;
  const share = (uncertainties.bjerrumLength ?? 0) / (stated.bjerrumLength ?? 1);
  if (!share || family.kind === 'linear' || !family.sized || !('charge' in family.parameters(theta))) return [];
  const change = `Bjerrum length ${percent(share)} longer`;
  return [{ source: 'bjerrum-length', kind: 'given', change, ...longerBjerrumLength(1 + share) }];
}

const seenWith = ({ solution }: Circumstances, projection: Projection): Pick<Variation, 'forms'> => ({
  forms: solution.problem.forms.map((form) => seenThrough(form, projection)),
});

function camera(all: Circumstances): Variation[] {
  const { frames, stated, uncertainties, tracked } = all;
  const text = (variance: number): string => lengthText(Math.sqrt(Math.abs(variance)), frames);
  const varied = (source: string, kind: Variation['kind'], change: string, variance: number): Variation[] =>
    variance ? [{ source, kind, change, ...seenWith(all, addedVariance(variance, frames.dimension)) }] : [];
  const meanSquare = (sizes: number[]): number => Math.hypot(...sizes) ** 2 / sizes.length;
  const { noise = [0] } = stated;
  const larger = meanSquare(noise.map((size, axis) => size + (uncertainties.noise?.[axis] ?? 0)));
  const { exposure = 0 } = uncertainties;
  // A free particle loses D t_e/3. Close pairs lose less, and tracks may have measured the loss, so this errs on the large side.
  const given = [
    ...varied('noise', 'given', `noise of ${text(larger)}`, larger - meanSquare(noise)),
    ...varied(
      'exposure',
      'given',
      `exposure longer by ${percent(exposure)} of a frame`,
      (-exposure * (tracked?.diffusion ?? 0)) / 3,
    ),
  ];
  if (all.isCorrected || stated.noise || !isFilmed(all) || all.isSharp) return given;
  if (tracked) {
    const { value, error } = tracked.netVariance;
    const left = Math.hypot(value, error) * (value < 0 ? -1 : 1);
    return [
      ...given,
      ...varied(
        left < 0 ? 'exposure' : 'noise',
        'measured',
        `${left < 0 ? 'blur' : 'noise'} of ${text(left)}, as the tracks allow`,
        left,
      ),
    ];
  }
  const usual = (TYPICAL.noise * all.diameter) ** 2;
  const suggested = (frames.source?.locator?.noise ?? frames.source?.noiseEstimate ?? 0) ** 2;
  return [
    ...varied('noise', suggested ? 'measured' : 'typical', `noise of ${text(suggested || usual)}`, suggested || usual),
    ...(stated.exposure === 0 ? [] : varied('exposure', 'typical', `motion blur of ${text(usual)}`, -usual)),
  ];
}

/** To first order, a variance along z acts on u(r) as a third of it does along every axis. */
function axialBlur(all: Circumstances): Variation[] {
  if (!all.axial || all.axial.corrected) return [];
  const { value, error } = all.axial.variance;
  const variance = Math.hypot(Math.max(0, value), error);
  const change = `a blur along z of ${lengthText(Math.sqrt(variance), all.frames)}, as the data allow`;
  return [{ source: 'axial-blur', kind: 'measured', change, ...seenWith(all, addedVariance(variance / 3, 3)) }];
}

/** The corrections of the sums and of the model each bring an uncertainty. */
function corrections({ solution: { problem } }: Circumstances): Variation[] {
  const { table, whitening } = problem.loss;
  return (table.systematics ?? []).map(({ name, shift }) => ({
    source: name.replace(/^the /, '').replaceAll(' ', '-'),
    kind: 'included',
    change: `the correction for ${name}`,
    offset: times(whitening, shift),
  }));
}

function layer(all: Circumstances): Variation[] {
  const { solution, frames, stated, uncertainties, diameter } = all;
  const [form, ...others] = solution.problem.forms;
  const varied = (source: string, kind: Variation['kind'], change: string, changes: Stated): Variation[] => {
    const through = all.throughWith(changes);
    return through ? [{ source, kind, change, forms: [rescaled(form, { length: 1, diameter: 1 }, through)] }] : [];
  };
  const heights = (kind: Variation['kind'], heightSpread: number): Variation[] =>
    varied('heights', kind, `heights that spread by ${lengthText(heightSpread, frames)}`, { heightSpread });
  const sizes = (kind: Variation['kind'], sizeSpread: number): Variation[] =>
    varied('sizes', kind, `diameters that spread by ${percent(sizeSpread)}`, { sizeSpread });
  const larger = (name: Single): number | undefined => uncertainties[name] && (stated[name] ?? 0) + uncertainties[name];
  const [height, contrast, size] = [larger('heightSpread'), larger('densityContrast'), larger('sizeSpread')];
  const unknown = others.length === 0 && isFilmed(all) && !all.isSharp;
  const flat = unknown && frames.dimension === 2 && (stated.heightSpread ?? stated.densityContrast) === undefined;
  return [
    ...(height ? heights('given', height) : flat ? heights('typical', TYPICAL.heights * diameter) : []),
    ...(contrast
      ? varied('heights', 'given', `a density contrast of ${rounded(contrast, 3)}`, { densityContrast: contrast })
      : []),
    ...(size
      ? sizes('given', size)
      : unknown && stated.sizeSpread === undefined && !frames.gaps
        ? sizes('typical', TYPICAL.sizes)
        : []),
  ];
}

function locator(all: Circumstances): Variation[] {
  const { source, pixelSize: [width, height] = [1, 1] } = all.frames;
  const pairs = source?.locator?.check.pairs;
  if (!pairs || pairs.r.length < 2) return [];
  const lengths = (pixels: number[]): number[] => pixels.map((each) => each * Math.sqrt(width * height));
  const varied = (name: string, change: string, shift: number[]): Variation[] =>
    shift.some(Boolean)
      ? [
          {
            source: name,
            kind: 'measured',
            change,
            ...seenWith(all, shiftedPairs(lengths(pairs.r), lengths(shift), 2)),
          },
        ]
      : [];
  return [
    ...varied('locator', "the locator's error in the distance of a pair", pairs.shift),
    ...varied('interference', 'the remaining shift from the interference of two images', pairs.unexplained),
  ];
}

function cutoff({ solution, uncertainties: { cutoff: given }, frames }: Circumstances): Variation[] {
  const { forms } = solution.problem;
  const ends = forms.map(({ basis: { knots, cutoff } }, n) => {
    const end = n === 0 ? solution.potential.cutoff : cutoff;
    return end - Math.min(given || TYPICAL.cutoff * (end - knots[0]), (end - knots[0]) / 2);
  });
  const change = forms.length > 1 ? 'shorter cutoffs' : `a cutoff of ${lengthText(ends[0], frames)}`;
  return [{ source: 'cutoff', kind: given ? 'given' : 'tested', change, ...shorterCutoffs(solution, ends) }];
}

const TERMS = {
  angular: 'an angular term',
  triplet: 'a three-body term',
  types: 'a u(r) for each pair of types',
  radii: 'a dependence on the radii',
};

function omittedTerms({ solution, samples }: Circumstances): Variation[] {
  const made = (name: string): Finding[] =>
    samples.flatMap(({ findings }) => findings.filter((each) => each.name === name && each.pValue !== null));
  const tested = samples.flatMap(({ tests, weight }) => (tests ? [{ tests, weight }] : []));
  // A field that is left out acts on u(r) only in second order.
  const bounds = made('field').map(({ shift, size = 0, detects = 0 }) => shift ?? Math.max(size, detects) ** 2);
  const field: Variation = {
    source: 'field',
    kind: 'tested',
    change: 'a further external field',
    bound: Math.max(...bounds),
  };
  return [
    ...(bounds.length > 0 ? [field] : []),
    ...Object.entries(TERMS).flatMap(([source, change]): Variation[] => {
      const offset = made(source).length > 0 && offsetWith(solution, tested, source);
      return offset ? [{ source, kind: 'tested', change, offset }] : [];
    }),
  ];
}

const SOURCES = [
  pixelSize,
  diameter,
  bjerrumLength,
  camera,
  axialBlur,
  corrections,
  layer,
  locator,
  cutoff,
  omittedTerms,
];

export function variationsOf(circumstances: Circumstances): Variation[] {
  return SOURCES.flatMap((source) => source(circumstances));
}
