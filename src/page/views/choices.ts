/** Menus of a file's own columns and data sets. They write the settings "Columns" and "Dataset". */
import type { Offer } from '../../formats/reading.js';
import { SIZES } from '../../frames/build/collector.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import type { Settings } from '../settings.js';

const ROLES = ['x', 'y', 'z', 'frame', 'track', 'type', ...SIZES];

/** A column as `--columns` takes it: by its name where that is unambiguous, since files of a series may differ in order. */
function referenceTo(column: number, names: readonly string[]): string {
  const name = names[column];
  const usable = /^\p{L}[^,=]*$/u.test(name) && name === name.trim() && name.toLowerCase() !== 'none';
  return usable && names.indexOf(name) === names.lastIndexOf(name) ? name : String(column + 1);
}

function menu(id: string, label: string, options: HTMLOptionElement[], value = ''): HTMLSelectElement {
  const select = element('select', { id, value }, new Option('automatic', ''), ...options);
  select.selectedIndex = Math.max(
    0,
    [...select.options].findIndex((option) => option.value === value),
  );
  byId('menus').append(element('div', { className: 'field' }, element('label', { htmlFor: id }, label), select));
  return select;
}

/** `used` names the column of each role, if the file could be read. `choose` hears of the settings to change. */
export function showChoices(
  { columns, datasets }: Offer,
  used: Record<string, string> | undefined,
  settings: Settings,
  choose: (values: Record<string, string>) => void,
): void {
  const focused = document.activeElement?.id;
  byId('menus').replaceChildren();
  byId('choices').hidden = !columns && !datasets;
  if (datasets) {
    const options = datasets.map((name) => new Option(plain(name), name));
    const select = menu('choice-dataset', 'Data set', options, settings.dataset as string | undefined);
    select.onchange = () => choose({ dataset: select.value, columns: '' });
  }
  if (columns) {
    const titles = columns.map((name, column) => name || `column ${column + 1}`);
    const given = new Map(
      String(settings.columns ?? '')
        .split(',')
        .map((item) => item.split('=') as [string, string]),
    );
    const selects = ROLES.map((role) => {
      const options = titles.map((title, column) => new Option(plain(title), referenceTo(column, columns)));
      if (role !== 'x' && role !== 'y') options.push(new Option('none', 'none'));
      const found = used && (role in used ? options[titles.indexOf(used[role])]?.value : 'none');
      return menu(`choice-${role}`, role, options, given.get(role) ?? found);
    });
    const onchange = (): void =>
      choose({ columns: ROLES.flatMap((role, i) => (selects[i].value ? `${role}=${selects[i].value}` : [])).join() });
    const sizes = selects.slice(-SIZES.length);
    for (const select of selects) {
      select.onchange = () => {
        // One column gives the sizes, as a radius or as a diameter.
        if (sizes.includes(select) && select.value !== 'none')
          for (const other of sizes) if (other !== select) other.value = select.value && 'none';
        onchange();
      };
    }
  }
  if (focused?.startsWith('choice-')) document.getElementById(focused)?.focus();
}
