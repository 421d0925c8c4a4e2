/** What the reader of each format gives: the planes of one file, and a way to decode them. */
import type { Warning } from '../../base/errors.js';
import type { Pixels } from '../../frames/film.js';

/** A decoded plane. Rows run from the top. */
export interface Raster {
  values: Pixels;
  /** The number of values for each pixel. */
  stride: number;
  /** Which of a pixel's values is its grey, or which are its red, green and blue. */
  colours: readonly number[];
}

/** Where a plane belongs. Each number counts from 0, which is also its default. */
export interface Place {
  channel?: number;
  slice?: number;
  series?: number;
  /** Orders the planes of a file, where they may be stored out of order. */
  frame?: number;
  /** In seconds. */
  time?: number;
}

export interface PlaneReader {
  /** Planes are read fastest in ascending order. */
  read(plane: number): Promise<Raster>;
  close?(): Promise<void>;
}

/** What a file says about its planes. */
export interface Description {
  format: string;
  places: Place[];
  channelNames?: string[];
  saturation?: number;
  /** In µm, along x and y. */
  pixelSize?: { value: [number, number]; source: string };
  /** The width of a pixel over its height, where that is not 1. */
  pixelAspect?: number;
  /** Where the times in `places` come from. */
  timeSource?: string;
  notes?: string[];
  warnings?: Warning[];
}

export interface Stack extends Description {
  width: number;
  height: number;
  /** Whether its rasters have red, green and blue. */
  coloured: boolean;
  lossy: boolean;
  reader(): PlaneReader;
}

export const GREY = [0];
export const RGB = [0, 1, 2];

export const VIDEO_CLOCK = "the video's clock, which is only a speed of playback if the film was exported";
