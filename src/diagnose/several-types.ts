import type { Warning } from '../base/errors.js';
import { percent } from '../base/numbers.js';
import type { Frames } from '../frames/frames.js';

export function severalTypes({ types, typeNames }: Frames): Warning | undefined {
  if (!types || !typeNames) return undefined;
  const counts = new Uint32Array(typeNames.length);
  for (let position = 0; position < types.length; position++) counts[types[position]]++;
  const present = typeNames
    .map((name, type) => ({ name, count: counts[type] }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1));
  if (present.length < 2) return undefined;
  const named = present.slice(0, 6).map(({ name, count }) => `"${name}" (${percent(count / types.length)})`);
  const more = present.length > named.length ? ` and ${present.length - named.length} more` : '';
  const commonest = /^[\w.+]+$/.test(present[0].name) ? present[0].name : 'NAME';
  return {
    code: 'several-types',
    message:
      `There are ${present.length} types of particle: ${named.join(', ')}${more}. All are used and treated as alike, ` +
      `so u(r) is a blend that may describe no real pair. In a fit, --by-type gives each pair of types its own. --type ${commonest} keeps one type, but ignores the ` +
      'forces from the others, and so gives an effective potential that holds only at this composition.',
  };
}
