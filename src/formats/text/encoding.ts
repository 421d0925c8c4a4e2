import { InputError } from '../../base/errors.js';
import { type Chunks, encode } from '../bytes.js';
import type { Stream } from '../input.js';

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Text as UTF-8 if it can be, or else as Windows-1252. Numbers are the same in every code page. */
export function decode(bytes: Uint8Array): string {
  const text = UTF8.decode(bytes);
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes, { stream: true }) : text;
}

/** UTF-16 by its byte-order mark, or by the zero that is half of each ASCII character. */
function wideEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const start = head.subarray(0, 512);
  const zeros = (parity: number) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length / start.length;
  if (zeros(1) > 0.3 && zeros(0) < 0.02) return 'utf-16le';
  if (zeros(0) > 0.3 && zeros(1) < 0.02) return 'utf-16be';
  return undefined;
}

/** The input in an encoding that extends ASCII, with no byte-order mark, and a line feed at the end of each line. */
export async function* textChunks(input: Stream, notes: Set<string>): Chunks {
  const wide = wideEncoding(input.head);
  const decoder = wide ? new TextDecoder(wide) : undefined;
  if (wide) notes.add(`The text is ${wide.toUpperCase()}.`);
  let returnsOnly: boolean | undefined;
  for await (let chunk of input.chunks) {
    if (decoder) chunk = encode(decoder.decode(chunk, { stream: true }));
    if (returnsOnly === undefined) {
      if (chunk.subarray(0, 512).filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length > 24) {
        throw new InputError(
          `${input.name} is not in a format that pairfit reads. Save the positions as CSV, in UTF-8.`,
        );
      }
      while (chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf) chunk = chunk.subarray(3);
      returnsOnly = !chunk.subarray(0, -1).includes(10) && chunk.subarray(0, -2).includes(13);
    }
    yield returnsOnly ? chunk.map((byte) => (byte === 13 ? 10 : byte)) : chunk;
  }
}
