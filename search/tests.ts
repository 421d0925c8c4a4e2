/** Several tests of one sample, and the one p-value that allows for their number. */

import { JUDGE } from './judge-constants.js';

export type TestName =
  'conditions' | 'moves' | 'field' | 'angular' | 'triplet' | 'types' | 'radii' | 'equilibrium' | 'samples';

/** A test, before it is known how many others there are. */
export interface Finding {
  name: TestName;
  /** null if it was not made or had no power, which `note` explains, or if its term was `fitted` instead. */
  pValue: number | null;
  note?: string;
  fitted?: boolean;
  /** The least energy that it would have noticed, in kT: by how much the term changes when a typical particle is moved. */
  detects?: number;
  /** Where it fails: that energy as it is seen, and how far fitting the term moves u(r), in kT. */
  size?: number;
  shift?: number;
  /** What to say if it fails, where that is more than its name says. */
  reasons?: string[];
}

export interface TestResult extends Omit<Finding, 'fitted' | 'reasons'> {
  outcome: 'passed' | 'failed' | 'fitted' | 'untested';
}

/** Šidák's rule: the chance that the least of so many independent p-values is this small. */
export function sidak(pValue: number, count: number): number {
  return -Math.expm1(count * Math.log1p(-pValue)) + 0;
}

/** One test for each name: the worst of those that several samples made, allowing for their number. */
export function worstOfEach(findings: Finding[]): Finding[] {
  return [...new Set(findings.map(({ name }) => name))].map((name) => {
    const all = findings.filter((each) => each.name === name);
    const made = all.filter(({ pValue }) => pValue !== null).sort((a, b) => Number(a.pValue) - Number(b.pValue));
    if (made.length < 2) return made[0] ?? all[0];
    const limits = made.flatMap(({ detects }) => detects ?? []);
    return {
      ...made[0],
      pValue: sidak(Number(made[0].pValue), made.length),
      ...(limits.length > 0 && { detects: Math.max(...limits) }),
      reasons: made.flatMap(({ pValue, reasons = [] }) => (Number(pValue) < JUDGE.significance ? reasons : [])),
    };
  });
}

/** The conditions of the fit have half of the chance of a false alarm, and the other tests share the rest. */
export function combined(findings: Finding[]): { tests: TestResult[]; pValue: number } {
  const others = findings.filter(({ name, pValue }) => name !== 'conditions' && pValue !== null).length;
  const adjusted = findings.map(({ name, pValue }) => {
    const share = name === 'conditions' ? (others > 0 ? 0.5 : 1) : 0.5 / others;
    return pValue === null ? 1 : sidak(pValue, 1 / share);
  });
  const tests = findings.map(({ fitted, size, shift, reasons: _, ...rest }, k): TestResult => {
    if (adjusted[k] < JUDGE.significance)
      return { ...rest, outcome: 'failed', ...(size !== undefined && { size }), ...(shift !== undefined && { shift }) };
    return { ...rest, outcome: fitted ? 'fitted' : rest.pValue === null ? 'untested' : 'passed' };
  });
  return { tests, pValue: Math.min(...adjusted) };
}

/** To follow a sentence on what the data lack, by a factor that more frames would make up. */
export function moreData(factor: number): string {
  // A tenth is added, since the factor is itself uncertain.
  return factor < 1e4
    ? ` About ${Number(Math.ceil(1.1 * factor).toPrecision(2))} times as many independent frames would be enough.`
    : '';
}
