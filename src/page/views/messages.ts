/** The command's messages, with each flag replaced by a link to its control. */
import type { Warning } from '../../base/errors.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import { USE_THE_COMMAND } from '../limits.js';
import { type Piece, withSettingsNamed } from '../settings.js';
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

function explain({ name, message }: Error): string {
  if (name === 'InputError' && !message.includes('ulimit')) return message;
  if (/memory|allocation failed/i.test(message)) return `This tab has run out of memory. ${USE_THE_COMMAND}`;
  return `pairfit failed, through no fault of your input (${name}: ${message}). Try the command, \`pairfit fit FILE\`.`;
}

export function showError(error: Error | undefined): void {
  const box = byId('error');
  box.hidden = !error;
  box.replaceChildren(...(error ? worded(explain(error)) : []));
  if (error) box.scrollIntoView({ block: 'nearest' });
}
