/** Compressed video, through ffprobe and ffmpeg where they are installed. */
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError, type Warning } from '../base/errors.js';
import { COLOURS } from '../formats/pictures/grey.js';
import type { FilmSettings } from '../formats/pictures/options.js';
import type { PictureFile } from '../formats/pictures/picture-file.js';
import { GREY, type PlaneReader, RGB, type Stack, VIDEO_CLOCK } from '../formats/pictures/stack.js';

/** A file may not send ffmpeg to other files or to the network, as a playlist would. */
const inputOf = (path: string, ...options: string[]) => [
  ...['-hide_banner', '-v', 'error', '-protocol_whitelist', 'file', '-max_pixels', String(2 ** 26), ...options],
  ...['-format_whitelist', 'mov,avi,matroska,gif,asf,mpeg,yuv4mpegpipe', '-i', `file:${resolve(path)}`],
];

const LOSSLESS = /^(rawvideo|ffv1|ffvhuff|huffyuv|utvideo|magicyuv|lagarith|png|tiff|qtrle|msrle|gif)$/;

type Fields = Record<string, string | undefined>;

function start(program: string, words: string[], file: PictureFile) {
  const child = spawn(program, words, { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
  let complaints = '';
  child.stderr.on('data', (text) => {
    complaints = (complaints + text).slice(0, 1000);
  });
  const ended = new Promise<number | null | Error>((done) => child.on('error', done).on('close', done));
  return {
    output: child.stdout,
    /** ffmpeg fills in a damaged frame and ends with 0, so anything that it prints is taken for damage. */
    checkQuiet(): void {
      const line = complaints.split('\n')[0].replace(/^(\[.*?\] )+|^file:.*: /, '');
      if (complaints) throw file.damaged(`${program} says "${line.trim()}"`);
    },
    async finish(): Promise<void> {
      const end = await ended;
      if (end instanceof Error) {
        throw new InputError(
          `${file.name} is compressed video, which is read through ffmpeg, and ${program} could not be run. Install ffmpeg 5.1 or later ` +
            '(apt install ffmpeg, brew install ffmpeg or winget install ffmpeg), or save the film as TIFF or uncompressed AVI.',
        );
      }
      this.checkQuiet();
      if (end !== 0) throw file.damaged(`${program} stopped while reading it`);
    },
    async stop(): Promise<void> {
      child.stdout.destroy();
      child.kill('SIGKILL');
      await ended;
    },
  };
}

/** The fields of each line that ffprobe prints for these entries. */
async function probe(path: string, file: PictureFile, entries: string): Promise<Fields[]> {
  const run = start(
    'ffprobe',
    [...inputOf(path), '-select_streams', 'V:0', '-show_entries', entries, '-of', 'compact=p=0'],
    file,
  );
  const lines: Fields[] = [];
  try {
    for await (const line of createInterface({ input: run.output })) {
      if (line.includes('='))
        file.checkPlaneCount(lines.push(Object.fromEntries(line.split('|').map((field) => field.split('=')))));
    }
    await run.finish();
  } finally {
    await run.stop();
  }
  return lines;
}

/** Each frame's own time. The packets give them with no decoding, unless packets and frames may not match. */
async function timesOf(path: string, file: PictureFile, interlaced: boolean): Promise<number[]> {
  const packets = await probe(path, file, 'packet=pts_time,flags');
  const times = packets.filter(({ flags }) => flags && !flags.includes('D')).map(({ pts_time }) => Number(pts_time));
  if (!interlaced && packets[0]?.flags?.includes('K') && times.every((time) => time >= times[0]))
    return times.sort((a, b) => a - b);
  const frames = await probe(path, file, 'frame=best_effort_timestamp_time');
  return frames.flatMap(({ best_effort_timestamp_time: time }) => (time ? [Number(time)] : []));
}

/** Reads frames of `size` bytes in order, and starts again to go back. */
function frameReader(words: string[], file: PictureFile, size: number, count: number) {
  let run: ReturnType<typeof start> | undefined;
  let chunks: AsyncIterator<Buffer>;
  let rest: Uint8Array = new Uint8Array(0);
  let next = 0;
  const close = async () => {
    await run?.stop();
    run = undefined;
  };
  const read = async (plane: number): Promise<Uint8Array> => {
    if (!run || plane < next) {
      await close();
      run = start('ffmpeg', words, file);
      [chunks, rest, next] = [run.output[Symbol.asyncIterator](), new Uint8Array(0), 0];
    }
    const bytes = new Uint8Array(size);
    for (; next <= plane; next++) {
      for (let at = 0; at < size; ) {
        if (rest.length === 0) rest = (await chunks.next()).value ?? rest;
        if (rest.length === 0) {
          await run.finish();
          throw file.damaged(`only ${next} of its ${count} frames decode`);
        }
        const piece = rest.subarray(0, size - at);
        if (next === plane) bytes.set(piece, at);
        at += piece.length;
        rest = rest.subarray(piece.length);
      }
    }
    if (next === count) {
      if (rest.length > 0 || !(await chunks.next()).done)
        throw file.damaged(`it decodes to more than its ${count} frames`);
      await run.finish();
    }
    run.checkQuiet();
    return bytes;
  };
  return { read, close };
}

export async function openVideo(path: string, file: PictureFile, { channel }: FilmSettings): Promise<Stack> {
  const entries = 'stream=codec_name,width,height,pix_fmt,sample_aspect_ratio,field_order:stream_side_data=rotation';
  const stream: Fields = Object.assign({}, ...(await probe(path, file, entries)));
  const { codec_name: codec, pix_fmt: pixelFormat = '' } = stream;
  if (!codec) throw new InputError(`${file.name} holds no video. Give a film, or a table of positions.`);
  const [width, height] = [Number(stream.width), Number(stream.height)];
  const isGrey = /^(gray|ya|mono)/.test(pixelFormat);
  const coloured = !isGrey && channel !== undefined;
  const depth = Number(
    /(?:gray|p|ya|gg?[br]{1,2})(9|1[0246])[lb]e$/.exec(pixelFormat)?.[1] ??
      (/(48|64|f32)[lb]e$/.test(pixelFormat) ? 16 : 8),
  );
  const bits = coloured && depth > 8 ? 16 : depth;
  const [stride, bytes] = [coloured ? 3 : 1, bits > 8 ? 2 : 1];
  file.checkPicture(width, height, stride * bytes);
  const interlaced = /^[tb]{2}$/.test(stream.field_order ?? '');
  const times = await timesOf(path, file, interlaced);
  if (times.length === 0) throw file.damaged('it holds no frame');

  const notes: string[] = [];
  const warnings: Warning[] = [];
  if (!isGrey && !coloured)
    notes.push(`The brightness of the video was read; --channel chooses one of ${COLOURS.join(', ')}.`);
  if (Number(stream.rotation)) notes.push('The video asks to be shown turned. It was read as stored.');
  if (interlaced) {
    const message = `${file.name} is interlaced: its odd and even rows were taken at different times, which distorts moving particles. Separate them (ffmpeg -i FILE -vf separatefields -c:v ffv1 out.avi), and double the pixel size along y.`;
    warnings.push({ code: 'interlaced-video', message });
  }
  const [wide, high] = (stream.sample_aspect_ratio ?? '').split(':').map(Number);
  const pixelAspect = wide > 0 && high > 0 && wide !== high ? wide / high : undefined;
  if (pixelAspect)
    notes.push(`The video's pixels are not square: their width is to their height as ${wide} to ${high}.`);

  const output = coloured ? (bytes === 2 ? 'rgb48le' : 'rgb24') : bytes === 2 ? `gray${bits}le` : 'gray';
  // Left to itself, ffmpeg turns the picture, and repeats frames to fill a gap in time.
  const words = ['-nostdin', ...inputOf(path, '-noautorotate'), '-map', '0:V:0', '-fps_mode', 'passthrough'];
  words.push('-vf', 'setpts=N/TB', '-f', 'rawvideo', '-pix_fmt', output, '-');
  const reader = (): PlaneReader => {
    const { read, close } = frameReader(words, file, width * height * stride * bytes, times.length);
    return {
      async read(plane) {
        const values = await read(plane);
        return {
          values: bytes === 2 ? new Uint16Array(values.buffer) : values,
          stride,
          colours: coloured ? RGB : GREY,
        };
      },
      close,
    };
  };
  return {
    format: `video (${codec})`,
    width,
    height,
    places: times.map((time) => ({ time })),
    timeSource: VIDEO_CLOCK,
    saturation: 2 ** bits - 1,
    coloured,
    lossy: !LOSSLESS.test(codec),
    pixelAspect,
    notes,
    warnings,
    reader,
  };
}
