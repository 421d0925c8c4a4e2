import { InputError } from '../base/errors.js';
import { flagOf, type Option, type Resolved, text } from '../base/options.js';
import { allEqual } from './build/radii.js';
import { allocate, expectFrames, type Frames, frameCount } from './frames.js';

type Range = [first: number, last: number];

/** `a:b`, `a:`, `:b` or a lone `a`, with commas between several. Both ends are included. */
function parseRanges(given: string, flag: string): Range[] {
  return given.split(',').map((part) => {
    const ends = part.split(':').map((end) => end.trim());
    const [from, to = from] = ends;
    if (ends.length > 2 || !(from || to) || !ends.every((end) => Number.isFinite(Number(end)))) {
      throw new InputError(`${flag}: "${part}" is not a range of frames. Write it like 100:499, 100: or :499.`);
    }
    const range: Range = [from ? Number(from) : -Infinity, to ? Number(to) : Infinity];
    if (range[0] > range[1]) throw new InputError(`${flag}: "${part}" ends before it starts. Write ${to}:${from}.`);
    return range;
  });
}

/** The value stays text, because an open end would not survive JSON as a number. */
function ranges(description: string, placeholder: string): Option<string, string> {
  return {
    description,
    placeholder,
    parse(given, flag) {
      if (typeof given === 'object') throw new InputError(`${flag} takes text, such as "100:499".`);
      parseRanges(String(given), flag);
      return String(given);
    },
  };
}

export const SELECT_OPTIONS = {
  type: text('keep only the particles of this type', 'name'),
  frameRange: ranges("keep only these frames, by the file's own numbers or times; either end may be omitted", 'a:b'),
  excludeFrames: ranges("leave out these frames, by the file's own numbers or times", 'a:b[,c:d]'),
};

export type Selection = Partial<Resolved<typeof SELECT_OPTIONS>>;

/** The frames and the particle type that the options select; `frames` itself if that is everything. */
export function selectFrames(frames: Frames, selection: Selection): Frames {
  expectFrames(frames);
  const kept = keptFrames(frames, selection);
  const type = selection.type === undefined ? undefined : typeIndex(frames, selection.type);
  if (kept.length === frameCount(frames) && type === undefined) return frames;

  const selected = copySelection(frames, kept, type);
  const count = selected.offsets[kept.length];
  if (count === 0) {
    const what = type === undefined ? 'particles' : `particles of type "${selection.type}"`;
    throw new InputError(`The selected frames hold no ${what}. Widen --frame-range, or exclude fewer frames.`);
  }
  const total = kept.reduce((sum, frame) => sum + frames.offsets[frame + 1] - frames.offsets[frame], 0);
  if (count < total) {
    selected.warnings.push({
      code: 'several-types',
      message:
        `Only particles of type "${selection.type}" are used: ${count} of ${total} positions. The forces from the ` +
        'other types are ignored, so u(r) is an effective potential that includes their influence and holds only at ' +
        'this composition and density. It is the true pair potential only if the others are rare or do not interact.',
    });
  }
  return selected;
}

function keptFrames({ labels }: Frames, selection: Selection): number[] {
  const span = `The frames run from ${labels[0]} to ${labels[labels.length - 1]}`;
  const [wanted, unwanted] = (['frameRange', 'excludeFrames'] as const).map((name) => {
    const given = selection[name];
    if (given === undefined) return undefined;
    const tests = parseRanges(given, flagOf(name)).map(([first, last], index) => {
      const holds = (label: number): boolean => label >= first && label <= last;
      if (labels.some(holds)) return holds;
      throw new InputError(
        `${flagOf(name)}: no frame lies in ${given.split(',')[index]}. ${span}, in the file's own numbers or times.`,
        { flag: flagOf(name) },
      );
    });
    return (label: number): boolean => tests.some((holds) => holds(label));
  });
  const kept = [...labels.keys()].filter((frame) => (wanted?.(labels[frame]) ?? true) && !unwanted?.(labels[frame]));
  if (kept.length === 0)
    throw new InputError(`--exclude-frames leaves no frame. ${span}; exclude fewer.`, { flag: '--exclude-frames' });
  return kept;
}

function typeIndex({ types, typeNames }: Frames, name: string): number {
  if (!types || !typeNames) {
    throw new InputError('--type: the data have one particle type, or no column of types. Leave the option out.', {
      flag: '--type',
    });
  }
  if (typeNames.includes(name.normalize())) return typeNames.indexOf(name.normalize());
  const names = typeNames.slice(0, 20).map((known) => `"${known}"`);
  const more = typeNames.length > names.length ? ` and ${typeNames.length - names.length} more` : '';
  throw new InputError(`--type: there is no type "${name}". The types are ${names.join(', ')}${more}.`, {
    flag: '--type',
  });
}

export function copySelection(frames: Frames, kept: number[], type?: number): Frames {
  const { types, typeNames, tracks, radii, windows, times, ...rest } = frames;
  const { dimension, coordinates, offsets } = frames;
  const keeps = (position: number): boolean => type === undefined || types?.[position] === type;
  const starts = allocate(Uint32Array, kept.length + 1);
  kept.forEach((frame, index) => {
    let end = starts[index];
    for (let position = offsets[frame]; position < offsets[frame + 1]; position++) end += +keeps(position);
    starts[index + 1] = end;
  });
  const count = starts[kept.length];

  function copy<T extends Float64Array | Float32Array | Int32Array | Uint16Array>(from: T, to: T, width: number): T {
    let at = 0;
    for (const frame of kept) {
      for (let position = offsets[frame]; position < offsets[frame + 1]; position++) {
        if (!keeps(position)) continue;
        for (let k = 0; k < width; k++) to[at++] = from[position * width + k];
      }
    }
    return to;
  }

  const keptRadii = radii && copy(radii, allocate(Float32Array, count), 1);
  return {
    ...rest,
    offsets: starts,
    coordinates: copy(coordinates, allocate(Float64Array, count * dimension), dimension),
    labels: Float64Array.from(kept, (frame) => frames.labels[frame]),
    ...(times && { times: Float64Array.from(kept, (frame) => times[frame]) }),
    warnings: [...frames.warnings],
    ...(windows && { window: windows[kept[0]], windows: kept.map((frame) => windows[frame]) }),
    ...(tracks && { tracks: copy(tracks, allocate(Int32Array, count), 1) }),
    ...(keptRadii && !allEqual(keptRadii) && { radii: keptRadii }),
    ...(types && type === undefined && { typeNames, types: copy(types, allocate(Uint16Array, count), 1) }),
  };
}
