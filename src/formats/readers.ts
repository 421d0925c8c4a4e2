/** The formats, each recognised by its content. A reader is loaded when its format is met. */
import type { Input } from './bytes.js';
import type { Reading } from './reading.js';
import { readDelimited } from './text/delimited.js';
import { Lines } from './text/lines.js';

interface TextFormat {
  name: string;
  /** Sees the first lines. */
  matches(lines: string[]): boolean;
  load(): Promise<(lines: Lines, reading: Reading) => Promise<void>>;
}

/** Any other text is a table. */
const TEXT_FORMATS: TextFormat[] = [
  {
    name: 'LAMMPS dump',
    matches: (lines) => /^\s*ITEM:/i.test(lines.find((line) => !/^\s*(#|$)/.test(line)) ?? ''),
    load: async () => (await import('./text/lammps-dump.js')).readLammpsDump,
  },
];

/** Adds the positions of one file to `reading`. */
export async function readInput(input: Input, reading: Reading): Promise<void> {
  const lines = new Lines(input, reading.notes);
  const first = await lines.peek(8);
  const format = TEXT_FORMATS.find(({ matches }) => matches(first));
  if (!format) return readDelimited(lines, reading);
  reading.format = format.name;
  reading.framed = true;
  return (await format.load())(lines, reading);
}
