import type { Warning } from './errors.js';

/** The lists in order. A code that an earlier list has is not told again. */
export function mergeWarnings(...lists: (Warning | undefined | false)[][]): Warning[] {
  return lists.reduce<Warning[]>(
    (told, list) => [
      ...told,
      ...list.flatMap((each) => (each && !told.some(({ code }) => code === each.code) ? each : [])),
    ],
    [],
  );
}
