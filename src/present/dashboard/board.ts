/** What a dashboard shows, as plain data. `screen.tsx` draws it. */
import type { Warning } from '../../base/errors.js';
import { plain } from '../plain.js';
import { wrap } from '../rows.js';

export type Tone = 'cyan' | 'yellow' | 'green' | 'magenta' | 'red' | 'dim' | 'bold';

/** Colour only adds to what the characters say, so that nothing is lost under NO_COLOR. */
export type Span = string | { text: string; tone?: Tone };
export type Line = Span[];

export interface Panel {
  title: string;
  legend?: Line;
  /** Its share of the band's width, 1 by default. */
  weight?: number;
  /** The lines under the title. Any beyond `height` are dropped. */
  draw(width: number, height: number): Line[];
}

/** Panels side by side. Bands without a `height` share the lines that the others leave. */
export interface Band {
  panels: Panel[];
  height?: number;
}

export interface Size {
  columns: number;
  rows: number;
}

export interface Board<Event, Result> {
  title: string;
  accept(event: Event): void;
  /** Replaces what the events showed by the result, whose warnings the summary lists. */
  finish(result: Result): void;
  /** The bands that fit in a space, from the top. */
  bands(size: Size): Band[];
}

export const toned = (tone: Tone | undefined, text: string): Span => ({ text, tone });

export function textOf(line: Line): string {
  return line.map((span) => (typeof span === 'string' ? span : span.text)).join('');
}

export function waiting(text = 'waiting for the search'): Line[] {
  return [[toned('dim', text)]];
}

/** The warnings, wrapped if they fit in `most` lines and otherwise cut to one line each. */
export function warningsBand(warnings: readonly Warning[], columns: number, most: number): Band {
  const texts = warnings.map(({ code, message }) => plain(`${code}: ${message}`).replaceAll('\n', ' '));
  const wrapped = texts.flatMap((text) => wrap(text, columns - 2).map((line, i) => (i ? `  ${line}` : line)));
  const fitting = wrapped.length <= most ? wrapped : texts;
  const others = warnings.slice(most - 1).map(({ code }) => code);
  const lines = fitting.length <= most ? fitting : [...texts.slice(0, most - 1), `also ${others.join(', ')}`];
  const shown = lines.length > 0 ? lines.map((line) => [toned('yellow', line)]) : waiting('none so far');
  return { height: 1 + shown.length, panels: [{ title: 'Warnings', draw: () => shown }] };
}
