/** The command's messages, with each flag replaced by a link to its control. */
import type { Warning } from '../../base/errors.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import type { Fault } from '../fault.js';
import { USE_THE_COMMAND } from '../limits.js';
import { type Piece, withSettingsNamed, withSettingsQuoted } from '../settings.js';
import { reveal } from './controls.js';

function nodeOf(piece: Piece): Node | string {
  if (typeof piece === 'string') return /^`.*`$/.test(piece) ? element('code', {}, piece.slice(1, -1)) : piece;
  const onclick = (event: Event): void => {
    event.preventDefault();
    reveal(piece.name);
  };
  return element('a', { href: `#setting-${piece.name}`, className: 'setting', onclick }, piece.label);
}

export function worded(message: string): (Node | string)[] {
  return withSettingsNamed(plain(message)).map(nodeOf);
}

/** Rewords the text of a report in place. Its figures and its command line stay as they are. */
export function reword(report: Element): void {
  const walker = document.createTreeWalker(report, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) texts.push(walker.currentNode as Text);
  for (const text of texts) {
    if (text.parentElement?.closest('svg, pre')) continue;
    if (withSettingsNamed(text.data).every((piece) => typeof piece === 'string')) continue;
    (text.parentElement?.localName === 'code' ? text.parentElement : text).replaceWith(...worded(text.data));
  }
}

export function warningNote({ code, message }: Warning): HTMLElement {
  return element('div', { className: 'note' }, element('strong', {}, `${code}: `), ...worded(message));
}

export function explain({ name, message, code }: Fault): string {
  if (code === 'out-of-memory') return `This tab has run out of memory. ${USE_THE_COMMAND}`;
  if (name === 'InputError') return message;
  // These are what an array too large to make or to copy throws.
  if (name === 'RangeError' || name === 'DataCloneError')
    return `This tab seems to have run out of memory (${message}). ${USE_THE_COMMAND}`;
  return `pairfit failed, through no fault of your input (${name}: ${message}). Try the command, \`pairfit fit FILE\`.`;
}

const notes = new WeakMap<HTMLElement, string>();

/** Hides an element that has nothing to say. The same text is left alone, or it would be announced again. */
export function setNote(note: HTMLElement, text = ''): void {
  if (notes.get(note) === text) return;
  notes.set(note, text);
  note.hidden = !text;
  note.replaceChildren(...worded(text));
}

/** Tells of a step that failed, until the next is tried. Each of the `choices` gets a button. */
export function showNotice(text: string | undefined, choices: { label: string; act(): unknown }[] = []): void {
  const box = byId('notice');
  if (box.contains(document.activeElement)) byId('choose-files').focus({ preventScroll: true });
  box.hidden = !text;
  box.replaceChildren();
  if (!text) return;
  const buttons = [...choices, { label: 'Close', act: () => {} }].map(({ label, act }) => {
    const onclick = (): void => {
      showNotice(undefined);
      act();
    };
    return element('button', { type: 'button', onclick }, plain(label));
  });
  // Until a choice is made, a link would lead to the settings of other data.
  const words = choices.length > 0 ? [withSettingsQuoted(plain(text))] : worded(text);
  box.append(element('p', { role: 'alert' }, ...words), element('div', { className: 'buttons' }, ...buttons));
}
