/** A control for each setting, made from its declaration. */
import { MODEL_NAMES } from '../../analyses/fit/models.js';
import { modelName } from '../../present/result-rows.js';
import { byId, element } from '../dom.js';
import {
  ALWAYS_SHOWN,
  DECLARED,
  foldedGroups,
  labelOf,
  NEGATABLE,
  type Settings,
  withSettingsNamed,
} from '../settings.js';

type Input = HTMLInputElement | HTMLSelectElement;

/** In place of the command's help, where that is too long, or leans on the manual. */
const HINTS: Record<string, string> = {
  pixelSize: 'µm per pixel, if the file is in pixels',
  model: 'the form of u(r); a spline assumes none',
  diameter: 'for Z, with the screened Coulomb model',
  noise: 'localisation error, such as 30nm',
  overlap:
    'undo the shift of overlapping images: a CSV of pair distances, headed "apparent (px),true (px)", with rows such as 7.9,7.4 up to where the two agree',
};

const inputOf = (name: string): Input => byId<Input>(`setting-${name}`);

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
  if (placeholder === 'file') return element('input', { type: 'file' });
  if (choices) {
    const others = choices.filter((each) => each !== fallback).map((each) => [each, each] as const);
    return selectOf(String(fallback ?? 'automatic'), others);
  }
  const form = /[,:]/.test(placeholder) && !ALWAYS_SHOWN.includes(name) ? placeholder : '';
  return element('input', { type: 'text', placeholder: String(fallback ?? form), spellcheck: false });
}

/** A browser's own control cannot let go of its file. */
function removerOf(input: Input): HTMLButtonElement {
  const onclick = (): void => {
    input.value = '';
    input.dispatchEvent(new Event('change', { bubbles: true }));
  };
  return element('button', { type: 'button', onclick }, 'Remove the file');
}

function makeField(name: string): HTMLElement {
  const input = Object.assign(makeInput(name), { id: `setting-${name}`, name });
  const words = withSettingsNamed(HINTS[name] ?? DECLARED[name].description);
  const hint = words.map((piece) => (typeof piece === 'string' ? piece : `“${piece.label}”`));
  input.setAttribute('aria-describedby', `hint-${name}`);
  return element(
    'div',
    { className: input.type === 'checkbox' ? 'field switch' : 'field' },
    element('label', { htmlFor: input.id }, labelOf(name)),
    input,
    ...(input.type === 'file' ? [removerOf(input)] : []),
    element('small', { id: `hint-${name}` }, ...hint),
  );
}

/** The file that a setting names. */
export function fileOf(name: string): File | undefined {
  return (inputOf(name) as HTMLInputElement).files?.[0];
}

function valueIn(input: Input): string | boolean | undefined {
  if (input.type === 'file') return fileOf(input.name)?.name;
  if (input instanceof HTMLSelectElement && input.selectedIndex === 0) return undefined;
  if (input.type === 'checkbox') return (input as HTMLInputElement).checked || undefined;
  return DECLARED[input.name].placeholder ? input.value.trim() || undefined : input.value === 'true';
}

/** Hidden settings that are in force must not go unseen. */
function showCount(): void {
  const count = Object.keys(currentSettings()).filter((name) => !ALWAYS_SHOWN.includes(name)).length;
  byId('more-count').textContent = count > 0 ? `${count} set` : '';
}

export function makeControls(): void {
  byId('shown').append(...ALWAYS_SHOWN.map(makeField));
  for (const [heading, names] of foldedGroups()) {
    const fields = element('div', { className: 'fields' }, ...names.map(makeField));
    byId('more').append(element('fieldset', {}, element('legend', {}, heading), fields));
  }
  byId('settings').addEventListener('change', showCount);
}

export function currentSettings(): Settings {
  const entries = Object.keys(DECLARED).map((name) => [name, valueIn(inputOf(name))]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Writes text into controls. The empty text unsets any kind. */
export function fillIn(values: Record<string, string>): void {
  for (const [name, value] of Object.entries(values)) {
    const input = inputOf(name);
    if (input.type === 'checkbox') Object.assign(input, { checked: value !== '' });
    else input.value = value;
    if (!(input instanceof HTMLSelectElement) || input.selectedIndex >= 0) continue;
    // A saved result's model may be a sum that the menu lacks.
    if (value) input.add(new Option(modelName(value), value));
    input.selectedIndex = value ? input.length - 1 : 0;
  }
  showCount();
}

export function reveal(name: string): void {
  const input = inputOf(name);
  input.closest('details')?.setAttribute('open', '');
  input.scrollIntoView({ block: 'center' });
  input.focus();
}
