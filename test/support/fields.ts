/** Each field as "path: type". The items of an array share a path, and null stands for a number that is undefined. */
export function fieldsOf(value, path = ''): string[] {
  if (Array.isArray(value)) return [`${path}: array`, ...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (value === null || typeof value !== 'object') return [`${path}: ${typeof (value ?? 0)}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}
