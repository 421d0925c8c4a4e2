/** A test of whole names, in which * stands for any text and ? for any one character. */
export function wildcard(pattern: string, ignoreCase = false): (name: string) => boolean {
  const source = pattern.replace(/\*+|[?.+^${}()|[\]\\]/g, (sign) =>
    sign[0] === '*' ? '.*' : sign === '?' ? '.' : `\\${sign}`,
  );
  const expression = new RegExp(`^${source}$`, ignoreCase ? 'isu' : 'su');
  return (name) => expression.test(name);
}
