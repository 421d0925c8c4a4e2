/** The warnings of a run: under the charts, or in their place a page at a time. */
import type { Warning } from '../../base/errors.js';
import { plain } from '../plain.js';
import { wrap } from '../rows.js';
import { type Band, type Line, type Size, toned, waiting } from './board.js';

const yellow = (text: string): Line => [toned('yellow', text)];

export class WarningsView {
  readonly #texts: string[] = [];
  readonly #codes: string[] = [];
  /** From 1, or 0 while the charts are shown. */
  #page = 0;

  add({ code, message }: Warning): void {
    const text = plain(`${code}: ${message}`).replaceAll('\n', ' ');
    if (this.#texts.includes(text)) return;
    this.#texts.push(text);
    this.#codes.push(code);
  }

  /** From the charts to the first page, and from the last page back to them. */
  turnPage(): void {
    this.#page++;
  }

  /** The page that fills the space, if one is open. */
  page({ columns, rows }: Size): Band | undefined {
    const lines = this.#wrapped(columns);
    const height = Math.max(1, rows - 2);
    const pages = Math.ceil(lines.length / height);
    if (this.#page > pages) this.#page = 0;
    if (this.#page === 0) return undefined;
    const shown = lines.slice((this.#page - 1) * height, this.#page * height).map(yellow);
    const legend = [toned('bold', ` w: ${this.#page < pages ? 'next page' : 'back to the charts'}`)];
    return { panels: [{ title: `Warnings, page ${this.#page} of ${pages}`, legend, draw: () => shown }] };
  }

  /** Whole if they fit in `most` lines, and otherwise cut to one line each. `keys` says whether w can be heard. */
  band(columns: number, most: number, keys: boolean): Band {
    const wrapped = this.#wrapped(columns);
    const whole = wrapped.length <= most;
    const texts = this.#texts;
    const cut =
      texts.length <= most ? texts : [...texts.slice(0, most - 1), `also ${this.#codes.slice(most - 1).join(', ')}`];
    const shown = texts.length > 0 ? (whole ? wrapped : cut).map(yellow) : waiting('none so far');
    const legend = whole ? [] : [toned('bold', keys ? ' w: read in full' : ' in full at the end')];
    return { height: 1 + shown.length, panels: [{ title: 'Warnings', legend, draw: () => shown }] };
  }

  #wrapped(columns: number): string[] {
    return this.#texts.flatMap((text) => wrap(text, columns - 2).map((line, i) => (i ? `  ${line}` : line)));
  }
}
