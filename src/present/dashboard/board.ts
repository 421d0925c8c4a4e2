/** What a dashboard shows, as plain data. `screen.tsx` draws it. */

export type Tone = 'cyan' | 'yellow' | 'green' | 'magenta' | 'red' | 'dim' | 'bold';

/** Colour only adds to what the characters say, so that nothing is lost under NO_COLOR. */
type Span = string | { text: string; tone?: Tone };
export type Line = Span[];

export interface Panel {
  title: string;
  legend?: Line;
  /** Its share of the band's width, 1 by default. */
  weight?: number;
  /** Its columns, if they are fixed. The others share what is left. */
  width?: number;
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
  /** The user pressed w, to read the warnings. */
  turnPage?(): void;
  /** The bands that fit in a space, from the top. `keys` says whether the keyboard is heard. */
  bands(size: Size, keys?: boolean): Band[];
}

export const toned = (tone: Tone | undefined, text: string): Span => ({ text, tone });

export function textOf(line: Line): string {
  return line.map((span) => (typeof span === 'string' ? span : span.text)).join('');
}

export function waiting(text = 'waiting for the search'): Line[] {
  return [[toned('dim', text)]];
}
