/** Dimensional analysis, which tells the size to expect of each parameter in any unit of length. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Values } from '../law.js';
import { dependsOnDistance, functionOf, nodesOf, parameterNames, type Tree } from './tree.js';

/**
 * How firmly a power is held at zero where the formula leaves a choice. A number may be a length, as in r − 1.5, but a
 * parameter is likelier to be.
 */
const RELUCTANCE = { number: 1e-4, parameter: 1e-8 };

/**
 * The power of length in each parameter. u and the argument of a function have none, and the two sides of a sum have the
 * same: these are linear equations, solved by least squares. The `values` matter where one is an exponent.
 */
export function lengthPowers(tree: Tree, values: Values): Values {
  const names = parameterNames(tree);
  const unknowns: (string | Tree)[] = [...names, ...nodesOf(tree).filter(({ kind }) => kind === 'number')];
  // A power is a combination of the unknown ones, and last of r's.
  const only = (index: number): number[] => Array.from({ length: unknowns.length + 1 }, (_, k) => Number(k === index));
  const none = only(-1);
  const sum = (a: number[], b: number[], factor: number): number[] => a.map((each, k) => each + factor * b[k]);
  const zeros: number[][] = [];
  const powerOf = (node: Tree): number[] => {
    if (node.kind === 'distance') return only(unknowns.length);
    if (!('of' in node)) return only(unknowns.indexOf(node.kind === 'parameter' ? node.name : node));
    const [first, second = none] = node.of.map(powerOf);
    if (node.kind === '*' || node.kind === '/') return sum(first, second, node.kind === '*' ? 1 : -1);
    if (node.kind === 'sqrt' || node.kind === 'abs') return sum(none, first, node.kind === 'abs' ? 1 : 0.5);
    if (['+', '-', 'min', 'max'].includes(node.kind)) {
      zeros.push(sum(first, second, -1));
      return first;
    }
    zeros.push(second);
    if (node.kind === 'pow' && !dependsOnDistance(node.of[1]))
      return sum(none, first, functionOf(node.of[1], values)(1));
    zeros.push(first);
    return none;
  };
  const whole = powerOf(tree);
  const equations = [...zeros, whole].map((row) => sum(none, row, 1 / Math.max(1, ...row.map(Math.abs))));
  const product = (i: number, j: number): number => equations.reduce((total, row) => total + row[i] * row[j], 0) || 0;
  const normal = unknowns.map((_, i) =>
    unknowns.map((_, j) => product(i, j) + Number(i === j) * RELUCTANCE[i < names.length ? 'parameter' : 'number']),
  );
  const right = Matrix.columnVector(unknowns.map((_, i) => -product(i, unknowns.length)));
  const powers = new CholeskyDecomposition(normal).solve(right);
  return Object.fromEntries(names.map((name, k) => [name, powers.get(k, 0)]));
}

/** The parameters that stand in an exponent which does not depend on r. They are pure numbers. */
export function exponentNames(tree: Tree): string[] {
  return nodesOf(tree).flatMap((node) =>
    node.kind === 'pow' && !dependsOnDistance(node.of[1]) ? parameterNames(node.of[1]) : [],
  );
}
