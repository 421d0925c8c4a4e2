/** Writes a film of 16 bits as ImageJ does: the first directory, all the pixels with no gaps, then the other directories. */
import { encode, viewOf } from '../../bytes.js';
import { TAG } from './directory.js';

export interface FilmToWrite {
  width: number;
  height: number;
  count: number;
  /** In µm. */
  pixelSize?: readonly number[];
  /** In seconds. */
  interval: number;
  pictures: AsyncIterable<Uint16Array> | Iterable<Uint16Array>;
}

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];
const LARGEST = 2 ** 32 - 1;
const RESOLUTIONS_AT = 8;
const DESCRIPTION_AT = RESOLUTIONS_AT + 16;

type Entry = [tag: number, type: number, value: number, count?: number];

/** Little-endian, so that a short value is written as a long one is. */
function directory(entries: Entry[], next: number): Uint8Array {
  const bytes = new Uint8Array(6 + 12 * entries.length);
  const view = viewOf(bytes);
  view.setUint16(0, entries.length, true);
  for (const [i, [tag, type, value, count = 1]] of entries.toSorted(([a], [b]) => a - b).entries()) {
    view.setUint16(2 + 12 * i, tag, true);
    view.setUint16(4 + 12 * i, type, true);
    view.setUint32(6 + 12 * i, count, true);
    view.setUint32(10 + 12 * i, value, true);
  }
  view.setUint32(bytes.length - 4, next, true);
  return bytes;
}

/** Pixels per µm as a fraction of whole numbers, which is exact for a size of a few digits. */
function resolution(size: number): [number, number] {
  const pixels = 10 ** Math.floor(Math.log10(LARGEST / Math.max(1, size)));
  return [pixels, Math.round(size * pixels)];
}

export async function* tiffBytes({
  width,
  height,
  count,
  pixelSize,
  interval,
  pictures,
}: FilmToWrite): AsyncGenerator<Uint8Array> {
  const keys = [
    'ImageJ=1.11a',
    `images=${count}`,
    `frames=${count}`,
    ...(pixelSize ? ['unit=micron'] : []),
    `finterval=${interval}`,
  ];
  const description = encode(`${keys.join('\n')}\n\0`);
  const planeBytes = 2 * width * height;
  const entriesAt = (offset: number): Entry[] => [
    [TAG.width, LONG, width],
    [TAG.height, LONG, height],
    [TAG.bits, SHORT, 16],
    [TAG.compression, SHORT, 1],
    [TAG.photometric, SHORT, 1],
    [TAG.stripOffsets, LONG, offset],
    [TAG.samples, SHORT, 1],
    [TAG.rowsPerStrip, LONG, height],
    [TAG.stripBytes, LONG, planeBytes],
    [TAG.xResolution, RATIONAL, RESOLUTIONS_AT],
    [TAG.yResolution, RATIONAL, RESOLUTIONS_AT + 8],
    [TAG.resolutionUnit, SHORT, 1],
  ];
  const firstAt = (offset: number): Entry[] => [
    ...entriesAt(offset),
    [TAG.description, ASCII, DESCRIPTION_AT, description.length],
  ];
  const head = new Uint8Array(DESCRIPTION_AT + description.length + (description.length % 2));
  const words = [0x2a4949, head.length, ...(pixelSize ?? [1, 1]).flatMap(resolution)];
  head.set(new Uint8Array(Uint32Array.from(words).buffer));
  head.set(description, DESCRIPTION_AT);
  const start = head.length + directory(firstAt(0), 0).length;
  const [end, directoryBytes] = [start + count * planeBytes, directory(entriesAt(0), 0).length];
  // No offset reaches beyond 4 GB. There, `images` alone tells of the other pictures.
  const directories = end + count * directoryBytes > LARGEST ? 1 : count;
  const offsetOf = (page: number) => (page < directories ? end + (page - 1) * directoryBytes : 0);
  yield head;
  yield directory(firstAt(start), offsetOf(1));
  for await (const { buffer, byteOffset } of pictures) yield new Uint8Array(buffer, byteOffset, planeBytes);
  for (let page = 1; page < directories; page++)
    yield directory(entriesAt(start + page * planeBytes), offsetOf(page + 1));
}
