import type { Warning } from '../base/errors.js';
import { plain } from './plain.js';

/** A labelled fact. Summaries and reports show the same rows. An empty label continues the row above. */
export type Row = readonly [label: string, text: string];

/** Breaks text at spaces into lines of at most `width` characters, keeping "1.2 ± 0.3" and "p = 0.4" together. */
export function wrap(text: string, width: number): string[] {
  return text.split('\n').flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.split(/(?<![±=×]) (?![±=×]|(?:kT|nm|µm|px)\b|power:)/)) {
      const last = lines.length - 1;
      if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
      else lines.push(word);
    }
    return lines;
  });
}

/** Groups of rows as two aligned columns, with a blank line between groups. Safe for a terminal. */
export function layOut(groups: readonly (readonly Row[])[], width = 100): string {
  const indent = 2 + Math.max(0, ...groups.flat().map(([label]) => plain(label).length));
  const lines = ([label, text]: Row): string[] =>
    wrap(plain(text), width - indent).map((line, i) => ((i ? '' : plain(label)).padEnd(indent) + line).trimEnd());
  return groups
    .filter((rows) => rows.length > 0)
    .map((rows) => rows.flatMap(lines).join('\n'))
    .join('\n\n');
}

/** The same label for the first of several texts, and none for the rest. */
export function labelled(label: string, texts: readonly (string | false | undefined)[]): Row[] {
  return texts.filter((text): text is string => Boolean(text)).map((text, i) => [i ? '' : label, text]);
}

export function describeWarnings(warnings: readonly Warning[], width = 100): string {
  return warnings
    .map(({ code, message }) => wrap(plain(`Warning (${code}): ${message}`), width - 2).join('\n  '))
    .join('\n');
}
