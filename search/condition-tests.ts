/** The tests of the overidentifying conditions: those that the fit could not meet by construction. */

import { combination } from './algebra.js';
import type { Part } from './conditions.js';
import { PARTS } from './conditions.js';
import type { Hypothesis, Test } from './hotelling.js';
import { blocksOf, standardised, testRows } from './hotelling.js';
import { JUDGE } from './judge-constants.js';
import type { Row } from './rows.js';
import { mergedRows } from './rows.js';
import type { Finding, TestName } from './tests.js';
import { moreData } from './tests.js';

/** A hypothesis, and its test against every part of the loss. */
export interface Examined {
  hypothesis: Hypothesis;
  rows: Row[];
  test(part?: Part): Test;
}

/** Tests as many conditions as the blocks support. Isotropy is no test once the aspect has been fitted to it. */
export function examine(hypothesis: Hypothesis, isotropy: boolean): Examined {
  const { table } = hypothesis;
  const allowed = Math.max(4, Math.floor(blocksOf(hypothesis) / JUDGE.blocksPerRow));
  const terms = [...new Set(table.conditions.map(({ term = 0 }) => term))];
  const of = (wanted: Part, most = Infinity): Row[] =>
    terms.flatMap((own) =>
      mergedRows(
        table,
        ({ part, term = 0 }) => part === wanted && term === own,
        JUDGE.pairsPerRow,
        Math.max(1, most / terms.length),
      ),
    );
  const others = [
    ...of('temperatures').slice(0, Math.max(1, Math.floor(allowed / 8))),
    ...(isotropy ? of('isotropy') : []),
  ];
  const left = Math.max(4, allowed - others.length);
  const moves = of('moves', left / 2);
  const rows = [...of('sumRule', left - moves.length), ...moves, ...others];
  return { hypothesis, rows, test: testRows(hypothesis, rows) };
}

/** The sum rule or the moves resolved in r: each condition's residual in standard deviations, at the middle of its feature. */
export function residualsAlong({ hypothesis, rows }: Examined, part: Part, term = 0): { r: number[]; z: number[] } {
  const radial = rows.filter((row) => row.part === part && row.term === term);
  return { r: radial.map(({ centre }) => centre ?? 0), z: radial.map(({ mix }) => standardised(hypothesis, mix) + 0) };
}

export interface ConditionTests {
  findings: Finding[];
  /** Why the data are too few for a test, if they are. */
  lacking: string[];
  size?: { chiSquared: number; degreesOfFreedom: number };
  failures: { part: Part; range?: [number, number] }[];
}

/** A potential that is not `claimed` is not tested. */
export function testConditions(examined: Examined, lengthText: (r: number) => string, claimed = true): ConditionTests {
  const { hypothesis, test } = examined;
  const { chiSquared, freedom: degreesOfFreedom } = test();
  const pairs = Math.round(
    hypothesis.table.conditions.reduce((sum, each) => sum + (each.part === 'sumRule' ? (each.pairs ?? 0) : 0), 0),
  );
  const lacking = [
    hypothesis.blocks.count < JUDGE.fewestForTest.blocks &&
      `The data hold only ${hypothesis.blocks.count} independent blocks; error bars need ${JUDGE.fewestForTest.blocks}.${moreData(JUDGE.fewestForTest.blocks / hypothesis.blocks.count)}`,
    pairs < JUDGE.fewestForTest.pairs &&
      `Only about ${pairs} independent pairs are close enough to interact; a test needs ${JUDGE.fewestForTest.pairs}.${moreData(JUDGE.fewestForTest.pairs / pairs)}`,
    degreesOfFreedom < 1 && 'There are as many parameters as usable conditions, so no condition is left for a test.',
  ].filter((reason) => reason !== false);
  const obstacle = lacking.length > 0 ? 'too little data' : claimed ? undefined : 'no potential was fitted';
  const suspect = !obstacle && Math.min(test().pValue, test('moves').pValue) < JUDGE.significance;
  const { failures, reasons } = suspect ? failingParts(examined, lengthText) : { failures: [], reasons: [] };
  const own = (name: TestName, { pValue, freedom }: Test): Finding =>
    obstacle || freedom < 0.5 ? { name, pValue: null, note: obstacle ?? 'no trial moves' } : { name, pValue, reasons };
  const findings = [own('conditions', test()), own('moves', test('moves'))];
  return { findings, lacking, failures, ...(claimed && { size: { chiSquared, degreesOfFreedom } }) };
}

function failingParts(
  examined: Examined,
  lengthText: (r: number) => string,
): { failures: ConditionTests['failures']; reasons: string[] } {
  const { test } = examined;
  const worst = Math.min(...PARTS.map((part) => test(part).pValue));
  const failures = PARTS.filter((part) => test(part).pValue <= Math.max(worst, JUDGE.significance)).map((part) =>
    part === 'sumRule' || part === 'moves' ? { part, range: failingRange(examined, part) } : { part },
  );
  const reasons = failures.map(({ part, range }) => {
    const size = `χ² = ${Number(test(part).chiSquared.toPrecision(3))}, where about ${Math.max(1, Math.round(test(part).freedom))} is expected`;
    if (range) {
      const subject = part === 'moves' ? 'The trial moves fail' : 'The sum rule fails';
      return `${subject} from r = ${lengthText(range[0])} to ${lengthText(range[1])} (${size}): the data do not follow this u(r) there.`;
    }
    if (part === 'temperatures') return `The temperatures differ from 1 by more than their errors allow (${size}).`;
    return `The isotropy test fails (${size}): the axes do not give the same temperature.`;
  });
  return { failures, reasons };
}

/**
 * Where a radial part fails. A smooth error in u hardly shows in any one narrow feature, so bumps of every width are
 * tried. The range takes in the worst bump, and each narrow feature that is beyond noise and a fair part of the worst.
 */
function failingRange(examined: Examined, part: Part): [number, number] {
  const radial = examined.rows.filter((row) => row.part === part);
  const sizes = radial.map(({ mix }) => Math.abs(standardised(examined.hypothesis, mix)));
  // In a mixture it is that of the worst pair of types.
  const { term } = radial[sizes.indexOf(Math.max(...sizes))];
  const { r, z } = residualsAlong(examined, part, term);
  const mixes = radial.filter((row) => row.term === term).map(({ mix }) => mix);
  let worst = { first: 0, last: 0, size: 0 };
  for (let first = 0; first < r.length; first++) {
    for (let last = first; last < r.length; last++) {
      const bump = r.map((_, k) =>
        k < first || k > last ? 0 : Math.sin((Math.PI * (k - first + 1)) / (last - first + 2)),
      );
      const size = Math.abs(standardised(examined.hypothesis, combination(bump, mixes)));
      if (size > worst.size) worst = { first, last, size };
    }
  }
  const largest = Math.max(...z.map(Math.abs));
  const failing = r.flatMap((_, k) => (Math.abs(z[k]) >= Math.max(3, largest / 4) ? [k] : []));
  // The feet of the bump carry little of it.
  const foot = Math.round((worst.last - worst.first) / 6);
  const [first, last] = [Math.min(worst.first + foot, ...failing), Math.max(worst.last - foot, ...failing)];
  return [(r[first] + r[Math.max(0, first - 1)]) / 2, (r[last] + r[Math.min(r.length - 1, last + 1)]) / 2];
}
