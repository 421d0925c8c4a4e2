/** The tests behind a verdict: what was tested, what was not, and what a failure means for a well. */
import type { TestName, TestResult } from '../../search/tests.js';
import type { FitResult, PotentialResult, Verdict } from '../analyses/result.js';
import { lengthText } from '../base/units.js';
import { estimateText, lengthEstimateText, numberText, pValueText } from './numbers.js';
import { labelled, type Row } from './rows.js';

/** In the order in which they are told. */
const STANDINGS = ['failed', 'passed', 'fitted', 'no power', 'untested'] as const;
export type Standing = (typeof STANDINGS)[number];

export interface ShownTest extends TestResult {
  standing: Standing;
}

export type Tested = Pick<PotentialResult, 'verdict' | 'field'> & Pick<FitResult, 'upperLimit'> & { analysis?: string };

/** A fit that runs to its end lists these, whatever the file holds. */
const ALWAYS: TestName[] = ['field', 'angular', 'triplet', 'equilibrium'];

/** Where no interaction is detected these are tests of u = 0, which is not claimed. */
const OF_THE_CURVE: TestName[] = ['conditions', 'moves'];

/** None for a result that was saved without them. */
export function testsOf({ verdict: { tests }, field, upperLimit, analysis }: Tested): ShownTest[] {
  if (!tests) return [];
  const skipped = (analysis === 'steps' ? [] : ALWAYS)
    .filter((name) => !tests.some((test) => test.name === name))
    .map((name): TestResult => ({ name, outcome: 'untested', pValue: null, note: 'the run was stopped before it' }));
  const standingOf = ({ name, outcome, detects }: TestResult): Standing => {
    if (outcome === 'untested') return detects === undefined ? 'untested' : 'no power';
    // The test of a fitted field is of what is left, and its passing does not mean that there is none.
    return name === 'field' && field && outcome === 'passed' ? 'fitted' : outcome;
  };
  return [...tests, ...skipped]
    .filter(({ name }) => !upperLimit || !OF_THE_CURVE.includes(name))
    .map((test) => ({ ...test, standing: standingOf(test) }));
}

/** "FAILED: triplet; passed: conditions, moves; untested: equilibrium". */
export function testRows(result: Tested): Row[] {
  const tests = testsOf(result);
  const groups = STANDINGS.flatMap((wanted) => {
    const names = tests.filter(({ standing }) => standing === wanted).map(({ name }) => name);
    return names.length > 0 ? `${wanted === 'failed' ? 'FAILED' : wanted}: ${names.join(', ')}` : [];
  });
  return labelled('Tests', [groups.join('; ')]);
}

export function hasFailed({ status, tests = [] }: Verdict): boolean {
  return status === 'inconsistent' || tests.some(({ outcome }) => outcome === 'failed');
}

/** Under a failed test the error bars do not hold, and a well is given without them. So is one that only the model has. */
export function wellRows({
  well,
  attraction,
  verdict,
  data,
}: Pick<FitResult, 'well' | 'attraction' | 'verdict' | 'data'>): Row[] {
  if (!well) return [];
  const { depth, distance } = well;
  if (!hasFailed(verdict) && !well.assumed)
    return [
      [
        'Well',
        `${estimateText(depth)} kT deep, at r = ${lengthEstimateText(distance, data)}${attraction ? ` (${pValueText(attraction.pValue)})` : ''}`,
      ],
    ];
  const dip = `u dips by about ${numberText(depth.value, 2)} kT at r = ${lengthText(distance.value, data)}`;
  const reason = hasFailed(verdict) ? 'a test failed' : "it comes from the model's form, and a spline does not show it";
  return [['Well?', `MAY BE FALSE, since ${reason}: ${dip}`]];
}

/** What a spline says of a well: its significance, or how deep one could be. */
export function attractionRows({
  well,
  attraction,
  verdict,
}: Pick<FitResult, 'well' | 'attraction' | 'verdict'>): Row[] {
  if (!attraction || verdict.status !== 'consistent') return [];
  const { sigmas, pValue, limit } = attraction;
  const text = well
    ? `u is ${numberText(sigmas, 2)} errors below zero at its deepest: ${pValueText(pValue)}, allowing for the search over r`
    : `none is seen; at 95% confidence, no smooth well is deeper than ${numberText(limit, 2)} kT`;
  return [['Attraction', text]];
}
