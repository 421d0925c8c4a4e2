/** From the name of a model, and perhaps a formula, to a law. */
import { formulaLaw } from '../../../models/formula/law.js';
import { parseFormula } from '../../../models/formula/parse.js';
import { joined } from '../../../models/joined.js';
import type { Law } from '../../../models/law.js';
import { isLawName, LAWS, type LawName } from '../../../models/list.js';
import { InputError } from '../../base/errors.js';
import type { Option } from '../../base/options.js';

type Part = LawName | 'formula';

/** A law, the formula, or several of them joined by `+`. */
export type LawSum = Part | `${Part}+${string}`;

export const PARTS = [...Object.keys(LAWS), 'formula'] as Part[];

export function partsOf(model: unknown): string[] {
  return typeof model === 'string' ? model.split('+') : [];
}

export function isLawSum(model: unknown): model is LawSum {
  return typeof model === 'string' && partsOf(model).every((part) => part === 'formula' || isLawName(part));
}

/** An option that takes a sum of laws, or one of the `others`, which cannot be joined. */
export function modelOption<const Other extends string = never>(
  description: string,
  others: readonly Other[] = [],
): Option<LawSum | Other, LawSum | Other> {
  const all: string[] = [...others, ...PARTS];
  return {
    description: `${description}: ${all.join(', ')}; + joins ${others.length > 0 ? `any but ${others.join(' and ')}` : 'them'}`,
    placeholder: 'name',
    parse(given, flag) {
      const parts = partsOf(String(given)).map((part) => part.trim());
      const unknown = parts.find((part) => !all.includes(part));
      if (unknown !== undefined) throw new InputError(`${flag} is one of ${all.join(', ')}; not "${unknown}".`);
      const alone = others.find((other) => parts.includes(other));
      if (alone && parts.length > 1)
        throw new InputError(`${flag}: the ${alone} can take any shape, so nothing can be joined to it. Fit it alone.`);
      const twice = parts.find((part, k) => parts.indexOf(part) !== k);
      if (twice) throw new InputError(`${flag} names ${twice} twice. Write the second as a --formula.`);
      return parts.join('+') as LawSum | Other;
    },
  };
}

/** Refuses a formula that none of the models would use. */
export function checkFormulaUsed(models: readonly unknown[], formula: string | undefined): void {
  if (formula === undefined || models.some((model) => partsOf(model).includes('formula'))) return;
  const sum = models.find(isLawSum);
  throw new InputError(
    `--formula would not be used. Name "formula" as a model${sum ? `, or join it to one, as in ${sum}+formula` : ''}.`,
  );
}

interface Circumstances {
  formula?: string;
  /** The parameters that are not to be fitted. */
  held?: readonly string[];
  /** Whether the spheres' diameter is unknown, so that a law may do without it. */
  sizeless?: boolean;
}

export function lawOf(model: LawSum, { formula, held, sizeless }: Circumstances): Law {
  const laws = partsOf(model).map((name): [string, Law] => {
    if (isLawName(name)) return [name, (sizeless && LAWS[name].withoutDiameter) || LAWS[name]];
    if (formula === undefined)
      throw new InputError('The model "formula" needs --formula, such as "A*exp(-(r/w)^2)".', { flag: '--formula' });
    return [name, formulaLaw(parseFormula(formula), held)];
  });
  const [, own] = laws.find(([name]) => name === 'formula') ?? [];
  for (const [name, law] of laws) {
    const taken = Object.keys({ ...law.parameters, ...law.derived });
    const clash = law !== own && taken.find((each) => own && Object.hasOwn(own.parameters, each));
    if (clash) throw new InputError(`--formula: "${clash}" belongs to the ${name} model. Choose another name.`);
  }
  return joined(laws);
}

/** Refuses a name under `flag` that is not among the `known` parameters. */
export function checkNames(flag: string, given: object | undefined, known: readonly string[]): void {
  const unknown = Object.keys(given ?? {}).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const remedy =
    known.length > 0
      ? `The parameters are ${[...new Set(known)].join(', ')}.`
      : 'It applies to the parameters of a named --model or a --formula.';
  throw new InputError(`${flag}: there is no parameter "${unknown}". ${remedy}`, { flag });
}
