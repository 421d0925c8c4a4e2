/** Menus of a file's own columns and data sets. They show and write the settings "Columns" and "Dataset". */
import { MICROMETRES } from '../../base/units.js';
import { COLUMNS_OPTION } from '../../formats/tables/columns-option.js';
import { SIZES } from '../../frames/build/collector.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import type { Reading } from '../readings.js';
import type { Changes, Settings } from '../settings.js';
import type { Situation } from '../situation.js';
import { faultIn } from '../typed.js';

const ROLES = ['x', 'y', 'z', 'frame', 'track', 'type', ...SIZES];

/** The warnings that another choice may answer. */
const IN_DOUBT = ['columns-guessed', 'several-datasets', 'thin-layer', 'piled-frames'];

/** A column as `--columns` takes it: by its name where that is unambiguous, since files of a series may differ in order. */
function referenceTo(column: number, names: readonly string[]): string {
  const name = names[column];
  const usable = /^\p{L}[^,=]*$/u.test(name) && name === name.trim() && name.toLowerCase() !== 'none';
  return usable && names.indexOf(name) === names.lastIndexOf(name) ? name : String(column + 1);
}

/** A `value` that the options lack is added to them, so that a change of another menu does not lose it. */
function menu(id: string, label: string, options: HTMLOptionElement[], value = ''): HTMLSelectElement {
  const select = element('select', { id }, new Option('automatic', ''), ...options);
  if (![...select.options].some((option) => option.value === value)) select.add(new Option(plain(value), value));
  select.value = value;
  byId('menus').append(element('div', { className: 'field' }, element('label', { htmlFor: id }, label), select));
  return select;
}

/** What the setting gives each role. A list in order is left to the reading, where there is one, to interpret. */
function typedRoles({ columns }: Settings, wasRead: boolean): Record<string, string | undefined> {
  if (typeof columns !== 'string' || faultIn('columns', columns)) return {};
  const { roles, listed } = COLUMNS_OPTION.parse(columns, '--columns', MICROMETRES);
  return listed && wasRead ? {} : roles;
}

export class ChoicesView {
  #shown: Reading | undefined;

  constructor(private readonly change: (changes: Changes) => void) {}

  show({ source, reading, settings }: Situation): void {
    const box = byId<HTMLDetailsElement>('choices');
    if (this.#shown?.source !== source) Object.assign(box, { open: false, hidden: true });
    if (!reading || reading === this.#shown) {
      if (box.hidden) this.#shown = reading;
      return;
    }
    const { offer, frames } = reading;
    const earlier = this.#shown?.source === source ? this.#shown?.offer : undefined;
    // A refusal can come before the file has been looked at.
    const { columns, datasets } = offer.columns || offer.datasets ? offer : (earlier ?? offer);
    if (!earlier && (!frames || frames.warnings.some(({ code }) => IN_DOUBT.includes(code)))) box.open = true;
    this.#shown = reading;
    const focused = document.activeElement?.id;
    byId('menus').replaceChildren();
    box.hidden = !columns && !datasets;
    if (datasets) {
      const options = datasets.map((name) => new Option(plain(name), name));
      const select = menu('choice-dataset', 'Data set', options, settings.dataset as string | undefined);
      select.onchange = () => this.change({ dataset: select.value || undefined, columns: undefined });
    }
    if (columns) this.#showColumns(columns, frames?.source?.columns, settings);
    if (focused?.startsWith('choice-')) document.getElementById(focused)?.focus();
  }

  /** `used` names the column of each role, if the file could be read. */
  #showColumns(columns: string[], used: Record<string, string> | undefined, settings: Settings): void {
    const titles = columns.map((name, column) => name || `column ${column + 1}`);
    const typed = typedRoles(settings, used !== undefined);
    const selects = ROLES.map((role) => {
      const given = typed[role];
      const isTyped = (column: number): boolean => given === String(column + 1);
      const options = titles.map(
        (title, column) => new Option(plain(title), isTyped(column) ? given : referenceTo(column, columns)),
      );
      if (role !== 'x' && role !== 'y') options.push(new Option('none', 'none'));
      const found = used && (role in used ? options[titles.indexOf(used[role])]?.value : 'none');
      return menu(`choice-${role}`, `Column of ${role}`, options, given ?? found);
    });
    const sizes = selects.slice(-SIZES.length);
    for (const select of selects) {
      select.onchange = () => {
        // One column gives the sizes, as a radius or as a diameter.
        if (sizes.includes(select) && select.value !== 'none')
          for (const other of sizes) if (other !== select) other.value = select.value && 'none';
        const items = ROLES.flatMap((role, i) => (selects[i].value ? `${role}=${selects[i].value}` : []));
        this.change({ columns: items.join() || undefined });
      };
    }
  }
}
