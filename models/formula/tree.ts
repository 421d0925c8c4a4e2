/** A formula as a tree, and its value. Nothing that a user wrote is ever run as code. */
import type { Values } from '../law.js';

/** Operators, and the functions that a formula may call. Each takes as many arguments as it declares. */
export const OPERATIONS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  exp: Math.exp,
  log: Math.log,
  ln: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  pow: Math.pow,
  min: Math.min,
  max: Math.max,
} satisfies Record<string, (a: number, b: number) => number>;

export type Operation = keyof typeof OPERATIONS;

export type Tree =
  | { kind: 'number'; value: number }
  | { kind: 'distance' }
  | { kind: 'parameter'; name: string }
  | { kind: Operation; of: Tree[] };

/** Every node, each before those under it. */
export function nodesOf(tree: Tree): Tree[] {
  return 'of' in tree ? [tree, ...tree.of.flatMap(nodesOf)] : [tree];
}

/** In the order in which they first appear. */
export function parameterNames(tree: Tree): string[] {
  return [...new Set(nodesOf(tree).flatMap((node) => (node.kind === 'parameter' ? node.name : [])))];
}

export function dependsOnDistance(tree: Tree): boolean {
  return nodesOf(tree).some(({ kind }) => kind === 'distance');
}

/** The formula as a function of r. */
export function functionOf(tree: Tree, values: Values): (r: number) => number {
  if (tree.kind === 'distance') return (r) => r;
  if (!('of' in tree)) {
    const value = tree.kind === 'number' ? tree.value : values[tree.name];
    return () => value;
  }
  const operation: (a: number, b: number) => number = OPERATIONS[tree.kind];
  const [first, second] = tree.of.map((each) => functionOf(each, values));
  return second ? (r) => operation(first(r), second(r)) : (r) => operation(first(r), 0);
}
