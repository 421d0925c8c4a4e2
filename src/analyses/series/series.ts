/** A series: samples that share some parameters of a model, and each have their own values of the others. */

import { parametersOf, wellOf } from '../../../search/estimates.js';
import { type LoneFit, shareParameters } from '../../../search/shared-parameters.js';
import type { Finding } from '../../../search/tests.js';
import { bandOf, totalOf } from '../../../search/uncertainty.js';
import { verdictOf } from '../../../search/verdict.js';
import { InputError, type Warning } from '../../base/errors.js';
import { flagOf } from '../../base/options.js';
import type { Answer } from '../estimate/estimation.js';
import { findingsIn, inSample, warningIn } from '../judge/samples.js';
import type { FitResult, SampleResult } from '../result.js';

export interface Member {
  result: SampleResult;
  /** Absent where no interaction was detected. */
  answer?: Answer;
}

/** `wanted` names the separate parameters, or is `all`. The fields that belong to one state are the first sample's. */
export function seriesOf(
  members: Member[],
  wanted: string[],
  leftOut: Warning[],
): FitResult & { samples: SampleResult[] } {
  const fitted = members.filter((member): member is Required<Member> => loneFitOf(member) !== undefined);
  const fits = fitted.flatMap((member) => loneFitOf(member) ?? []);
  checkAlike(fitted);
  const { names, free } = namesOf(fitted);
  const separate = separateOf(wanted, names, members[0].result.model, fitted.length > 0);
  const tied = fits.length > 1 ? free.filter((name) => !separate.includes(name)) : [];
  const joint = tied.length > 0 ? shareParameters(fits, tied) : undefined;
  const shared = joint ? tied : [];
  const equal = free
    .filter((name) => fits.length > 1 && name !== 'referenceEnergy')
    .flatMap((name) => {
      const own = shareParameters(fits, [name]);
      return own ? [[name, own.test.pValue]] : [];
    });

  const samples = members.map((member): SampleResult => {
    const { name, quantities, ...alone } = member.result;
    const s = fitted.indexOf(member as Required<Member>);
    const own = joint && s >= 0 ? withShared(alone, fitted[s].answer, joint.thetas[s], joint.covariances[s]) : alone;
    return { name, ...(quantities && { quantities }), ...own, alone };
  });
  const inWords = tied.map((name) => flagOf(name).slice(2).replaceAll('-', ' ')).join(' and ');
  const reason = `The samples do not share one ${inWords}.`;
  const sharing: Finding[] = joint ? [{ name: 'samples', pValue: joint.test.pValue, reasons: [reason] }] : [];
  const reservations = samples.flatMap(({ name, verdict }) =>
    verdict.status === 'undetermined' ? verdict.reasons.map((each) => inSample(name, each)) : [],
  );
  if (tied.length > 0 && !joint)
    reservations.push(`No joint fit with one ${inWords} was found, so each sample is shown alone.`);
  const verdict = verdictOf(
    { findings: [], lacking: [], failures: [] },
    [...samples.flatMap(findingsIn), ...sharing],
    reservations,
  );
  const differ = verdict.tests?.some(({ name, outcome }) => name === 'samples' && outcome === 'failed');
  const advice = `${reason} Use each one's values alone, or add what differs to --separate. A wrong pixel size or diameter in one sample has the same effect.`;

  // A curve that rests on rejected sharing describes no sample.
  const shown: SampleResult = differ ? members[0].result : samples[0];
  const { name: _, quantities: __, alone: ___, budget, errorFactors, structure, ...first } = shown;
  const { parameters, covariance } = samples[members.indexOf(fitted[0])] ?? first;
  const kept = shared.map((name) => covariance.names.indexOf(name));
  return {
    ...first,
    settings: { ...first.settings, separate: wanted },
    parameters: Object.fromEntries(shared.map((name) => [name, parameters[name]])),
    covariance: { names: shared, matrix: kept.map((i) => kept.map((j) => covariance.matrix[i][j])) },
    verdict,
    warnings: [
      ...(differ ? [{ code: 'samples-differ', message: advice } as const] : []),
      ...leftOut,
      ...samples.flatMap(({ name, warnings }) => warnings.map((each) => warningIn(name, each))),
    ],
    series: {
      shared,
      separate: names.filter((name) => !shared.includes(name)),
      ...(joint && { test: joint.test }),
      equal: Object.fromEntries(equal),
    },
    samples,
  };
}

/** A sample without a diameter has other parameters than one with it. */
function checkAlike(members: Member[]): void {
  const [first, ...others] = members.map(({ result }) => ({
    ...result,
    list: Object.keys(result.parameters).join(', '),
  }));
  const other = others.find(({ list }) => list !== first.list);
  if (other)
    throw new InputError(
      `"${first.name}" has the parameters ${first.list}, but "${other.name}" has ${other.list}. Give a diameter for every sample, or for none.`,
    );
}

function loneFitOf({ answer }: Member): LoneFit | undefined {
  const family = answer?.solution.problem.forms[0].family;
  if (!answer || family?.kind !== 'parametric') return undefined;
  return { theta: answer.solution.theta, covariance: totalOf(answer.steps), parameters: family.parameters };
}

/** The parameters, and those of them that can be shared: as many as the search has, so none that is held or derived. */
function namesOf([first]: Required<Member>[]): { names: string[]; free: string[] } {
  const family = first?.answer.solution.problem.forms[0].family;
  if (family?.kind !== 'parametric') return { names: [], free: [] };
  const names = Object.keys(first.result.parameters);
  return { names, free: family.names ?? names.slice(0, family.lower.length) };
}

function separateOf(wanted: string[], names: string[], model: string, fitted: boolean): string[] {
  if (wanted.includes('all')) return names;
  const refusal = (message: string): InputError => new InputError(message, { flag: '--separate' });
  if (!fitted)
    throw refusal(`--separate: the ${model} fit has no named parameters. Give a --model that has, or --separate all.`);
  const named = wanted.map((name) => name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase()));
  const unknown = named.find((name) => !names.includes(name));
  if (unknown)
    throw refusal(`--separate: there is no parameter "${unknown}". Give all, or some of ${names.join(', ')}.`);
  if (names.includes('referenceEnergy') && !named.includes('referenceEnergy'))
    throw refusal('--separate: to share the charge, give --diameter. Or give --separate referenceEnergy, or all.');
  return named;
}

/** A lone fit, moved to the joint estimate. What explains the lone error bars stays with `alone`. */
function withShared(alone: FitResult, { solution: lone }: Answer, theta: number[], covariance: number[][]): FitResult {
  const { budget: _, errorFactors: __, uncorrected: ___, well: before, ...rest } = alone;
  const solution = { ...lone, theta, potential: lone.problem.forms[0].potential(theta) };
  const potential = bandOf(solution, covariance, alone.potential.r);
  const well = wellOf(solution, covariance, potential);
  return { ...rest, ...parametersOf(solution, covariance), potential, ...(well && { well: { ...before, ...well } }) };
}
