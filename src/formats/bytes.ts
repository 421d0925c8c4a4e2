/** Arrays and streams of bytes. */

export type Chunks = AsyncGenerator<Uint8Array, void>;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One character for each byte. TextDecoder's "latin1" is Windows-1252, which differs above 127. */
export function latin1(bytes: Uint8Array, from = 0, to = bytes.length): string {
  let text = '';
  for (let at = Math.max(0, from); at < Math.min(to, bytes.length); at += 4096) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, Math.min(at + 4096, to)));
  }
  return text;
}

export function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function joined(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export async function* chunksOf(bytes: Uint8Array): Chunks {
  yield bytes;
}
