import { coefficientsOf, splineOf } from '../../models/basis.js';
import { curveOf, withCutoff } from '../../models/potential.js';
import { combination, factorise, gram, times, unit } from '../../search/algebra.js';
import { byForm, type Solution } from '../../search/solve.js';
import { seenThrough, type Variation } from './variation.js';

/** Each u(r) ends at a shorter cutoff, while the conditions reach as far as they did. */
export function shorterCutoffs(solution: Solution, cutoffs: number[]): Pick<Variation, 'forms' | 'curve'> {
  const { forms, loss } = solution.problem;
  const cut = (energy: (r: number) => number, n: number): ((r: number) => number) =>
    withCutoff(curveOf(energy), cutoffs[n]).energy;
  if (forms[0].domain)
    return { forms: forms.map((form, n) => seenThrough(form, (energy) => cut(energy, n))), curve: cut };

  // What is left of a free curve makes up for its tail as well as it can, by least squares.
  const thetas = byForm(forms, solution.theta);
  const shorter = forms.flatMap(({ basis, seen }, n) => coefficientsOf(basis, cut(seen(thetas[n]).energy, n)));
  const change = Array.from(combination([1, -1], [shorter, solution.coefficients]));
  const isLeft = forms.flatMap(({ basis: { nodes } }, n) => nodes.map((_, k) => nodes[k + 2] <= cutoffs[n]));
  const left = [...isLeft.keys()].filter((k) => isLeft[k]);
  const columns = left.map((k) => loss.jacobian.map((row) => row[k]));
  const factor = factorise(
    gram(columns),
    left.map((_, k) => unit(left.length, k)),
  );
  factor?.solve(times(columns, times(loss.jacobian, change))).forEach((step, k) => {
    change[left[k]] -= step;
  });
  return {
    curve(energy, n) {
      const first = forms.slice(0, n).reduce((sum, { basis }) => sum + basis.size, 0);
      const added = splineOf(forms[n].basis, change.slice(first, first + forms[n].basis.size));
      return (r) => energy(r) + added.energy(r);
    },
  };
}
