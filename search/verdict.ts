import { combination, dot, times, type Vector } from './algebra.js';
import { errorOfSum } from './blocks.js';
import { type Part, type Totals, valuesOf } from './conditions.js';
import { chiSquaredTail } from './distributions.js';
import { lossParts, type WhitenedLoss } from './loss.js';

export interface Verdict {
  status: 'consistent' | 'inconsistent' | 'undetermined';
  /** null where there is too little data for a test. */
  pValue: number | null;
  /** Sentences that name the part that fails, or what is lacking. */
  reasons: string[];
  chiSquared?: number;
  degreesOfFreedom?: number;
  /** The parts that fail, with the range of r where the sum rule does. */
  failures?: { part: Part; range?: [number, number] }[];
}

/** A potential to be judged, with a loss that holds every condition at its natural weight. */
export interface Trial {
  loss: WhitenedLoss;
  totals: Totals;
  /** The force at the table's nodes. */
  force: Vector;
  /** How many parameters were fitted to these same data. */
  fitted: number;
}

/** Below this p-value a potential is inconsistent. */
const SIGNIFICANCE = 0.01;

/** Below these there is no test worth the name. */
const FEWEST = { blocks: 16, pairs: 300 };

/** A combination of the table's conditions, in its own standard deviations. */
function standardised({ loss }: Trial, values: Vector, mix: Vector): number {
  return (
    dot(mix, values) / Math.hypot(errorOfSum(combination(mix, loss.scatter), loss.blocks), ...times(loss.shifts, mix))
  );
}

/** The exact sum rule resolved in r: each condition's residual in standard deviations, at the middle of its field. */
export function sumRuleResiduals(trial: Trial): { r: number[]; z: number[] } {
  const values = valuesOf(trial.totals, trial.force);
  const rows = trial.loss.rows.filter(({ part }) => part === 'sumRule');
  return { r: rows.map(({ centre }) => centre ?? 0), z: rows.map(({ mix }) => standardised(trial, values, mix)) };
}

/** The χ² test of each part of the loss, and of the whole. The fitted parameters come out of the sum rule's share. */
export function testsOf({
  loss,
  force,
  fitted,
}: Trial): Record<Part | 'total', { chiSquared: number; freedom: number; pValue: number }> {
  const parts = lossParts(loss, valuesOf(loss, force));
  const test = (name: Part | 'total'): { chiSquared: number; freedom: number; pValue: number } => {
    const count = loss.rows.filter(({ part }) => name === 'total' || part === name).length;
    const freedom = name === 'total' || name === 'sumRule' ? count - fitted : count;
    return { chiSquared: parts[name], freedom, pValue: chiSquaredTail(parts[name], freedom, loss.blocks.count) };
  };
  return {
    total: test('total'),
    sumRule: test('sumRule'),
    temperatures: test('temperatures'),
    isotropy: test('isotropy'),
  };
}

/** `doubts` are reasons why a fit that passes the test still says too little. */
export function judge(trial: Trial, lengthText: (r: number) => string, doubts: string[] = []): Verdict {
  const { blocks, rows } = trial.loss;
  const tests = testsOf(trial);
  const { chiSquared, freedom: degreesOfFreedom, pValue } = tests.total;
  const pairs = Math.round(rows.reduce((sum, row) => sum + (row.pairs ?? 0), 0));
  const lacking = [
    blocks.count < FEWEST.blocks &&
      `The data hold only ${blocks.count} independent blocks; error bars need ${FEWEST.blocks}.`,
    pairs < FEWEST.pairs &&
      `Only about ${pairs} independent pairs are close enough to interact; a test needs ${FEWEST.pairs}.`,
    degreesOfFreedom < 1 &&
      'The parameters use up every condition that the data support, and none is left to test them.',
  ].filter((reason) => reason !== false);
  if (lacking.length > 0) return { status: 'undetermined', pValue: null, reasons: [...lacking, ...doubts] };

  const test = { pValue, chiSquared, degreesOfFreedom };
  if (pValue >= SIGNIFICANCE)
    return { status: doubts.length > 0 ? 'undetermined' : 'consistent', ...test, reasons: doubts };

  const parts = (['sumRule', 'temperatures', 'isotropy'] as const).toSorted(
    (a, b) => tests[a].pValue - tests[b].pValue,
  );
  const failures = parts
    .filter((part, rank) => rank === 0 || tests[part].pValue < SIGNIFICANCE)
    .map((part) => (part === 'sumRule' ? { part, range: failingRange(trial) } : { part }));
  const reasons = failures.map(({ part, range }) => {
    const figures = `χ² = ${Number(tests[part].chiSquared.toPrecision(3))} for ${Math.max(1, Math.round(tests[part].freedom))}`;
    if (range)
      return `The sum rule fails from r = ${lengthText(range[0])} to ${lengthText(range[1])} (${figures}): the data do not follow this u(r) there.`;
    if (part === 'temperatures') return `The temperatures differ from 1 by more than their errors allow (${figures}).`;
    return `The isotropy test fails (${figures}): the axes do not give the same temperature.`;
  });
  return { status: 'inconsistent', ...test, reasons, failures };
}

/**
 * Where the sum rule fails. A smooth error in the force hardly shows in any one narrow field, so bumps of every width
 * are tried. The range takes in the worst bump, and each narrow field that is beyond noise and a fair part of the worst.
 */
function failingRange(trial: Trial): [number, number] {
  const { r, z } = sumRuleResiduals(trial);
  const values = valuesOf(trial.totals, trial.force);
  const mixes = trial.loss.rows.slice(0, r.length).map(({ mix }) => mix);
  let worst = { first: 0, last: 0, size: 0 };
  for (let first = 0; first < r.length; first++) {
    for (let last = first; last < r.length; last++) {
      const bump = r.map((_, k) =>
        k < first || k > last ? 0 : Math.sin((Math.PI * (k - first + 1)) / (last - first + 2)),
      );
      const size = Math.abs(standardised(trial, values, combination(bump, mixes)));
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
