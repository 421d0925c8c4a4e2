import { InputError } from '../../base/errors.js';
import type { Option } from '../../base/options.js';
import { type Role, SIZES } from '../../frames/build/collector.js';

type Assignable = Exclude<Role, 'noise' | 'molecule'>;

/** For each role, a column's name, its number from 1, or `none`. */
export type ColumnChoice = Partial<Record<Assignable, string | number>>;

export interface ChosenColumns {
  roles: Partial<Record<Role, string>>;
  /** Whether the roles were listed in the order of the columns, which leaves no others to be found. */
  listed: boolean;
  /** For a list that ends in dots: the role of each item, or ''. Those from the first coordinate come again for each particle. */
  repeated?: string[];
}

const SPELLINGS = new Map<string, Assignable>([
  ...(['x', 'y', 'z', 'frame', 'track', 'type', 'video', ...SIZES] as const).map((role) => [role, role] as const),
  ['t', 'frame'],
  ['time', 'frame'],
  ['id', 'track'],
  ['particle', 'track'],
]);

const USAGE =
  'List the columns in order, with _ for one to skip (x,y,_,frame), or give names or numbers (x=XM,y=YM,frame=5). ' +
  'The roles are x, y, z, frame, track, type, video, and radius or diameter. With a row for each frame, end the list with dots (frame,x,y,...).';

const isColumn = (wanted = 'none'): boolean => wanted.toLowerCase() !== 'none';

/** The role of size that was given a column, if either was. */
export function chosenSize(columns: ChosenColumns | undefined): (typeof SIZES)[number] | undefined {
  return SIZES.find((role) => isColumn(columns?.roles[role]));
}

/** Whether `radius=none` or `diameter=none` asks for no sizes at all. */
export function declinesSizes(columns: ChosenColumns | undefined): boolean {
  return !chosenSize(columns) && SIZES.some((role) => columns?.roles[role]);
}

export const COLUMNS_OPTION: Option<string | readonly string[] | ColumnChoice, ChosenColumns> = {
  description: 'what the columns hold: in order, as x,y,_,frame; or by name or number, as x=XM,y=YM,frame=5',
  placeholder: 'list',
  parse(given, flag) {
    let items: string[];
    if (typeof given !== 'object' || Array.isArray(given)) items = String(given).split(',');
    else items = Object.entries(given).flatMap(([role, column]) => (column === undefined ? [] : `${role}=${column}`));
    const listed = !items.some((item) => item.includes('='));
    const repeats = listed && /^(\.{3}|…)$/.test(items.at(-1)?.trim() ?? '');
    if (repeats) items.pop();
    const roles: ChosenColumns['roles'] = {};
    for (const [index, item] of items.entries()) {
      const [word, ...column] = item.split('=').map((part) => part.trim());
      if (listed && ['', '_', '-', 'skip'].includes(word)) continue;
      const role = SPELLINGS.get(word.toLowerCase());
      if (!role) throw new InputError(`${flag}: "${word}" is not a role. ${USAGE}`);
      if (roles[role]) throw new InputError(`${flag} gives ${role} twice.`);
      roles[role] = listed ? String(index + 1) : column.join('=') || word;
    }
    if (listed && !(roles.x && roles.y)) throw new InputError(`${flag} must give both x and y. ${USAGE}`);
    if (SIZES.every((role) => isColumn(roles[role])))
      throw new InputError(`${flag} gives both radius and diameter. Keep one.`);
    if (!repeats) return { roles, listed };
    return { roles, listed, repeated: items.map((item) => SPELLINGS.get(item.trim().toLowerCase()) ?? '') };
  },
};
