/** AVI, with its OpenDML extension beyond 1 GB. Raw and Motion JPEG frames are read here, and others as video. */
import { latin1, viewOf } from '../bytes.js';
import { BITMAP_DEPTHS, type Bitmap, bitmapOf, decodeBitmap } from './bmp.js';
import { keepWholePictures } from './damage.js';
import { decodeJpeg } from './jpeg.js';
import type { FilmSettings } from './options.js';
import { MAX_PLANES, type PictureFile } from './picture-file.js';
import { type Stack, VIDEO_CLOCK } from './stack.js';

const RAW_CODECS = ['\0\0\0\0', 'DIB ', 'RGB ', 'RAW '];
const GREY_CODECS = ['Y800', 'Y8  ', 'GREY'];
const MAX_HEADER_BYTES = 2 ** 16;

interface Contents {
  /** The chunks that describe the first video stream, by their names. */
  header: Map<string, Uint8Array>;
  /** `tick` counts the empty chunks too, which stand for dropped frames. */
  frames: { offset: number; size: number; tick: number }[];
  ticks: number;
  fault?: unknown;
}

/** Walks every chunk in order. Lists are entered, and need no stack, since their chunks follow their header. */
async function walk(file: PictureFile): Promise<Contents> {
  const found: Contents = { header: new Map(), frames: [], ticks: 0 };
  let [streams, video, end] = [0, -1, 0];
  try {
    for (let at = 0, chunks = 0; at < end || file.size - at >= 12; chunks++) {
      const head = await file.peek(at, 8);
      const [name, size] = [latin1(head, 0, 4), viewOf(head).getUint32(4, true)];
      if (at >= end && name !== 'RIFF') break;
      if (!/^[ -~]{4}$/.test(name) || chunks > 4 * MAX_PLANES) throw file.damaged(`it has no chunk at offset ${at}`);
      // A recording that was never closed leaves its size as 0.
      if (name === 'RIFF') end = size ? at + 8 + size : file.size;
      if (name === 'RIFF' || name === 'LIST') {
        at += 12;
        continue;
      }
      file.checkRange(at + 8, size);
      if (name === 'strh' && ++streams && video < 0 && latin1(await file.peek(at + 8, 4)) === 'vids')
        video = streams - 1;
      if (/^(str[hfn]|vprp)$/.test(name) && video === streams - 1)
        found.header.set(name, await file.read(at + 8, Math.min(size, MAX_HEADER_BYTES)));
      if (/^\d\dd[bc]$/.test(name) && Number(name.slice(0, 2)) === video) {
        if (size > 0) found.frames.push({ offset: at + 8, size, tick: found.ticks });
        file.checkPlaneCount(++found.ticks);
      }
      if (/^\d\dpc$/.test(name)) found.header.set('palette change', head);
      at += 8 + size + (size % 2);
    }
  } catch (fault) {
    found.fault = fault;
  }
  return found;
}

/** The bitmap as its frames are stored: some writers pad no rows. Undefined where a frame has neither size. */
function rawLayout(bitmap: Bitmap, codec: string, frames: Contents['frames']): Bitmap | undefined {
  const { width, height, bits } = bitmap;
  const isGrey = GREY_CODECS.includes(codec) && bits === 8;
  if (!isGrey && !(RAW_CODECS.includes(codec) && BITMAP_DEPTHS.includes(bits))) return undefined;
  const fits = (rowBytes: number) => frames.every(({ size }) => size === rowBytes * height);
  const rowBytes = [bitmap.rowBytes, Math.ceil((width * bits) / 8)].find(fits);
  if (!rowBytes) return undefined;
  return isGrey
    ? { ...bitmap, rowBytes, bottomUp: false, palette: undefined, coloured: false }
    : { ...bitmap, rowBytes };
}

export async function openAvi(file: PictureFile, settings: FilmSettings): Promise<Stack> {
  let { header, frames, ticks, fault } = await walk(file);
  const [stream, format, properties] = ['strh', 'strf', 'vprp'].map((name) => header.get(name));
  if (!stream || stream.length < 36 || !format || frames.length === 0) throw fault ?? file.damaged('it holds no video');
  const [scale, rate, , promised] = [20, 24, 28, 32].map((at) => viewOf(stream).getUint32(at, true));
  if (promised > ticks) fault ??= file.damaged(`it is cut short, with ${ticks} of its ${promised} frames`);
  const bitmap = bitmapOf(file, format);
  const { width, height } = bitmap;
  const codec = latin1(format, 16, 20).toUpperCase();
  const bytesOf = (plane: number) => file.read(frames[plane].offset, frames[plane].size);
  const raw = rawLayout(bitmap, codec, frames);
  const fits = (...size: number[]) => size[0] === width && size[1] === height;
  const jpegOf = async (plane: number) => decodeJpeg(file, await bytesOf(plane), fits);
  // ffmpeg reads more varieties, such as two fields in a frame.
  const jpeg = codec === 'MJPG' ? await jpegOf(0).catch(() => undefined) : undefined;

  // OpenDML's properties give the shape of the whole frame, and the number of its fields.
  const view = properties && properties.length >= 36 ? viewOf(properties) : undefined;
  const isPlain =
    !view || (view.getUint16(22, true) * height === view.getUint16(20, true) * width && view.getUint32(32, true) < 2);
  // ImageJ writes the speed at which it plays a stack.
  const isTimed = scale > 0 && rate > 0 && !/^(ImageJ|FileAvi)/i.test(latin1(header.get('strn') ?? new Uint8Array(0)));
  const timeSource = isTimed ? VIDEO_CLOCK : undefined;
  const places = frames.map(({ tick }) => ({ time: (tick * scale) / rate }));
  if (!isPlain || header.has('palette change') || !(raw || jpeg)) {
    if (fault) throw fault;
    const video = await file.openVideo(settings);
    // AVI stores no time of display, so ffprobe has none for frames that are coded out of order.
    return { ...video, places: video.places.length === places.length ? places : video.places, timeSource };
  }
  return {
    format: raw ? 'AVI' : 'AVI (Motion JPEG)',
    width,
    height,
    places,
    timeSource,
    saturation: 255,
    coloured: raw ? raw.coloured : jpeg?.colours.length === 3,
    lossy: !raw,
    warnings: fault ? [keepWholePictures(fault, frames.length, settings)] : [],
    reader: () => ({
      read: async (plane) => (raw ? decodeBitmap(await bytesOf(plane), raw) : jpegOf(plane)),
    }),
  };
}
