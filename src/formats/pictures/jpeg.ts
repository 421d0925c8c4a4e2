/** JPEG, decoded by MozJPEG in WebAssembly. */
import { viewOf } from '../bytes.js';
import type { PictureFile } from './picture-file.js';
import { GREY, type Raster, RGB, type Stack } from './stack.js';

/** Even a blank picture takes a bit for each block of 64 pixels. */
const MAX_PIXELS_PER_BYTE = 512;
/** Each scan of a progressive picture is a pass over all of it. Encoders write about ten. */
const MAX_SCANS = 100;
const [START_OF_SCAN, END_OF_IMAGE] = [0xda, 0xd9];

interface Decoder {
  decode(bytes: Uint8Array, turn: boolean): { data: Uint8ClampedArray } | null;
}

let decoder: Promise<Decoder> | undefined;
/** What the decoder has printed about the present picture. It fills in what is damaged, and only says so. */
const complaints: string[] = [];

async function loadDecoder(): Promise<Decoder> {
  const { default: binary } = await import('./mozjpeg.wasm.js');
  const { default: create } = await import('@jsquash/jpeg/codec/dec/mozjpeg_dec.js');
  return (create as unknown as (options: object) => Promise<Decoder>)({
    wasmBinary: Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)),
    locateFile: (path: string) => path,
    printErr: (line: string) => complaints.push(line),
  });
}

/** Finds the header of the frame, among the segments at the start. */
async function frameOf(file: PictureFile, bytesAt: (at: number, length: number) => Uint8Array | Promise<Uint8Array>) {
  for (let at = 2, segments = 0; segments < 4096; segments++) {
    const bytes = await bytesAt(at, 10);
    const marker = bytes[1];
    if (bytes.length < 10 || bytes[0] !== 0xff || marker === START_OF_SCAN) break;
    if (marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker)) {
      const [bits, components] = [bytes[4], bytes[9]];
      if (marker > 0xc2 || bits !== 8 || (components !== 1 && components !== 3))
        throw file.unsupported('is a JPEG that is lossless, arithmetic, CMYK or of 12 bits');
      const [height, width] = [viewOf(bytes).getUint16(5), viewOf(bytes).getUint16(7)];
      file.checkPicture(width, height, 4);
      return { width, height, coloured: components === 3 };
    }
    at += marker === 0xff ? 1 : 2 + viewOf(bytes).getUint16(2);
  }
  throw file.damaged('its JPEG header is missing');
}

/** Walks the markers to the end of the picture, so that a cut one is refused before it is decoded. */
function checkScans(file: PictureFile, bytes: Uint8Array): void {
  let scans = 0;
  for (let at = bytes.indexOf(0xff, 2); at >= 0; at = bytes.indexOf(0xff, at)) {
    const marker = bytes[at + 1];
    if (marker === END_OF_IMAGE) return;
    if (marker === START_OF_SCAN && ++scans > MAX_SCANS)
      throw file.damaged(`a JPEG picture has over ${MAX_SCANS} scans`);
    const hasLength = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8) && at + 4 <= bytes.length;
    at += hasLength ? 2 + 256 * bytes[at + 2] + bytes[at + 3] : 1;
  }
  throw file.damaged('a JPEG picture is cut short');
}

/** `fits` says whether the picture has the size that is expected of it. */
export async function decodeJpeg(
  file: PictureFile,
  bytes: Uint8Array,
  fits: (width: number, height: number) => boolean,
): Promise<Raster> {
  const { width, height, coloured } = await frameOf(file, (at, length) => bytes.subarray(at, at + length));
  if (!fits(width, height)) throw file.damaged(`a JPEG picture has the wrong size, ${width} × ${height} pixels`);
  if (width * height > MAX_PIXELS_PER_BYTE * bytes.length)
    throw file.damaged('a JPEG picture has too few bytes for its size');
  checkScans(file, bytes);
  decoder ??= loadDecoder();
  const loaded = await decoder;
  complaints.length = 0;
  let data: Uint8ClampedArray | undefined;
  try {
    data = loaded.decode(bytes, false)?.data;
  } catch {
    // It has exited, and left its memory in no known state.
    decoder = undefined;
  }
  if (!data || complaints.length > 0)
    throw file.damaged(`a JPEG picture does not decode (${complaints[0] ?? 'no cause is given'})`);
  return {
    values: new Uint8Array(data.buffer, data.byteOffset, data.length),
    stride: 4,
    colours: coloured ? RGB : GREY,
  };
}

export async function openJpeg(file: PictureFile): Promise<Stack> {
  const frame = await frameOf(file, (at, length) => file.peek(at, length));
  const fits = (width: number, height: number) => width === frame.width && height === frame.height;
  return {
    format: 'JPEG',
    ...frame,
    places: [{}],
    saturation: 255,
    lossy: true,
    reader: () => ({ read: async () => decodeJpeg(file, await file.read(0, file.size), fits) }),
  };
}
