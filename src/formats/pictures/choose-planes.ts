/** Which planes are the frames of the film. Channels, slices and positions are never taken for time. */
import { InputError } from '../../base/errors.js';
import type { FilmSettings } from './options.js';
import type { Place } from './stack.js';

const AXES = [
  { axis: 'series', option: 'series', flag: '--series', one: 'Series', many: 'series or stage positions' },
  { axis: 'channel', option: 'channel', flag: '--channel', one: 'Channel', many: 'channels' },
  { axis: 'slice', option: 'zSlice', flag: '--z-slice', one: 'Slice', many: 'slices in z' },
] as const;

interface Chosen<T> {
  planes: T[];
  notes: string[];
  /** `--channel`, if it is left to choose a colour. */
  colour?: string;
}

export function choosePlanes<T extends Place>(
  all: T[],
  settings: FilmSettings,
  { name, channelNames = [], coloured }: { name: string; channelNames?: string[]; coloured: boolean },
): Chosen<T> {
  const chosen: Chosen<T> = { planes: all, notes: [] };
  const questions: { has: string; give: string }[] = [];
  for (const { axis, option, flag, one, many } of AXES) {
    const values = [...new Set(chosen.planes.map((plane) => plane[axis] ?? 0))].sort((a, b) => a - b);
    const given = settings[option];
    const names = axis === 'channel' ? values.map((value) => channelNames[value] ?? '') : [];
    const listed = values.length <= 8 && names.length > 0 && names.every(Boolean) ? ` (${names.join(', ')})` : '';
    if (given === undefined) {
      if (values.length > 1) questions.push({ has: `${values.length} ${many}${listed}`, give: `${flag} N` });
    } else if (axis === 'channel' && values.length === 1 && coloured) {
      chosen.colour = String(given);
    } else {
      const named = names.findIndex((each) => each.toLowerCase() === String(given).toLowerCase());
      const index = /^\d+$/.test(String(given)) && Number(given) <= values.length ? Number(given) - 1 : named;
      if (index < 0) {
        const range = values.length > 1 ? `from 1 to ${values.length}${listed}` : `1, as it has no other ${many}`;
        throw new InputError(`For ${name}, ${flag} is ${range}; not "${given}".`);
      }
      chosen.planes = chosen.planes.filter((plane) => (plane[axis] ?? 0) === values[index]);
      chosen.notes.push(`${one} ${index + 1} of ${values.length}${names[index] ? `, ${names[index]},` : ''} was read.`);
    }
  }
  if (questions.length === 0) return chosen;
  throw new InputError(
    `${name} has ${questions.map(({ has }) => has).join(' and ')}. Particles are located in one plane: choose it with ` +
      `${questions.map(({ give }) => give).join(' ')}, counting from 1. If the pictures really follow each other in time, give --planes-as-frames.`,
  );
}
