/** Finds a blur along z in a stack, and corrects for it. */

import { chiSquaredTail } from '../../../search/distributions.js';
import { percent, rounded } from '../../base/numbers.js';
import type { Estimate } from '../../base/progress.js';
import { lengthText, type Units } from '../../base/units.js';
import { isSimulated } from '../../frames/frames.js';
import { type AxialPoint, type AxialStep, axialStep } from '../../measure/axial.js';
import { removeVariance } from '../../measure/noise.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { Request } from '../../measure/request.js';
import type { SumCorrection } from '../../measure/sample.js';
import { noiseIn } from '../../measure/sample.js';
import type { Context } from '../context.js';
import type { Decision } from '../decision.js';
import { rescaled } from './aspect-rule.js';
import { fitPilot } from './pilot.js';
import type { Draft, PlannedSample, Rule } from './plan.js';
import { requestsAfter, sketchRequest } from './requests.js';

const { axial: AXIAL } = PLAN;

const UNMEASURED: Decision = {
  choice: 'axialBlur',
  value: 'not measured',
  rule: 'A blur along z cannot be measured if the data are too few, or if it or the error of the z scale is a quarter of the contact distance.',
};

/** A hard core rules a blur out. Noise that was given for z, or that tracks have shown, is corrected already. */
function mayBeBlurred({ options, pilot, samples: [{ sample }] }: Draft): boolean {
  const { frames, survey } = sample;
  const known = (options.noise?.length ?? 0) > 1 || (noiseIn(sample) !== undefined && !options.noise);
  return (
    frames.dimension === 3 &&
    !isSimulated(frames) &&
    pilot.detected &&
    survey.wall !== undefined &&
    !(survey.hardCore || known || options.angular)
  );
}

export const FIT_AXIAL_BLUR: Rule = {
  most: 1,
  fires: mayBeBlurred,
  async apply(draft, context) {
    const { samples, options, pilot } = draft;
    const [planned] = samples;
    const pairs = pilot.pairs.map((_, n) => sketchRequest(draft, n));
    const [request] = await requestsAfter(draft, pairs, context.run);
    const found = await measureBlur(planned, request, context);
    if (!found) return { ...draft, decisions: [...draft.decisions, UNMEASURED] };
    const { variance, stretch, explained } = found;
    const shows = explained && variance.value > AXIAL.significance * variance.error;
    const decisions = [...draft.decisions, blurDecision(variance, shows)];
    const off = options.loss === 'paper' ? '--loss paper' : options.ignoreBlur && '--ignore-blur';
    if (!shows) return { ...draft, samples: [{ ...planned, axial: explained ? { variance } : undefined }], decisions };
    const message = blurMessage(variance, planned.selected, off, options.scanSpeed !== undefined);
    const warnings = [...planned.warnings, { code: 'axial-blur', message } as const];
    if (off) return { ...draft, samples: [{ ...planned, warnings, axial: { variance } }], decisions };

    const corrections = [...planned.sample.corrections, blurCorrection(variance, planned.selected, options.seed)];
    const { aspect } = planned;
    const blurred = {
      ...planned,
      warnings,
      axial: { variance, corrected: true },
      sample: { ...planned.sample, corrections },
    };
    const refined = aspect && {
      logs: aspect.logs.with(1, aspect.logs[1] + stretch.value),
      errors: aspect.errors.with(1, stretch.error),
    };
    const next = {
      ...draft,
      samples: [await rescaled(blurred, refined, options, context)],
      selection: undefined,
      decisions,
    };
    return { ...next, pilot: await fitPilot(next, context, pilot.pairs) };
  },
};

/** A first step is the test. If it sees any anisotropy, further steps follow until they settle. */
async function measureBlur(
  { sample, nuisance }: PlannedSample,
  request: Request,
  { run }: Context,
): Promise<(AxialStep & { explained: boolean }) | undefined> {
  const first = await axialStep(sample, request, nuisance, [0, 0], AXIAL.test, run);
  if (!first) return undefined;
  const isotropic = chiSquaredTail(first.chiSquared, first.conditions) > AXIAL.isotropic;
  if (isotropic && first.variance.value < AXIAL.significance * first.variance.error)
    return { ...first, explained: true };
  let last: AxialStep | undefined = first;
  for (let step = 0; last && step < AXIAL.steps; step++) {
    const at: AxialPoint = [Math.max(0, last.variance.value), last.stretch.value];
    if (at[0] > (sample.survey.contact / 4) ** 2 || Math.abs(at[1]) > AXIAL.mostStretch) return undefined;
    last = await axialStep(sample, request, nuisance, at, AXIAL.estimate, run);
    const near = ({ value, error }: Estimate, before: number): boolean => Math.abs(value - before) < error / 2;
    if (last && near({ ...last.variance, value: Math.max(0, last.variance.value) }, at[0]) && near(last.stretch, at[1]))
      break;
  }
  if (!last) return undefined;
  const { share, pValue } = AXIAL.unexplained;
  const explained = last.left < share * first.chiSquared || chiSquaredTail(last.left, last.conditions - 2) > pValue;
  return { ...last, explained };
}

/** The standard deviation that has this variance. */
function sizeOf({ value, error }: Estimate): Estimate {
  return { value: Math.sqrt(value), error: error / (2 * Math.sqrt(value)) };
}

function blurCorrection(variance: Estimate, units: Units, seed: number): SumCorrection {
  const blur = sizeOf(variance);
  return {
    name: 'axial blur',
    passes: removeVariance({ axes: [0, 0, variance.value] }, seed, variance.error / variance.value, 'axial'),
    noise: [0, 0, blur.value],
    common: false,
    record: {
      name: 'axial-blur',
      origin: 'measured',
      values: { blur },
      description: `a blur of ${lengthText(blur.value, units)} along z, measured from the directions of close pairs`,
    },
  };
}

function blurMessage(variance: Estimate, units: Units, off: string | false | undefined, scanned: boolean): string {
  const { value, error } = sizeOf(variance);
  const seen = `The positions are blurred along z by ${lengthText(value, units)} ± ${percent(error / value)} more than along x and y, which softens the wall of u(r).`;
  const done = off
    ? `This is not corrected, since ${off} turns that off.`
    : 'It is corrected as localisation noise. The error bars include its uncertainty. Noise that all axes share cannot be seen: give it with --noise.';
  const other = scanned
    ? ''
    : ' If the particles move while a stack is scanned, this correction removes only about half of the bias, and the error bars do not include the rest: give --scan-speed and --diffusion.';
  return `${seen} ${done}${other}`;
}

function blurDecision({ value, error }: Estimate, shows: boolean): Decision {
  return {
    choice: 'axialBlur',
    value: shows ? Math.sqrt(value) : 'none',
    rule: 'A blur along z is fitted if it is significant, and explains the directions of close pairs.',
    statistic: { name: 'variance over its error', value: rounded(value / error, 3) + 0 },
    threshold: AXIAL.significance,
  };
}
