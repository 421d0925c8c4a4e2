/** The words of a formula, with their places, so that a mistake can be pointed to. */

export interface Token {
  kind: 'number' | 'name' | 'symbol';
  text: string;
  at: number;
}

export class FormulaMistake extends Error {
  constructor(
    message: string,
    /** The index in the text. */
    readonly at: number,
  ) {
    super(message);
  }
}

/**
 * Unicode counts marks such as ˆ and ⁿ as letters, and they must not join a name. So a name is made of letters that have
 * a case, with any subscripts, or else wholly of a script that has no case.
 */
const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>\p{LC}[\p{LC}\d_ᵢ-ᵪₐ-ₜⱼ]*|\p{Lo}[\p{Lo}\d_]*)|(?<symbol>\*\*|[-+*/^(),])|\S/gu;

const HINTS: [RegExp, string][] = [
  [/=/, 'Give only the right-hand side, and the values of parameters in their own option.'],
  [/[<>?:]/, 'u(r) must be continuous: use min, max or abs, or fit a spline, which finds jumps.'],
  [/[[\]{}]/, 'Use round brackets.'],
  [
    /[ˆˇ˄‸∧＾]|\u0302/,
    'It only looks like ^. Type that again, followed by a space if your keyboard waits for a letter.',
  ],
  [/[\p{Lm}²³¹⁰-⁾]/u, 'Write a power with ^, as in r^2.'],
  [/[\p{Pd}−]/u, 'It only looks like a minus sign. Type - in its place.'],
  [/[\p{C}\p{M}]/u, 'It is an accent or an invisible character. Type this part again.'],
];

export function tokensOf(text: string): Token[] {
  return [...text.matchAll(TOKEN)].map(({ 0: word, index: at, groups }) => {
    const kind = (['number', 'name', 'symbol'] as const).find((each) => groups?.[each]);
    if (kind) return { kind, text: word, at };
    const hint = HINTS.find(([pattern]) => pattern.test(word))?.[1] ?? 'The operators are + - * / and ^.';
    throw new FormulaMistake(`"${word}" has no meaning in a formula. ${hint}`, at);
  });
}

/** Values and operators must alternate, and brackets must match. jsep would take `2 r` for two formulas. */
export function checkOrder(tokens: Token[], length: number): void {
  const open: Token[] = [];
  tokens.forEach((token, k) => {
    checkNeighbours(tokens[k - 1], token);
    if (token.text === '(') open.push(token);
    if (token.text === ')' && !open.pop()) throw new FormulaMistake('This bracket was never opened.', token.at);
    if (token.text === ',' && open.length === 0) throw new FormulaMistake(STRAY_COMMA, token.at);
  });
  if (!endsValue(tokens.at(-1))) throw new FormulaMistake('A number or a name is missing at the end.', length);
  if (open.length > 0) throw new FormulaMistake('This bracket is never closed.', open[open.length - 1].at);
}

export const STRAY_COMMA = 'A comma only parts the arguments of a function. Write decimals with a point.';

function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== 'symbol' || token.text === ')');
}

function checkNeighbours(before: Token | undefined, { kind, text, at }: Token): void {
  const startsValue = kind !== 'symbol' || text === '(';
  if (!endsValue(before)) {
    if (startsValue || text === '-' || text === '+') return;
    throw new FormulaMistake(`A number or a name is missing before "${text}".`, at);
  }
  if (startsValue && !(before?.kind === 'name' && text === '('))
    throw new FormulaMistake(`An operator is missing before "${text}". Write a product with *.`, at);
}
