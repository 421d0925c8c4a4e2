/** A control for each setting, made from its declaration. */
import { MODEL_NAMES } from '../../analyses/fit/models.js';
import { plain } from '../../present/plain.js';
import { modelName } from '../../present/result-rows.js';
import { byId, element } from '../dom.js';
import {
  ALWAYS_SHOWN,
  type Changes,
  DECLARED,
  differences,
  foldedGroups,
  labelOf,
  NEGATABLE,
  type Settings,
  usesFormula,
  type Value,
  withSettingsQuoted,
} from '../settings.js';
import { withDecimalPoints } from '../typed.js';

type Input = HTMLInputElement | HTMLSelectElement;

/** In place of the command's help, where that is too long, or leans on the manual. */
const HINTS: Record<string, string> = {
  pixelSize: 'µm per pixel, if the file does not say',
  model: 'the form of u(r); a spline assumes none',
  formula: 'your own u(r) in kT, such as A*exp(-r/w); fitted only as the model “formula”',
  diameter: 'for Z, with the screened Coulomb model',
  compare: 'fit these in place of the model, and rank them, such as spline,screened-coulomb,dipolar',
  noise: 'localisation error, such as 30nm',
  overlap:
    'undo the shift of overlapping images: a CSV of pair distances, headed "apparent (px),true (px)", with rows such as 7.9,7.4 up to where the two agree',
};

export const inputOf = (name: string): Input => byId<Input>(`setting-${name}`);

/** The first option has the empty value, and leaves the setting to its default. */
function selectOf(unset: string, options: readonly (readonly [text: string, value: string])[]): HTMLSelectElement {
  return element('select', {}, new Option(unset, ''), ...options.map(([text, value]) => new Option(text, value)));
}

function makeInput(name: string): Input {
  const { choices, placeholder, default: fallback } = DECLARED[name];
  if (name === 'model') return element('select', {}, ...MODEL_NAMES.map((each) => new Option(modelName(each), each)));
  if (NEGATABLE.includes(name) || (!placeholder && fallback === true)) {
    return selectOf('automatic', [
      ['yes', 'true'],
      ['no', 'false'],
    ]);
  }
  if (!placeholder) return element('input', { type: 'checkbox' });
  if (placeholder === 'file') return element('input', { type: 'file', hidden: true });
  if (choices) {
    const others = choices.filter((each) => each !== fallback).map((each) => [each, each] as const);
    return selectOf(String(fallback ?? 'automatic'), others);
  }
  const form = /[,:]/.test(placeholder) && !ALWAYS_SHOWN.includes(name) ? placeholder : '';
  return element('input', { type: 'text', placeholder: String(fallback ?? form), spellcheck: false });
}

/** A browser's own control cannot let go of its file, nor be given one, nor take the same file twice. */
function fileButtons(name: string, input: Input, remove: () => void): HTMLElement {
  const what = `${labelOf(name).toLowerCase()} table`;
  const choose = element('button', { type: 'button', id: `choose-${name}`, onclick: () => input.click() });
  choose.append(`Choose the ${what}`);
  choose.setAttribute('aria-describedby', `file-${name} fault-${name} hint-${name}`);
  const onclick = (): void => {
    choose.focus();
    remove();
  };
  const remover = element(
    'button',
    { type: 'button', id: `remove-${name}`, hidden: true, onclick },
    `Remove the ${what}`,
  );
  return element('div', { className: 'buttons' }, choose, remover, element('span', { id: `file-${name}` }));
}

function makeField(name: string, change: (changes: Changes) => void): HTMLElement {
  const input = Object.assign(makeInput(name), { id: `setting-${name}`, name });
  const hint = withSettingsQuoted(HINTS[name] ?? DECLARED[name].description);
  input.setAttribute('aria-describedby', `fault-${name} hint-${name}`);
  const understood = element('small', { hidden: true });
  input.oninput = () => {
    const [text, read] = [input.value.trim(), typedIn(name)];
    understood.hidden = input.type !== 'text' || !read || read === text;
    understood.textContent = `Read as ${read}.${DECLARED[name].placeholder?.includes('|') ? ' For two axes, write 1;5.' : ''}`;
  };
  input.onchange = () => {
    const value = valueIn(input);
    if (input.type === 'text') input.value = String(value ?? '');
    if (input.type === 'file') input.value = '';
    if (value || input.type !== 'file') change({ [name]: value });
  };
  return element(
    'div',
    { className: input.type === 'checkbox' ? 'field switch' : 'field' },
    element('label', { htmlFor: input.id }, labelOf(name)),
    input,
    ...(input.type === 'file' ? [fileButtons(name, input, () => change({ [name]: undefined }))] : []),
    element('div', { id: `fault-${name}`, className: 'fault', role: 'alert', hidden: true }),
    Object.assign(understood, { id: `understood-${name}` }),
    element('small', { id: `hint-${name}` }, hint),
  );
}

export function typedIn(name: string): string | undefined {
  return withDecimalPoints(name, inputOf(name).value.trim()) || undefined;
}

function valueIn(input: Input): Value | undefined {
  if (input instanceof HTMLSelectElement) {
    if (input.selectedIndex === 0) return undefined;
    return DECLARED[input.name].placeholder ? input.value : input.value === 'true';
  }
  if (input.type === 'file') return input.files?.[0];
  return input.type === 'checkbox' ? input.checked || undefined : typedIn(input.name);
}

function write(name: string, value: Value | undefined): void {
  const input = inputOf(name);
  const text = String(value ?? '');
  if (input instanceof HTMLSelectElement) {
    // A saved result's model may be a sum that the menu lacks.
    if (text && ![...input.options].some((option) => option.value === text))
      input.add(new Option(modelName(text), text));
    input.value = text || input.options[0].value;
  } else if (input.type === 'file') {
    byId(`file-${name}`).textContent = value instanceof File ? plain(value.name) : '';
    byId(`remove-${name}`).hidden = !value;
  } else if (input.type === 'checkbox') {
    input.checked = value === true;
  } else if (input.value !== text) {
    input.value = text;
    byId(`understood-${name}`).hidden = true;
  }
}

export class ControlsView {
  #shown: Settings = {};

  constructor(change: (changes: Changes) => void) {
    const fieldsOf = (names: string[]) => names.map((name) => makeField(name, change));
    byId('shown').append(...fieldsOf(ALWAYS_SHOWN));
    for (const [heading, names] of foldedGroups()) {
      const fields = element('div', { className: 'fields' }, ...fieldsOf(names));
      byId('more').append(element('fieldset', {}, element('legend', {}, heading), fields));
    }
  }

  /** Only what has changed is written, since the user may be typing in another box. */
  show(settings: Settings): void {
    for (const name of differences(this.#shown, settings)) write(name, settings[name]);
    this.#shown = settings;
    inputOf('formula').classList.toggle('unused', !usesFormula(settings));
    // Hidden settings that are in force must not go unseen.
    const count = Object.keys(settings).filter((name) => !ALWAYS_SHOWN.includes(name)).length;
    byId('more-count').textContent = count > 0 ? `${count} set` : '';
  }
}

export function reveal(name: string): void {
  const input = document.getElementById(`choose-${name}`) ?? inputOf(name);
  input.closest('details')?.setAttribute('open', '');
  input.scrollIntoView({ block: 'center' });
  input.focus();
}
