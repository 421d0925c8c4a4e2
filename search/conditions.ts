import { combination, dot, type Rows, times, type Vector } from './algebra.js';
import type { Cells } from './blocks.js';

export type Part = 'sumRule' | 'temperatures' | 'isotropy';

/** A sum over the data whose mean is zero for the true potential. */
export interface Condition {
  part: Part;
  /** For a sum rule: the middle of its field, and the number of independent pairs there. */
  centre?: number;
  pairs?: number;
}

/**
 * What a pass over the data leaves. In each cell a condition's value for a force f is
 * constant + Σ_node response × f(r_node). The sum rules come first, from the core outward.
 */
export interface ConditionTable extends Cells {
  conditions: Condition[];
  nodes: number[];
  /** [cell][condition][node] */
  response: Float64Array;
  /** [cell][condition] */
  constant: Float64Array;
  /** How much data each cell holds. */
  weights: Float64Array;
  /** Pairs of totals whose difference is one standard deviation of a correction that was made to this table. */
  doubts?: [Totals, Totals][];
}

/** Conditions summed over all cells: m = constant + response · f, with a row for each. */
export interface Totals {
  response: Float64Array[];
  constant: number[];
}

/** A condition as the loss uses it: a combination of the table's. */
export interface Row extends Condition {
  mix: number[];
}

export function totalsOf({ conditions, nodes, response, constant }: ConditionTable): Totals {
  const size = conditions.length;
  const summed = sumCells(response, nodes.length * size);
  return {
    response: conditions.map((_, k) => summed.subarray(k * nodes.length, (k + 1) * nodes.length)),
    constant: Array.from(sumCells(constant, size)),
  };
}

export function mixTotals({ response, constant }: Totals, mixes: Rows): Totals {
  return { response: mixes.map((mix) => combination(mix, response)), constant: times(mixes, constant) };
}

export function valuesOf({ response, constant }: Totals, force: Vector): number[] {
  return response.map((row, k) => constant[k] + dot(row, force));
}

/** For each condition, its value in each cell less that cell's share of the total. */
export function scatterOf(table: ConditionTable, force: Vector): Float64Array[] {
  const { response, weights } = table;
  const size = table.conditions.length;
  const values = table.constant.slice();
  addResponses(values, response, Float64Array.from(force));
  const totals = sumCells(values, size);
  const all = sumCells(weights, 1)[0];
  return table.conditions.map((_, k) => {
    const series = new Float64Array(weights.length);
    for (let cell = 0; cell < series.length; cell++)
      series[cell] = values[cell * size + k] - (totals[k] * weights[cell]) / all;
    return series;
  });
}

/** Fewer pairs than this leave a condition too skewed for its variance to be estimated. */
const PAIRS_PER_CONDITION = 40;

/** A covariance needs several times more blocks than conditions. */
const BLOCKS_PER_CONDITION = 4;

/**
 * The conditions that the data can support. Neighbouring sum rules are added together where pairs are rare, which
 * also tempers them in the core, and further where blocks are; then the last temperatures are dropped too.
 */
export function chooseRows({ conditions }: ConditionTable, blocks: number): Row[] {
  const row = (members: number[]): Row => {
    const pairs = members.reduce((sum, k) => sum + (conditions[k].pairs ?? 0), 0);
    const moment = members.reduce((sum, k) => sum + (conditions[k].pairs ?? 0) * (conditions[k].centre ?? 0), 0);
    const mix = conditions.map((_, k) => Number(members.includes(k)));
    return { part: conditions[members[0]].part, mix, ...(pairs > 0 && { pairs, centre: moment / pairs }) };
  };
  const of = (part: Part): number[] => conditions.flatMap((condition, k) => (condition.part === part ? [k] : []));
  const allowed = Math.max(4, Math.floor(blocks / BLOCKS_PER_CONDITION));
  const others = [...of('temperatures').slice(0, Math.max(1, Math.floor(allowed / 5))), ...of('isotropy')];
  const width = of('sumRule').length / Math.max(3, allowed - others.length);
  const groups: number[][] = [[]];
  for (const k of of('sumRule')) {
    const group = groups[groups.length - 1];
    group.push(k);
    if ((row(group).pairs ?? 0) >= PAIRS_PER_CONDITION && group.length >= width) groups.push([]);
  }
  const rest = groups.pop() ?? [];
  if (groups.length > 0) groups[groups.length - 1].push(...rest);
  else groups.push(rest);
  return [...groups, ...others.map((k) => [k])].map(row);
}

/**
 * Sum rules with the broad fields h(r) = (r_k − r)₊, from the scatter of the narrow ones. Particles take longest to
 * change these, and a fit leans on them most, so they are what blocks must be long enough for.
 */
export function slowProbes({ conditions }: ConditionTable, scatter: Float64Array[]): Float64Array[] {
  const fields = conditions.filter(({ part }) => part === 'sumRule').length;
  return [0.2, 0.3, 0.4, 0.55, 0.7, 1].map((share) => {
    return combination(
      conditions.map((_, k) => Math.max(0, share * fields - k)),
      scatter,
    );
  });
}

function addResponses(values: Float64Array, response: Float64Array, force: Float64Array): void {
  const acting = force.findLastIndex((f) => f !== 0) + 1;
  for (let row = 0; row < values.length; row++) {
    let sum = 0;
    for (let node = 0, at = row * force.length; node < acting; node++) sum += force[node] * response[at + node];
    values[row] += sum;
  }
}

function sumCells(values: Float64Array, size: number): Float64Array {
  const sums = new Float64Array(size);
  for (let at = 0; at < values.length; at += size) for (let k = 0; k < size; k++) sums[k] += values[at + k];
  return sums;
}
