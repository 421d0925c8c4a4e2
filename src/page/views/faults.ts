/** The message beside each control whose value is at fault. */
import type { Units } from '../../base/units.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import type { Fault } from '../fault.js';
import { DECLARED, type Settings } from '../settings.js';
import type { Situation } from '../situation.js';
import { faultIn } from '../typed.js';
import { inputOf, typedIn } from './controls.js';
import { explain, worded } from './messages.js';

/** A mark in the text itself stays in place however the lines are broken, which a caret below it does not. */
function nodesOf(fault: Fault, value: string): (Node | string)[] {
  const { at, message } = fault;
  if (at === undefined) return worded(explain(fault));
  const [letter = ' '] = value.slice(at);
  const parts = [plain(value.slice(0, at)), element('mark', {}, plain(letter)), plain(value.slice(at + letter.length))];
  return [...worded(message.split('\n')[0]), element('code', { className: 'marked' }, ...parts)];
}

export class FaultsView {
  #now: { settings: Settings; faults: Map<string, Fault>; units?: Units } = { settings: {}, faults: new Map() };
  readonly #shown = new Map<string, string | undefined>();

  constructor() {
    byId('settings').addEventListener('input', ({ target }) => this.#showOne((target as HTMLInputElement).name));
  }

  show({ settings, faults, reading }: Situation): void {
    this.#now = { settings, faults, units: reading?.frames };
    for (const name of Object.keys(DECLARED)) this.#showOne(name);
  }

  /** A message goes while its value is being mended. Were it to go on leaving the box, Fit would move under the mouse. */
  #showOne(name: string): void {
    const { settings, faults, units } = this.#now;
    const typed = inputOf(name).type === 'text' ? typedIn(name) : settings[name];
    const fault = typed === settings[name] || faultIn(name, typed, units) ? faults.get(name) : undefined;
    const key = fault && `${settings[name]}\n${fault.message}`;
    const note = byId(`fault-${name}`);
    if (this.#shown.get(name) !== key) note.replaceChildren(...(fault ? nodesOf(fault, String(settings[name])) : []));
    this.#shown.set(name, key);
    note.hidden = !fault;
    // Leaving the box replaces the message about its earlier value, so Tab must not land on a link in that.
    for (const link of note.querySelectorAll('a')) link.tabIndex = typed === settings[name] ? 0 : -1;
    inputOf(name).ariaInvalid = fault ? 'true' : null;
  }
}
