/** HOOMD's GSD, file layers 1 and 2: a header, an index of named chunks by frame, and the chunks. */

import { InputError } from '../../base/errors.js';
import { MAX_POSITIONS, SLOT } from '../../frames/build/collector.js';
import type { Window } from '../../frames/window/window.js';
import { latin1, viewOf } from '../bytes.js';
import type { Input, RandomAccess } from '../input.js';
import { checkCounts, MAX_BINARY_BYTES, tooLargeUnpacked, unpackedLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { chosenSize, declinesSizes } from '../tables/columns-option.js';
import { damaged, readNumbers, readValues, type Scalar, scalar } from './numbers.js';

const HEADER_BYTES = 256;
const ENTRY_BYTES = 32;
const NAME_BYTES = 64;

/** By the codes of the index, from 1. The last is text. */
const TYPES = ['u1', 'u2', 'u4', 'u8', 'i1', 'i2', 'i4', 'i8', 'f4', 'f8', 'u1'].map((code) => scalar(code));

interface Chunk {
  rows: number;
  width: number;
  type: Scalar;
  offset: number;
  /** Where it ends. */
  end: number;
}

type Frame = Map<string, Chunk>;

async function readIndex(file: RandomAccess, name: string): Promise<Frame[]> {
  const section = (offset: number, size: number, what: string) => {
    if (offset + size > file.size || size > MAX_BINARY_BYTES)
      throw damaged(name, offset, `${what} runs past the end of the file`);
    return file.read(offset, size);
  };
  const header = await section(0, HEADER_BYTES, 'the header');
  const [indexAt, entries, namesAt, nameSlots] = readNumbers(header, scalar('u8'), 4, 8);
  const layer = viewOf(header).getUint32(44, true) >>> 16;
  if (layer > 2)
    throw new InputError(`${name} has GSD file layer ${layer}; pairfit reads 1 and 2. Export it as a LAMMPS dump.`);
  const schema = readValues(header, scalar('S64'), 1, 112)[0];
  if (schema !== 'hoomd') throw new InputError(`${name} has the GSD schema "${schema}"; pairfit reads "hoomd".`);

  // Layer 1 gives each name a slot of its own; in layer 2 they follow each other.
  const list = await section(namesAt, nameSlots * NAME_BYTES, 'the list of names');
  const names = layer < 2 ? readValues(list, scalar('S64'), nameSlots) : latin1(list, 0, 2 ** 24).split('\0', 2 ** 16);
  const index = await section(indexAt, entries * ENTRY_BYTES, 'the index');
  const frames: Frame[] = [];
  let latest = -1;
  for (let at = 0; at < index.length; at += ENTRY_BYTES) {
    const [frame, rows, offset] = readNumbers(index, scalar('u8'), 3, at);
    if (offset === 0) break;
    const [width, chunkName, type] = [
      viewOf(index).getUint32(at + 24, true),
      names[viewOf(index).getUint16(at + 28, true)],
      TYPES[index[at + 30] - 1],
    ];
    if (!chunkName || !type || frame < latest) throw damaged(name, indexAt + at, 'an entry of the index is invalid');
    if (frame > latest) frames.push(new Map());
    latest = frame;
    frames.at(-1)?.set(String(chunkName), { rows, width, type, offset, end: offset + rows * width * type.size });
  }
  return frames;
}

/** The box is centred on the origin, and its tilts are slopes. */
function boxOf([lx, ly, lz, xy, xz, yz]: Float64Array): Window {
  const tilt: Window['tilt'] = [xy * ly, xz * lz, yz * lz];
  const origin = [-(lx + tilt[0] + tilt[1]) / 2, -(ly + tilt[2]) / 2, -lz / 2];
  return { origin, size: [lx, ly, lz], periodic: [true, true, true], tilt };
}

/** There are no columns to choose, but `--columns` can leave z out. */
function usesZ({ options: { columns } }: Reading): boolean {
  return !columns || (columns.listed ? 'z' in columns.roles : columns.roles.z !== 'none');
}

const DIAMETERS = 'particles/diameter';

function usesDiameters(frames: Frame[], { name, options: { columns } }: Reading): boolean {
  const stored = frames.some((frame) => frame.has(DIAMETERS));
  const chosen = chosenSize(columns);
  if (chosen && !(stored && columns?.roles.diameter?.endsWith('diameter'))) {
    const holds = stored ? `has its sizes in ${DIAMETERS}, which is read with no option` : 'stores no diameters';
    throw new InputError(`--columns: ${name} ${holds}. Leave out ${chosen}.`);
  }
  return stored && !declinesSizes(columns);
}

async function addFrame(
  frame: Frame,
  first: Frame,
  rank: number,
  file: RandomAccess,
  reading: Reading,
  sized: boolean,
): Promise<void> {
  const { collector, name } = reading;
  /** A chunk that the frame lacks comes from the first frame. */
  const values = async (key: string, count: number) => {
    const chunk = frame.get(key) ?? first.get(key);
    if (!chunk || (chunk.rows * chunk.width !== count && !frame.has(key))) return undefined;
    if (chunk.rows * chunk.width !== count) throw damaged(name, chunk.offset, `${key} does not have ${count} values`);
    return readNumbers(await file.read(chunk.offset, chunk.end - chunk.offset), chunk.type, count);
  };
  const [count] = (await values('particles/N', 1)) ?? [0];
  if (count > MAX_POSITIONS / 10)
    throw new InputError(`${name} claims ${count} particles in a frame; the limit is ${MAX_POSITIONS / 10}.`);
  const positions = await values('particles/position', 3 * count);
  if (!positions) return;
  if (!frame.has('particles/position')) {
    const message = `Some frames of ${name} store no positions, and so repeat those of the first, as GSD prescribes. They were left out.`;
    return reading.warn({ code: 'repeated-frames', message });
  }

  const stored = await values('configuration/box', 6);
  if (stored && !stored.every(Number.isFinite))
    throw damaged(name, frame.get('configuration/box')?.offset ?? 0, 'the box is not finite');
  // GSD's default is the unit cube. Folding a larger sample into it would destroy the sample.
  const box =
    stored ?? (positions.every((value) => Math.abs(value) <= 1) ? Float64Array.of(1, 1, 1, 0, 0, 0) : undefined);
  if (!stored) {
    const message = `${name} stores no box, so ${box ? "GSD's default, the unit cube," : "the data's extent"} was used. Give the box with --window and --periodic.`;
    reading.warn({ code: 'box-guessed', message });
  }
  const flat = (await values('configuration/dimensions', 1))?.[0] === 2 || !usesZ(reading);
  const typeIds = await values('particles/typeid', count);
  const list = frame.get('particles/types') ?? first.get('particles/types');
  const typeNames =
    list && typeIds && list.width > 0
      ? readValues(
          await file.read(list.offset, list.end - list.offset),
          scalar(`S${list.width}`),
          Math.min(list.rows, 2 ** 16),
        )
      : [];

  const own = frame.get(DIAMETERS);
  const usable = sized && (!own || own.rows * own.width === count);
  const diameters = usable ? await values(DIAMETERS, count) : undefined;

  if (rank === 0 && (await values('bonds/N', 1))?.[0]) collector.molecules.hasBonds = true;
  // A rigid body has the number of its central particle, from 0. Others have a negative one.
  const bodies = rank === 0 ? await values('particles/body', count) : undefined;

  collector.beginPart(box && boxOf(flat ? box.with(2, 0) : box));
  const { row } = collector;
  row[SLOT.frame] = (await values('configuration/step', 1))?.[0] ?? rank;
  // GSD's default diameter is 1.
  row[SLOT.diameter] = usable ? 1 : 0;
  for (let particle = 0; particle < count; particle++) {
    row[0] = positions[3 * particle];
    row[1] = positions[3 * particle + 1];
    row[2] = flat ? 0 : positions[3 * particle + 2];
    row[SLOT.molecule] = bodies ? bodies[particle] + 1 : 0;
    if (diameters) row[SLOT.diameter] = diameters[particle];
    if (particle === 0 || typeIds?.[particle] !== typeIds?.[particle - 1]) {
      const id = typeIds?.[particle] ?? 0;
      row[SLOT.type] = collector.typeIndex(String(typeNames[id] ?? (id || 'A')));
    }
    if (!collector.push()) reading.skipped.add(() => `particle ${particle} of frame ${rank} of ${name}`);
  }
}

export async function readGsd(input: Input, reading: Reading): Promise<void> {
  const file = await input.randomAccess();
  const frames = await readIndex(file, input.name);
  const sized = usesDiameters(frames, reading);
  reading.describe({
    x: 'x',
    y: 'y',
    ...(usesZ(reading) && { z: 'z' }),
    frame: 'step',
    ...(sized && { diameter: 'diameter' }),
  });
  if (sized) reading.describeSizes(DIAMETERS);
  reading.framed = true;
  const isWhole = (frame: Frame) => [...frame.values()].every(({ end }) => end <= file.size);
  const cut = frames.findIndex((frame) => !isWhole(frame));
  if (cut >= 0 && frames.slice(cut).some(isWhole))
    throw damaged(input.name, file.size, `frame ${cut} runs past the end of the file`);
  const whole = frames.slice(0, cut < 0 ? undefined : cut);
  // Frames may share one chunk, so a small file can stand for very many positions.
  const limit = unpackedLimit(file.size, Infinity);
  const rows = (frame: Frame) => (frame.get('particles/position') ?? whole[0].get('particles/position'))?.rows ?? 0;
  const positions = whole.reduce((sum, frame) => sum + rows(frame), 0);
  if (24 * positions > limit) throw tooLargeUnpacked(input.name, limit);
  checkCounts(whole.length, positions, input.name);
  for (const [rank, frame] of whole.entries()) {
    await addFrame(frame, frames[0], rank, file, reading, sized);
  }
  reading.collector.beginPart();
  if (cut >= 0) reading.dropTruncated(`offset ${file.size}`);
}
