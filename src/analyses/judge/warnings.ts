/** The one place where the warnings of a fit or a check are gathered, in the order in which they are told. */

import type { Examined } from '../../../search/condition-tests.js';
import { halvesAgree } from '../../../search/halves.js';
import type { Warning } from '../../base/errors.js';
import { mergeWarnings } from '../../base/merge-warnings.js';
import { causeWarnings } from '../../diagnose/causes.js';
import { depthScale } from '../../diagnose/depth-scale.js';
import {
  AMBIGUOUS_THREE_BODY,
  anisotropyWarning,
  boundPairsWarning,
  closePairsWarning,
  correlatedFramesWarning,
  fewDataWarning,
  halvesWarning,
  NO_ASPECT,
  nearContactWarning,
  shortCutoffWarning,
  strongNoiseWarning,
} from '../../diagnose/fit-warnings.js';
import { measureOccupancy } from '../../diagnose/occupancy.js';
import { unfilledWindow } from '../../diagnose/unfilled-window.js';
import type { Sample } from '../../measure/sample.js';
import { seenBy } from '../../measure/sample.js';
import { contactForce, type Estimation } from '../estimate/estimation.js';
import { fieldWarning } from '../terms/field-warning.js';
import { pairText, rarePairsWarning } from '../terms/pairs.js';
import type { Report } from './report.js';
import type { SampleComparison } from './samples.js';
import type { MeasuredTemperatures } from './temperatures.js';

interface Judged {
  report: Report;
  examined: Examined;
  temperatures: MeasuredTemperatures;
  /** Why the data are too few for a test, if they are. */
  lacking: string[];
  samples?: SampleComparison;
}

export function warningsOf(estimation: Estimation, judged: Judged): Warning[] {
  const {
    plan: {
      samples: [{ sample }],
      options,
    },
    pairs,
  } = estimation;
  const {
    report: { verdict, pairs: ofTypes = [] },
    samples,
  } = judged;
  const differ = verdict.tests?.some(({ name, outcome }) => name === 'samples' && outcome === 'failed');
  const ofData = samples
    ? [...(differ ? [samples.difference] : []), ...samples.warnings]
    : dataWarningsOf(estimation, judged);
  const ofCurves = [
    ofAnyPair(
      sample,
      (own, n) =>
        pairs[n].truncated && shortCutoffWarning(pairs[n].potential.cutoff, own.frames, options.cutoff !== undefined),
    ),
    // Under a failed test a well is no finding, and the causes are told already.
    verdict.status !== 'inconsistent' &&
      ofAnyPair(sample, (own, n) => {
        const { well } = pairs[n].figures;
        return well && !well.assumed && nearContactWarning(own, well.distance.value, options.overlap !== undefined);
      }),
    rarePairsWarning(ofTypes),
  ];
  const left = ofData.filter(({ code }) => !estimation.explained?.includes(code));
  // A joint curve has figures of its own, even where a sample has the same warning.
  return samples
    ? [...left, ...mergeWarnings(ofCurves, estimation.warnings)]
    : mergeWarnings(left, ofCurves, estimation.warnings);
}

function dataWarningsOf({ plan, pairs, loss, nonparametric = false }: Estimation, judged: Judged): Warning[] {
  const {
    report: { verdict, field, threeBody, temperatures },
    examined,
    temperatures: { plain, blocks },
    lacking,
  } = judged;
  const {
    samples: [{ sample, selected, aspect, motion, warnings }],
    options,
  } = plan;
  const early = [...warnings, ...(options.fitAspect && !aspect ? [depthScale(selected) ?? [], NO_ASPECT].flat() : [])];
  const told = (wanted: Warning['code']): boolean => early.some(({ code }) => code === wanted);
  const tested = verdict.pValue !== null;
  const causes = causeWarnings({
    ...sample,
    tests: verdict.tests ?? [],
    nonparametric,
    fieldNamed: options.field !== 'auto',
    overlapUndone: options.overlap !== undefined,
    aspectFitted: aspect !== undefined,
    motion,
  });
  // A field explains an uneven density, but a landscape may only imitate the edge of a window that is too large.
  const explained = (): boolean =>
    field !== undefined && !(field.kind === 'spline' && unfilledWindow(selected, measureOccupancy(selected)));
  const milder = [
    ...early.filter(({ code }) => code !== 'density-gradient' || !explained()),
    ofAnyPair(sample, (own, n) => closePairsWarning(own, sample.pairs[n].limits.minDistance)),
    ofAnyPair(sample, boundPairsWarning),
    field && fieldWarning(field, selected),
    threeBody &&
      !verdict.tests?.some(({ name, outcome }) => name === 'equilibrium' && outcome !== 'untested') &&
      AMBIGUOUS_THREE_BODY,
    plain && correlatedFramesWarning(plain, blocks, sample.survey.inefficiency),
    tested &&
      !told('anisotropy') &&
      anisotropyWarning(examined.test('isotropy').pValue, temperatures, aspect !== undefined),
    // Channels that follow each other differ, though nothing changes.
    tested && !told('files-are-channels') && halvesWarning(halvesAgree(loss), selected),
    ofAnyPair(sample, (own, n) => strongNoiseWarning(own, contactForce(own, pairs[n]))),
    !tested && fewDataWarning(lacking[0], selected),
  ];
  return joined(causes, mergeWarnings(milder), early);
}

/** One warning for all the pairs of types that raise it: the first one's, and the names of the others. */
function ofAnyPair(sample: Sample, warn: (own: Sample, n: number) => Warning | undefined | false): Warning | undefined {
  const [first, ...others] = sample.pairs.flatMap(({ types }, n) => {
    const warning = warn(seenBy(sample, n), n);
    const names = types?.map((type) => sample.frames.typeNames?.[type] ?? '');
    return warning ? [{ warning, pair: names && pairText({ types: names }) }] : [];
  });
  if (!first?.pair) return first?.warning;
  const also = others.length > 0 ? ` This warning also applies to ${others.map(({ pair }) => pair).join(', ')}.` : '';
  return { ...first.warning, message: `For ${first.pair}: ${first.warning.message}${also}` };
}

/** The causes come first, and stand for any milder warning of theirs. They take in one that has figures of its own. */
function joined(causes: Warning[], others: Warning[], early: Warning[]): Warning[] {
  const telling = others.filter(
    (each) => each.code === 'external-field' || (each.code === 'anisotropy' && early.includes(each)),
  );
  return [
    ...causes.map(({ code, message }) => ({
      code,
      message: [...telling.filter((each) => each.code === code).map((each) => each.message), message].join(' '),
    })),
    ...others.filter((each) => !causes.some(({ code }) => code === each.code)),
  ];
}
