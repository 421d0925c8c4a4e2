/** How u(r) would move if a term that was only tested were fitted. */

import { coefficientsOf } from '../../models/basis.js';
import { type Energy, pairsOf } from '../../models/term.js';
import { combination, factorise, sum, times } from '../../search/algebra.js';
import type { ConditionTable, Profiled } from '../../search/conditions.js';
import { JUDGE } from '../../search/judge-constants.js';
import type { Solution } from '../../search/solve.js';

/** The tests of the omitted terms in one sample. */
export interface OmittedTests {
  /** The null hypothesis, and the conditions of the `omitted` terms with it profiled out. */
  energy: Energy;
  rest: ConditionTable;
  omitted: { kind: string }[];
  /** For a term that may have failed, by its kind: the fit with it. */
  alternatives: Partial<Record<string, Energy>>;
}

/** The change of the null's coefficients: from a fit with the term if there is one, and else one step of Newton's method. */
function changeWith({ energy, rest, omitted, alternatives }: OmittedTests, kind: string): number[] | undefined {
  const fitted = alternatives[kind]?.coefficients;
  if (fitted) return energy.coefficients.map((value, k) => fitted[k] - value);
  const term = omitted.findIndex((each) => each.kind === kind);
  const rows = rest.conditions.flatMap((each, k) => ((each.term ?? 0) === term ? [k] : []));
  const own = factorise(rows.map((k) => rows.map((l) => rest.jacobian[k][l] + (k === l ? JUDGE.fewestMoves : 0))));
  if (!own || rows.length === 0) return undefined;
  const size = own.solve(rows.map((k) => sum(rest.values[k])));
  const { factor, jacobian } = rest.profiled as Profiled;
  return factor.solve(
    times(
      jacobian.map((row) => rows.map((k) => row[k])),
      size,
    ),
  );
}

/** What fitting the term adds to the residuals of a solution. Each sample counts by its `weight`. */
export function offsetWith(
  { problem: { forms, loss } }: Solution,
  samples: { tests: OmittedTests; weight: number }[],
  kind: string,
): number[] | undefined {
  const total = sum(samples.map(({ weight }) => weight));
  const changes = samples.flatMap(({ tests, weight }) => {
    const coefficients = changeWith(tests, kind);
    if (!coefficients) return [];
    const curves = pairsOf({ terms: tests.energy.terms, coefficients });
    const change = forms.flatMap(({ basis }, n) => coefficientsOf(basis, curves[n].potential.energy));
    return [combination([-weight / total], [change])];
  });
  return changes.length > 0
    ? times(
        loss.jacobian,
        combination(
          changes.map(() => 1),
          changes,
        ),
      )
    : undefined;
}
