import type { Law, Parameter, Values } from '../law.js';
import { exponentNames, lengthPowers } from './dimensions.js';
import { functionOf, parameterNames, type Tree } from './tree.js';

/** A parameter may have either sign, and be this many times its natural scale. */
const WIDEST = 1e12;

/** The law of a parsed formula. Those of its parameters that are `held` do not count against the linearity of others. */
export function formulaLaw(tree: Tree, held: readonly string[] = []): Law {
  const names = parameterNames(tree);
  const exponents = exponentNames(tree);
  const linear: string[] = [];
  for (const name of names) if (!held.includes(name) && degreeIn([...linear, name], tree) <= 1) linear.push(name);

  let latest: { key: string; powers: Values } | undefined;
  const powersAt = (values: Values): Values => {
    const key = exponents.map((name) => values[name]).join();
    if (latest?.key !== key) latest = { key, powers: lengthPowers(tree, values) };
    return latest.powers;
  };
  const parameterOf = (name: string): Parameter => ({
    label: name,
    ...(exponents.includes(name)
      ? { scale: () => 1, typical: [0.5, 50] }
      : { scale: (setting, values) => setting.referenceDistance ** powersAt(values)[name], typical: [0.01, 100] }),
    ...(linear.includes(name)
      ? { limits: [-Infinity, Infinity], linear: true }
      : { limits: [-WIDEST, WIDEST], vaguest: 0.5 }),
  });
  return {
    parameters: Object.fromEntries(names.map((name) => [name, parameterOf(name)])),
    energy: (values) => functionOf(tree, values),
  };
}

/** The degree of a formula as a polynomial in these parameters, or Infinity if it may be none. */
function degreeIn(names: readonly string[], tree: Tree): number {
  if (!('of' in tree)) return Number(tree.kind === 'parameter' && names.includes(tree.name));
  const [first, second = 0] = tree.of.map((each) => degreeIn(names, each));
  if (tree.kind === '+' || tree.kind === '-') return Math.max(first, second);
  if (tree.kind === '*') return first + second;
  if (tree.kind === '/' && second === 0) return first;
  return first + second === 0 ? 0 : Infinity;
}
