import jsep from 'jsep';
import { checkNames } from './names.js';
import { checkOrder, FormulaMistake, STRAY_COMMA, type Token, tokensOf } from './tokens.js';
import { dependsOnDistance, OPERATIONS, type Operation, parameterNames, type Tree } from './tree.js';

/** It also bounds the depth of the tree. */
const LONGEST = 1000;

const FUNCTIONS = Object.keys(OPERATIONS).filter((name) => /^\w/.test(name));

/**
 * Parses u(r) as a physicist writes it: ^ is a power, −r^2 is −(r²), and every name but r, pi and the functions is a
 * parameter. Throws a `FormulaMistake`.
 *
 * jsep's tree keeps neither places nor brackets. So it is shown the kth token as the name `_k`, and each bracket as a call.
 */
export function parseFormula(text: string): Tree {
  if (text.length > LONGEST) throw new FormulaMistake(`A formula has at most ${LONGEST} characters.`, LONGEST);
  const tokens = tokensOf(text);
  checkOrder(tokens, text.length);
  checkNames(tokens);
  const words = tokens.map((token, k) => {
    if (token.kind !== 'symbol') return `_${k}`;
    if (token.text === '(' && tokens[k - 1]?.kind !== 'name') return `_${k}(`;
    return token.text === '^' ? '**' : token.text;
  });
  return treeOf(jsep(words.join(' ')), tokens);
}

function treeOf(expression: jsep.Expression, tokens: Token[]): Tree {
  const node = expression as jsep.CoreExpression;
  const tokenOf = (name: jsep.Expression): Token => tokens[Number(String(name.name).slice(1))];
  const sub = (each: jsep.Expression): Tree => treeOf(each, tokens);
  if (node.type === 'CallExpression') return callOf(tokenOf(node.callee), node.arguments.map(sub));
  if (node.type === 'UnaryExpression') {
    const argument = sub(node.argument);
    return node.operator === '-' ? { kind: '*', of: [{ kind: 'number', value: -1 }, argument] } : argument;
  }
  if (node.type !== 'BinaryExpression') return leafOf(tokenOf(node));
  const { operator, left, right } = node;
  if (operator !== '**') return { kind: operator as Operation, of: [sub(left), sub(right)] };
  // jsep binds a sign more tightly than a power.
  if (left.type === 'UnaryExpression') return sub({ ...left, argument: { ...node, left: left.argument } });
  const base = left.type === 'CallExpression' ? (left.callee as jsep.Expression) : left;
  return powerOf(sub(left), sub(right), tokenOf(base).at);
}

/** E is Mathematica's e, but E^2 is likelier to be a field. */
function powerOf(base: Tree, exponent: Tree, at: number): Tree {
  if (base.kind === 'parameter' && (base.name === 'e' || (base.name === 'E' && dependsOnDistance(exponent))))
    throw new FormulaMistake(`"${base.name}" would be a parameter here. Write exp(x) for ${base.name}^x.`, at);
  return { kind: 'pow', of: [base, exponent] };
}

/** In exp(-kr), as a textbook prints it, the whole factor would be a constant. */
function checkProduct(argument: Tree, at: number): void {
  const joined = parameterNames(argument).find((name) => /^(\p{LC}|kappa|alpha|lambda)r$/u.test(name));
  if (joined && !dependsOnDistance(argument))
    throw new FormulaMistake(
      `"${joined}" would be one parameter here. Write ${joined.slice(0, -1)}*r, or choose another name.`,
      at,
    );
}

function leafOf({ kind, text, at }: Token): Tree {
  if (kind === 'number') {
    if (!Number.isFinite(Number(text))) throw new FormulaMistake('This number is too large.', at);
    return { kind, value: Number(text) };
  }
  if (text === 'r') return { kind: 'distance' };
  if (text === 'pi' || text === 'π') return { kind: 'number', value: Math.PI };
  if (FUNCTIONS.includes(text)) throw new FormulaMistake(`"${text}" is a function. Write ${text}(...).`, at);
  // Results keep parameters by name, beside the camera's aspect.
  if (text in {} || text === 'aspect') throw new FormulaMistake(`"${text}" is reserved. Choose another name.`, at);
  return { kind: 'parameter', name: text };
}

function callOf({ text, at }: Token, of: Tree[]): Tree {
  if (text === '(') {
    if (of.length > 1) throw new FormulaMistake(STRAY_COMMA, at);
    return of[0];
  }
  if (!FUNCTIONS.includes(text)) {
    throw new FormulaMistake(
      `There is no function "${text}". Write a product with *. The functions are ${FUNCTIONS.join(', ')}.`,
      at,
    );
  }
  const kind = text as Operation;
  const { length } = OPERATIONS[kind];
  if (of.length !== length)
    throw new FormulaMistake(`${text} takes ${length === 1 ? 'one argument' : 'two arguments'}, not ${of.length}.`, at);
  if (['exp', 'sin', 'cos'].includes(kind)) checkProduct(of[0], at);
  return kind === 'pow' ? powerOf(of[0], of[1], at) : { kind, of };
}
