/** What Node adds to the portable decoders of pictures. */
import { constants, inflateSync } from 'node:zlib';
import type { NativeDecoders } from '../formats/pictures/picture-file.js';

export function decodersFor(path: string): NativeDecoders {
  return {
    // One chunk with room to spare is filled in one call, and is not copied.
    inflate(packed, size) {
      const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
      const { buffer, byteOffset, length } = inflateSync(packed, { chunkSize, maxOutputLength: size });
      return new Uint8Array(buffer, byteOffset, length);
    },
    openVideo: async (file, settings) => (await import('./ffmpeg.js')).openVideo(path, file, settings),
  };
}
