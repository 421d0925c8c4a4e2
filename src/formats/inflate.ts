/** Unpacks gzip and zlib streams, within a limit. */
import { InputError } from '../base/errors.js';
import { type Chunks, joined } from './bytes.js';
import { tooLargeUnpacked } from './limits.js';

/** No piece of this size can unpack to much. */
const PIECE_BYTES = 2 ** 16;

/** How Node, Chromium, Firefox and Safari say that a stream ends early. Any other complaint is taken for damage. */
const ENDS_EARLY = /unexpected end|truncated|without reaching|incomplete/i;

/**
 * Yields what `packed` unpacks to, and returns whether it was cut short. All that precedes a cut is delivered.
 * `limitAfter` gives the most bytes that may have come out, once so many have gone in.
 */
export async function* inflate(
  packed: Chunks,
  { readable, writable }: DecompressionStream,
  name: string,
  limitAfter: (read: number) => number,
): AsyncGenerator<Uint8Array, boolean> {
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const ready: Uint8Array[] = [];
  let [read, written] = [0, 0];
  let failure: string | undefined;
  // A stream that fails forgets what it has queued, so its output is taken as soon as it comes.
  const drained = (async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      written += next.value.length;
      ready.push(next.value);
    }
  })().catch((error: Error) => {
    failure = error.message || String(error.cause);
  });
  const take = (): Uint8Array[] => {
    if (written > limitAfter(read)) throw tooLargeUnpacked(name, limitAfter(read));
    return ready.length > 0 ? [joined(ready.splice(0))] : [];
  };
  for await (const chunk of packed) {
    for (let at = 0; at < chunk.length && !failure; at += PIECE_BYTES) {
      const piece = chunk.subarray(at, at + PIECE_BYTES) as Uint8Array<ArrayBuffer>;
      read += piece.length;
      await Promise.race([writer.write(piece).catch(() => drained), drained]);
      if (!failure) yield* take();
    }
    if (failure) break;
  }
  writer.close().catch(() => undefined);
  await drained;
  if (failure && !ENDS_EARLY.test(failure)) {
    throw new InputError(`${name} is damaged before offset ${read} (${failure}). Copy or compress it again.`);
  }
  yield* take();
  return failure !== undefined;
}
