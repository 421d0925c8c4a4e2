/** Any unknown name becomes a parameter, so a name that was meant as something else would be fitted without a word. */
import { FormulaMistake, type Token } from './tokens.js';

/** Greek and Cyrillic letters, above the Latin ones that they look like. */
const ALIKE = ['ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсхуіг', 'ABEZHIKMNOPTYXoABEKMHOPCTXaeopcxyir'];

/** Names that are hard to tell apart have the same appearance: µ and μ, or r and the 𝑟 of an equation editor. */
function appearanceOf(name: string): string {
  // A subscript is easy to see.
  const plain = name.replace(/\P{Lm}/gu, (letter) => letter.normalize('NFKC'));
  return plain.replace(/./gu, (letter) => ALIKE[1][ALIKE[0].indexOf(letter)] ?? letter);
}

const MISTAKES: [RegExp, string][] = [
  [/^pi$/i, 'Write pi for the number, or choose another name.'],
  [/π/, 'Write a product with *, as in pi*r.'],
  [/^(k_?[Bb]?_?T|K_?[Bb]?_?T|kbt)$/, 'u is already in units of kT. Leave it out.'],
  [/^(inf|infinity|nan)$/i, 'Every number in a formula must be finite.'],
];

/** Refuses a parameter that looks like r, a constant or another parameter. */
export function checkNames(tokens: readonly Token[]): void {
  const spellings = new Map(['r', 'pi', 'π', 'e'].map((name) => [name, name]));
  for (const { kind, text, at } of tokens) {
    if (kind !== 'name' || spellings.get(text) === text) continue;
    const appearance = appearanceOf(text);
    const twin = spellings.get(appearance) ?? text;
    if (twin !== text)
      throw new FormulaMistake(`"${text}" looks like "${twin}", but has other characters. Type both the same way.`, at);
    const remedy = MISTAKES.find(([pattern]) => pattern.test(appearance))?.[1];
    if (remedy) throw new FormulaMistake(`"${text}" would be a parameter here. ${remedy}`, at);
    spellings.set(appearance, text);
  }
}
