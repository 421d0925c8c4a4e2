import type { Correction } from '../base/correction.js';
import { InputError, type Warning } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Units } from '../base/units.js';
import type { LocatorSummary } from './locator.js';
import { blindFaces, heightsOf, volumeOf, type Window } from './window/window.js';

/** How a file was understood. */
export interface Source {
  files: string[];
  format: string;
  /** For each role (`x`, `y`, `z`, `frame`, `track`, `type`, `video`, `radius` or `diameter`), the column that filled it. */
  columns?: Record<string, string>;
  /** What the axes of an array were taken to count: `frames`, `particles` and `coordinates`, in its order. */
  axes?: string[];
  /** Whether each file was one type, and their frames were joined. */
  channels?: true;
  /** The options of reading that were given, if any were. */
  options?: Record<string, unknown>;
  /** True where the file lists bonds, or several particles share a molecule. */
  bonded?: boolean;
  /** The micrometres in one unit of the file, where `--file-unit` said so. That unit may yet be the pixel. */
  givenUnit?: number;
  /** The standard deviation that was given with the pixel size, as a share of it. For several axes, the mean. */
  pixelSizeError?: number;
  /** Where the window came from. */
  windowFrom: 'option' | 'file' | 'extent';
  /** Further facts in words, such as the separator, the encoding or a guess at the columns. */
  notes: string[];
  /** Those of the notes that tell of a choice or an assumption, which every command prints. */
  choices?: string[];
  /** The localisation error that the file suggests (trackpy's `ep`), in the working unit. */
  noiseEstimate?: number;
  /** For a film: what the locator learned. */
  locator?: LocatorSummary;
}

/** Each axis is multiplied by its factor, and gets `errors` times its size. These are taken in turn, and then repeat. */
export interface Distortion {
  factors?: number[];
  sizes?: number[];
  errors?: Float64Array;
  /** For pairs closer than the last `r`: what is added to the variance along their line of centres, and the sign of `sizes`. */
  pairs?: { r: number[]; variance: number[]; sign: number };
}

/**
 * Snapshots of particle positions, in order of time. Every position is finite and lies inside its frame's window,
 * wrapped along periodic axes. Arrays with one entry per position come from `allocate`, so threads can share them.
 */
export interface Frames extends Units {
  dimension: 2 | 3;
  /** x, y and perhaps z of each position in turn, in the working unit. */
  coordinates: Float64Array;
  /** Frame f holds the positions from `offsets[f]` up to `offsets[f + 1]`. */
  offsets: Uint32Array;
  /** The number or time that the file gives each frame, ascending. */
  labels: Float64Array;
  /** Where the file's own numbers or times start again, and so cannot be the labels: those. */
  times?: Float64Array;
  window: Window;
  /** One window per frame, where the box changes or the view moves; `window` is then the first. */
  windows?: Window[];
  /** The track of each position, or −1 for none. */
  tracks?: Int32Array;
  /** The type of each position, as an index into `typeNames`. Present only where there are several types. */
  types?: Uint16Array;
  typeNames?: string[];
  /** The radius of each position, in the working unit. Present only where all are positive, and not all equal. */
  radii?: Float32Array;
  /** Where some positions are in excluded regions or beyond the outline: the density of the others. */
  density?: number;
  /** In a view for one pair of types: those, the share of the rarer one, and their share of all pairs. */
  only?: { types: [number, number]; rarer: number; share: number };
  /** In a view by gaps: each radius less its mean, the largest of those, and the mean radius of all or of each type. */
  gaps?: { surplus: Float32Array; largest: number; means: number[] };
  /** The radii that gaps are taken from, if not the means of these frames. */
  meanRadii?: number[];
  /** In a view for a pass, which saves a copy: what is done to each frame's coordinates as it is loaded. */
  distortion?: Distortion;
  source?: Source;
  /** What has been corrected in these positions. */
  corrections?: Correction[];
  /** What reading and cropping found. */
  warnings: Warning[];
}

/** Guards the library's entry points against a path, an array or a promise in place of frames. */
export function expectFrames(frames: Frames): void {
  if (ArrayBuffer.isView(frames?.coordinates) && ArrayBuffer.isView(frames.offsets)) return;
  throw new InputError('Expected frames. Make them with `await readFrames(path)` or `framesFromArrays(positions)`.');
}

export function frameCount(frames: Frames): number {
  return frames.offsets.length - 1;
}

export function positionCount(frames: Frames): number {
  return frames.offsets[frames.offsets.length - 1];
}

export function windowOf(frames: Frames, frame: number): Window {
  return frames.windows?.[frame] ?? frames.window;
}

/** The least box that holds every frame's window along the open axes. */
export function enclosingWindow({ window, windows = [] }: Frames): Window {
  const [origin, size] = [[...window.origin], [...window.size]];
  for (const axis of origin.keys()) {
    if (window.periodic[axis] || window.tilt) continue;
    for (const each of windows) {
      const high = Math.max(origin[axis] + size[axis], each.origin[axis] + each.size[axis]);
      origin[axis] = Math.min(origin[axis], each.origin[axis]);
      size[axis] = high - origin[axis];
    }
  }
  return { ...window, origin, size };
}

/** Whether the positions come from a simulation, and so from no images: by their periodic box, or their format. */
export function isSimulated({ window, source }: Frames): boolean {
  return window.periodic.some(Boolean) || /^(LAMMPS|GROMACS|GSD|DCD|H5MD)/.test(source?.format ?? '');
}

/** Particles per unit area or volume, over all frames. In a cloud, the mean of the density around each particle. */
export function densityOf(frames: Frames): number {
  if (frames.density) return frames.density;
  const volume =
    frames.windows?.reduce((sum, window) => sum + volumeOf(window), 0) ?? frameCount(frames) * volumeOf(frames.window);
  return positionCount(frames) / volume;
}

/** The mean spacing n^(−1/d): the length that the data themselves set, whatever their unit. */
export function spacingOf(frames: Frames): number {
  return densityOf(frames) ** (-1 / frames.dimension);
}

/**
 * Half the shortest side of any frame's window. Beyond it a periodic pair would be seen twice. A side at which a cloud
 * fades out counts in full, and the sides of an isolated cloud set no limit but the distance between its furthest pair.
 */
export function longestDistance({ window, windows = [window] }: Frames): number {
  const { cloud, size } = window;
  if (cloud) {
    const limits = blindFaces(window).map(
      (blind, axis) => size[axis] / (window.periodic[axis] ? 2 : sum(blind.map(Number))),
    );
    return Math.min(Math.max(...size), ...limits);
  }
  return windows.reduce((shortest, each) => Math.min(shortest, ...heightsOf(each)), Infinity) / 2;
}

/** A zeroed typed array that worker threads can read without a copy, where the platform allows it. */
export function allocate<T>(type: { new (buffer: never): T; BYTES_PER_ELEMENT: number }, length: number): T {
  const Memory = typeof SharedArrayBuffer === 'function' ? SharedArrayBuffer : ArrayBuffer;
  return new type(new Memory(length * type.BYTES_PER_ELEMENT) as never);
}
