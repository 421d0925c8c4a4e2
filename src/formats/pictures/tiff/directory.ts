/** The directories of TIFF 6 and BigTIFF: one for each page, with its tags. */
import { latin1, viewOf } from '../../bytes.js';
import type { PictureFile } from '../picture-file.js';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samples: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  resolutionUnit: 296,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  imageDepth: 32997,
  metaMorph: 33629,
  zeissLsm: 34412,
  microManager: 51123,
} as const;

/** The bytes of one value, by its type. */
const SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const [RATIONAL, FLOAT, DOUBLE] = [5, 11, 12];
const MAX_ENTRIES = 4096;
const MAX_VALUES = 2 ** 20;
const MAX_TEXT_BYTES = 2 ** 26;

export interface Tiff {
  file: PictureFile;
  littleEndian: boolean;
  /** The bytes of an offset: 4, or 8 in BigTIFF. */
  word: number;
}

interface Entry {
  type: number;
  count: number;
  /** The value itself if it fits, else its offset. */
  field: Uint8Array;
}

function unsigned(view: DataView, at: number, size: number, littleEndian: boolean): number {
  if (size === 1) return view.getUint8(at);
  if (size === 2) return view.getUint16(at, littleEndian);
  return size === 4 ? view.getUint32(at, littleEndian) : Number(view.getBigUint64(at, littleEndian));
}

/** The file, and the offset of its first directory. */
export async function readHeader(file: PictureFile): Promise<[Tiff, number]> {
  const head = await file.peek(0, 16);
  const littleEndian = head[0] === 0x49;
  const word = viewOf(head).getUint16(2, littleEndian) === 43 ? 8 : 4;
  return [{ file, littleEndian, word }, unsigned(viewOf(head), word, word, littleEndian)];
}

export class Directory {
  private constructor(
    readonly tiff: Tiff,
    /** Micro-Manager writes one tag twice. */
    private readonly entries: Map<number, Entry[]>,
    /** The offset of the next directory, or 0. */
    readonly next: number,
    /** Its own bytes. */
    readonly size: number,
  ) {}

  static async at(tiff: Tiff, offset: number): Promise<Directory> {
    const { file, littleEndian, word } = tiff;
    const [countBytes, entryBytes] = [word === 8 ? 8 : 2, 4 + 2 * word];
    const count = unsigned(viewOf(await file.peek(offset, countBytes)), 0, countBytes, littleEndian);
    if (count === 0 || count > MAX_ENTRIES) throw file.damaged(`a page claims ${count} tags`);
    const bytes = await file.peek(offset + countBytes, count * entryBytes + word);
    const view = viewOf(bytes);
    const entries = new Map<number, Entry[]>();
    for (let at = 0; at < count * entryBytes; at += entryBytes) {
      const tag = view.getUint16(at, littleEndian);
      const entry = {
        type: view.getUint16(at + 2, littleEndian),
        count: unsigned(view, at + 4, word, littleEndian),
        field: bytes.subarray(at + 4 + word, at + entryBytes),
      };
      if (SIZES[entry.type]) entries.set(tag, [entries.get(tag)?.[0] ?? [], entry].flat());
    }
    return new Directory(tiff, entries, unsigned(view, count * entryBytes, word, littleEndian), bytes.length);
  }

  has(tag: number): boolean {
    return this.entries.has(tag);
  }

  private async bytesOf({ type, count, field }: Entry, limit: number, most = Infinity): Promise<Uint8Array> {
    const { file, littleEndian, word } = this.tiff;
    if (count > limit) throw file.damaged(`a tag claims ${count} values`);
    const length = Math.min(count, most) * SIZES[type];
    if (count * SIZES[type] <= word) return field.subarray(0, length);
    return file.peek(unsigned(viewOf(field), 0, word, littleEndian), length);
  }

  async bytes(tag: number): Promise<Uint8Array | undefined> {
    const entry = this.entries.get(tag)?.[0];
    return entry && this.bytesOf(entry, MAX_VALUES);
  }

  /** The first values, up to `most`. Empty where the tag is absent. */
  async numbers(tag: number, most = Infinity): Promise<number[]> {
    const entry = this.entries.get(tag)?.[0];
    if (!entry) return [];
    const view = viewOf(await this.bytesOf(entry, MAX_VALUES, most));
    const { littleEndian } = this.tiff;
    const { type } = entry;
    const values: number[] = [];
    for (let at = 0; at < view.byteLength; at += SIZES[type]) {
      if (type === RATIONAL) values.push(view.getUint32(at, littleEndian) / view.getUint32(at + 4, littleEndian));
      else if (type === FLOAT) values.push(view.getFloat32(at, littleEndian));
      else if (type === DOUBLE) values.push(view.getFloat64(at, littleEndian));
      else values.push(unsigned(view, at, SIZES[type], littleEndian));
    }
    return values;
  }

  async number(tag: number, absent: number): Promise<number> {
    return (await this.numbers(tag, 1))[0] ?? absent;
  }

  /** As UTF-8, or else as Latin-1, in which old programs write µ. */
  async texts(tag: number): Promise<string[]> {
    const texts: string[] = [];
    for (const entry of this.entries.get(tag) ?? []) {
      const stored = await this.bytesOf(entry, MAX_TEXT_BYTES / SIZES[entry.type]);
      const bytes = stored.includes(0) ? stored.subarray(0, stored.indexOf(0)) : stored;
      const text = new TextDecoder().decode(bytes);
      texts.push(text.includes('\ufffd') ? latin1(bytes) : text);
    }
    return texts;
  }
}
