import type { Warning } from './errors.js';
import type { WarningCode } from './warnings.js';

/** The lists in order. A code that an earlier list has is not told again. */
export function mergeWarnings(...lists: (Warning | undefined | false)[][]): Warning[] {
  const told: Warning[] = [];
  for (const list of lists)
    told.push(...list.flatMap((each) => (each && !told.some(({ code }) => code === each.code) ? each : [])));
  return told;
}

/** A warning for each code that has a message. */
export function warningsFrom(messages: Partial<Record<WarningCode, string | false>>): Warning[] {
  return Object.entries(messages).flatMap(([code, message]) =>
    message ? [{ code: code as WarningCode, message }] : [],
  );
}
