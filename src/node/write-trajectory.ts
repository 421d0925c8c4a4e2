import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { type Trajectory, trajectoryText, writerFor } from '../formats/trajectory-writers.js';
import { writeWhole } from './write-whole.js';

/** Streams a trajectory to a file, whole or not at all, in the format of its extension. */
export async function writeTrajectory(path: string, trajectory: Trajectory): Promise<void> {
  const text = trajectoryText(writerFor(path), trajectory);
  await writeWhole({ [path]: /\.gz$/i.test(path) ? gzipped(text) : text });
}

async function* gzipped(text: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  const gzip = createGzip();
  Readable.from(text)
    .on('error', (error) => gzip.destroy(error))
    .pipe(gzip);
  yield* gzip;
}
