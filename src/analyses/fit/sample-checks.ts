/** Refuses samples and options that cannot share one u(r). */

import { InputError } from '../../base/errors.js';
import { lengthText } from '../../base/units.js';
import { expectFrames, type Frames } from '../../frames/frames.js';
import type { Plan } from '../plan/plan.js';
import { limitsFor } from '../plan/requests.js';
import type { SampleResult } from '../result.js';
import type { FitSettings } from './options.js';
import { withoutRepeats } from './repeats.js';
import type { NamedSample } from './samples.js';

/** Each sample with a name of its own: the one given, or else its file's, or its number. */
export function namedSamples(given: readonly (Frames | NamedSample)[], fewest = 2): NamedSample[] {
  if (!Array.isArray(given) || given.length < fewest) {
    throw new InputError(
      '--samples needs at least two samples, each a file or a folder; in the library, an array of frames. For one, use a plain fit.',
    );
  }
  const samples = given.map((each: Frames | NamedSample, k) => {
    const { name, frames, ...rest } = Object.hasOwn(Object(each), 'frames')
      ? (each as NamedSample)
      : { name: undefined, frames: each as Frames };
    expectFrames(frames);
    return { ...rest, name: String(name ?? frames.source?.files[0] ?? `sample ${k + 1}`), frames };
  });
  for (const [k, sample] of samples.entries()) for (const other of samples.slice(0, k)) checkPair(other, sample);
  const named = samples.map(({ name, ...rest }, k) => ({
    ...rest,
    name: samples.some((other, j) => j !== k && other.name === name) ? `${name} (${k + 1})` : name,
  }));
  return withoutRepeats(named, fewest);
}

const UNITS = { um: 'is in µm', px: 'is in pixels', file: 'names no unit' };

function checkPair({ name: first, frames: a }: NamedSample, { name: second, frames: b }: NamedSample): void {
  if (a.dimension !== b.dimension) {
    throw new InputError(
      `--samples needs one dimension, but "${first}" is ${a.dimension}D and "${second}" is ${b.dimension}D. Check the columns with \`pairfit inspect\`, or fit them apart.`,
    );
  }
  if (a.lengthUnit !== b.lengthUnit) {
    throw new InputError(
      `--samples needs one unit of length, but "${first}" ${UNITS[a.lengthUnit]} and "${second}" ${UNITS[b.lengthUnit]}. Give each its own pixel size, in a table of samples or in the library.`,
    );
  }
}

export function checkOptions(samples: NamedSample[], { loss, threeBody, byType }: FitSettings): void {
  if (loss === 'paper') {
    throw new InputError(
      "--loss paper solves the paper's equations for one sample. Leave out either --loss paper or --samples.",
    );
  }
  if (threeBody) {
    throw new InputError(
      '--three-body cannot be combined with --samples: each sample would have a three-body term of its own, and the pair terms that remain would not be comparable. Fit each file by itself with --three-body.',
    );
  }
  const typesOf = ({ frames }: NamedSample): string => JSON.stringify(frames.typeNames ?? []);
  const odd = byType && samples.find((sample) => typesOf(sample) !== typesOf(samples[0]));
  if (odd) {
    throw new InputError(
      `--by-type with --samples needs the same types in each, but "${samples[0].name}" has ${typesOf(samples[0])} and "${odd.name}" has ${typesOf(odd)}. Rename the types, or fit the files apart.`,
    );
  }
}

/** One pass must suit every sample. */
export function checkTerms(members: SampleResult[]): void {
  const fittedIn = (result: SampleResult): string[] =>
    (result.pairs ?? []).flatMap(({ fitted, types }) => (fitted ? [`"${types[0]}" with "${types[1]}"`] : []));
  for (const member of members) {
    const lacking = members.flatMap(fittedIn).find((pair) => !fittedIn(member).includes(pair));
    if (lacking) {
      throw new InputError(
        `--by-type with --samples needs the same pairs of types in each, but "${member.name}" has too few of ${lacking}. Leave out that sample, or fit the files apart.`,
      );
    }
  }
}

export function checkCommonRange(plans: Plan[]): void {
  const samples = plans.flatMap((plan) => plan.samples);
  for (const n of samples[0].sample.pairs.keys()) {
    const { longestRange } = limitsFor(samples, n);
    const outermost = Math.max(...samples.map(({ sample }) => sample.pairs[n].limits.minDistance));
    if (1.05 * outermost < (plans[0].options.cutoff ?? longestRange)) continue;
    const text = (length: number): string => lengthText(length, samples[0].selected);
    throw new InputError(
      `The samples have no range of r in common: pairs begin at ${text(outermost)} in one, and another allows only ${text(longestRange)}. Check that the files are in the same unit.`,
    );
  }
}
