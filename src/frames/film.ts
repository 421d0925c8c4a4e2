/** Pictures of particles in order of time: what the picture readers give, and what the locator takes. */
import type { Warning } from '../base/errors.js';

export type Pixels = Uint8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array;

/** One grey picture. Rows run from the top, and a larger value is brighter. */
export interface Picture {
  width: number;
  height: number;
  pixels: Pixels;
  /** Its place in the film, from 0. */
  index: number;
  /** In seconds, where the file has times that can be trusted. */
  time?: number;
}

/** A film is read on demand, a picture at a time, and can be read more than once. */
export interface Film {
  files: string[];
  format: string;
  width: number;
  height: number;
  /** The number of pictures. */
  count: number;
  /** The largest value that a pixel can hold, if the pixels are integers. */
  saturation?: number;
  /** Whether compression changed the pixels, as JPEG and most video do. */
  lossy: boolean;
  /** µm per pixel along x and y, where the file has a size that can be trusted. */
  pixelSize?: [number, number];
  /** The width of a pixel over its height, where the file says that they differ but gives no size. */
  pixelAspect?: number;
  /** The median time between pictures, in seconds, where they have times. */
  interval?: number;
  /** Each choice made in reading, and the source of the pixel size and the times, in words. */
  notes: string[];
  warnings: Warning[];
  /** The pictures with these ascending indices, or all of them. */
  pictures(indices?: readonly number[]): AsyncIterable<Picture>;
  close(): Promise<void>;
}
