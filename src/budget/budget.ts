/** A budget of systematic errors: how far the answer moves with each thing that its error bars take for granted. */

import type { PairForm } from '../../models/model.js';
import { TooLittleData } from '../../search/loss.js';
import { byForm, type Solution } from '../../search/solve.js';
import type { Band } from '../../search/uncertainty.js';
import { refit } from './refit.js';
import type { Variation } from './variation.js';

/** How far the answer moves: each parameter, and u at each `r` of the budget, in kT. */
export interface Shift {
  parameters: Record<string, number>;
  u: number[];
  /** The largest change of u, without its sign. */
  largest: number;
}

/** Where only a bound is known, it has `largest` alone. */
export interface BudgetEntry extends Pick<Variation, 'source' | 'kind' | 'change'>, Partial<Shift> {
  largest: number;
}

export interface Budget {
  /** From where u is well measured to the cutoff. */
  r: number[];
  sources: BudgetEntry[];
  /** The `given` and `measured` sources, added in quadrature. Absent if there are none. */
  total?: Shift;
}

/** In kT. Pairs are too rare higher up for a shift to mean much. */
const HIGHEST = 3;

/** They are closest near the wall. */
const POINTS = 41;

function distancesOf({ r, u }: Band): number[] {
  const first = Math.min(u.findLastIndex((value) => value > HIGHEST) + 1, r.length >> 1);
  const span = r[r.length - 1] - r[first];
  return Array.from({ length: POINTS }, (_, k) => r[first] + span * (k / (POINTS - 1)) ** 2);
}

/** One budget for each pair term, whose curves as they are reported are `bands`. */
export async function budgetsOf(solution: Solution, bands: Band[], variations: Variation[]): Promise<Budget[]> {
  const budgets = bands.map((band): Budget => ({ r: distancesOf(band), sources: [] }));
  const answersOf = (
    forms: PairForm[],
    theta: number[],
    { curve, values }: Partial<Variation>,
  ): Omit<Shift, 'largest'>[] =>
    byForm(forms, theta).map((own, n) => {
      const { family, potential } = forms[n];
      const { energy } = potential(own);
      const parameters = family.kind === 'parametric' ? family.parameters(own) : {};
      return { parameters: values?.(parameters) ?? parameters, u: budgets[n].r.map(curve?.(energy, n) ?? energy) };
    });
  const before = answersOf(solution.problem.forms, solution.theta, {});
  for (const variation of variations) {
    const { source, kind, change, bound, forms = solution.problem.forms } = variation;
    if (bound !== undefined) {
      for (const { sources } of budgets) sources.push({ source, kind, change, largest: bound });
      continue;
    }
    const theta = await refit(solution, variation).catch((error) => {
      if (!(error instanceof TooLittleData)) throw error;
    });
    for (const [n, after] of theta ? answersOf(forms, theta, variation).entries() : []) {
      const shift = shiftOf(
        before[n],
        (name) => after.parameters[name] - before[n].parameters[name],
        (i) => after.u[i] - before[n].u[i],
      );
      if ([shift.largest, ...Object.values(shift.parameters)].every(Number.isFinite))
        budgets[n].sources.push({ source, kind, change, ...shift });
    }
  }
  return budgets.map((budget, n) => {
    const counted = budget.sources.filter(({ kind }) => kind === 'given' || kind === 'measured');
    const across = (of: (entry: BudgetEntry) => number | undefined): number =>
      Math.hypot(...counted.map((entry) => of(entry) ?? 0));
    const total = shiftOf(
      before[n],
      (name) => across(({ parameters }) => parameters?.[name]),
      (i) => across(({ u }) => u?.[i]),
    );
    return counted.length > 0 ? { ...budget, total } : budget;
  });
}

/** Adding 0 turns −0, which JSON would not keep, into 0. */
function shiftOf(
  like: Omit<Shift, 'largest'>,
  ofParameter: (name: string) => number,
  ofEnergy: (i: number) => number,
): Shift {
  const u = like.u.map((_, i) => ofEnergy(i) + 0);
  const parameters = Object.fromEntries(Object.keys(like.parameters).map((name) => [name, ofParameter(name) + 0]));
  return { parameters, u, largest: Math.max(...u.map(Math.abs)) };
}
