import { InputError } from '../base/errors.js';
import { choice, list, type Option, text } from '../base/options.js';
import { FRAME_OPTIONS } from '../frames/build/build.js';
import { COLUMNS_OPTION } from './tables/columns-option.js';
import { unitOf } from './tables/names.js';

export const AXES = ['frames', 'particles', 'coordinates'] as const;
export type Axis = (typeof AXES)[number];

const axisList = list(choice('', AXES), 'list');

const axes: typeof axisList = {
  ...axisList,
  description: "what an array's axes count, in order (default: frames,particles,coordinates)",
  parse(given, flag, units) {
    const named = axisList.parse(given, flag, units);
    const all: Axis[] = named.length === 2 ? [...named, 'coordinates'] : named;
    if (all.length === 3 && new Set(all).size === 3) return all;
    throw new InputError(`${flag} names each axis once, as in ${flag} particles,frames,coordinates.`);
  },
};

const fileUnit: Option<string, string> = {
  description: 'the unit of the coordinates, even if the file says otherwise: px, angstrom, nm, um, mm, cm, m or none',
  placeholder: 'unit',
  parse(given, flag) {
    if (given === 'none' || unitOf(String(given))) return String(given);
    throw new InputError(`${flag} is one of px, angstrom, nm, um, mm, cm, m, none; not "${given}".`);
  },
};

const channels: Option<boolean | 'auto', boolean | 'auto'> = {
  description: 'each file is one type of particle, as from a colour channel; frames with one number are joined',
  parse(given, flag) {
    if (typeof given === 'boolean' || given === 'auto') return given;
    throw new InputError(`${flag} is true, false or "auto", not "${given}".`);
  },
};

export const READ_OPTIONS = {
  ...FRAME_OPTIONS,
  fileUnit,
  columns: COLUMNS_OPTION,
  dataset: text('the sheet, variable or table to read, in a file that holds several; * stands for any text', 'name'),
  axes,
  pieces: choice('whether frames with one number, in different files or tables, are one frame', ['join', 'apart']),
  channels,
};
