/** Streams a film through the locator, on all cores. */
import { type Pool, startPool } from '../base/threads.js';
import type { Film, Picture } from '../frames/film.js';
import { Locator, type Model } from './locator.js';
import type { Pace } from './pace.js';
import type { Grey } from './workspace.js';

export interface LocateJob {
  model: Model;
  pictures: Grey[];
}

/** Unless threads are asked for, one is started for so many pixels of the film. With fewer, it costs more than it saves. */
const PIXELS_FOR_A_THREAD = 2 ** 25;
const JOB_PIXELS = 2 ** 20;
/** All threads together may use so many bytes. Each needs some for itself, and some for each pixel of a picture. */
const MEMORY = { total: 6e8, thread: 3e7, pixel: 28 };

let kept: Locator | undefined;

/** What a thread does. It serves one film, so it keeps its tables. */
export function doLocateJob({ model, pictures }: LocateJob): Float32Array[] {
  kept ??= new Locator(model);
  const locator = kept;
  return pictures.map((picture) => locator.locate(picture));
}

function startHelpers({ width, height, count }: Film, threads: number | undefined): Promise<Pool | undefined> {
  const worthwhile = threads ? count : Math.floor((count * width * height) / PIXELS_FOR_A_THREAD);
  const affordable = Math.floor(MEMORY.total / (MEMORY.thread + MEMORY.pixel * width * height));
  return startPool('locate', threads, (allowed) => Math.min(allowed - 1, worthwhile, affordable - 1));
}

/** The rows of each picture, and its time. This thread reads, and locates too whenever the others have enough to do. */
export async function locateEveryPicture(
  film: Film,
  locator: Locator,
  known: Map<number, Float32Array>,
  threads: number | undefined,
  pace: Pace,
) {
  const rows: Float32Array[] = [];
  const times: (number | undefined)[] = [];
  const pool = await startHelpers(film, threads);
  const running = new Set<Promise<void>>();
  let batch: Picture[] = [];
  let done = 0;
  const send = (pool: Pool) => {
    const pictures = batch;
    batch = [];
    const keep = (results: Float32Array[]) => {
      for (const [k, result] of results.entries()) rows[pictures[k].index] = result;
      done += pictures.length;
    };
    // If a thread fails, this one does its work, and meets any fault that lies in the work itself.
    const job = pool
      .run<Float32Array[]>({ model: locator.model, pictures })
      .catch(() => pictures.map((picture) => locator.locate(picture)))
      .then(keep);
    running.add(job);
    job.then(
      () => running.delete(job),
      () => undefined,
    );
  };
  try {
    for await (const { width, height, pixels, index, time } of film.pictures()) {
      times[index] = time;
      if (pool && !known.has(index) && running.size < 2 * pool.size) {
        batch.push({
          width,
          height,
          index,
          pixels: pixels.byteLength < pixels.buffer.byteLength ? pixels.slice() : pixels,
        });
        if (batch.length * width * height >= JOB_PIXELS) send(pool);
      } else {
        rows[index] = known.get(index) ?? locator.locate({ width, height, pixels });
        done++;
      }
      await pace('Locating the particles', done / film.count);
    }
    if (pool && batch.length > 0) send(pool);
    await Promise.all(running);
    return { rows, times };
  } finally {
    await pool?.destroy();
  }
}
