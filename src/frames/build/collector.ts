import { InputError } from '../../base/errors.js';
import { allocate } from '../frames.js';
import type { Window } from '../window/window.js';
import {
  BLOCK_ROWS,
  type Gathered,
  integersOf,
  newBlock,
  numbersOf,
  restore,
  type Stored,
  scatter,
  store,
} from './blocks.js';
import { Molecules } from './molecules.js';
import { VideoNames } from './video-names.js';

/** What a column can mean, in the order of `Collector.row`. `noise` is an estimate of the localisation error. */
export const ROLES = [
  'x',
  'y',
  'z',
  'frame',
  'track',
  'type',
  'noise',
  'radius',
  'diameter',
  'molecule',
  'video',
] as const;
export type Role = (typeof ROLES)[number];
export const SLOT = Object.fromEntries(ROLES.map((role, slot) => [role, slot])) as Record<Role, number>;

/** The roles that give a particle's size. A row fills at most one of them. */
export const SIZES = ['radius', 'diameter'] as const;

export const isSize = (role: Role): boolean => role === 'radius' || role === 'diameter';

/** So many columns may together name a video, as a well and a position in it do. They fill the cells from `SLOT.video`. */
export const VIDEO_COLUMNS = 3;

/** A cell of the row for a value that is read only to be checked. */
export const SPARE_SLOT = SLOT.video + VIDEO_COLUMNS;

/** Their coordinates alone take 4 to 6 GB, so beyond this a message is better than running out of memory. */
export const MAX_POSITIONS = 250_000_000;
/** Each frame costs an object and a map entry on the heap, and so many suggest that the wrong column was taken. */
export const MAX_FRAMES = 5_000_000;
/** A column with more values names particles rather than types. The index must also fit in 16 bits. */
export const MAX_TYPES = 1000;

/** Larger values mark missing data. Powers of a length above it, or below its inverse, would leave a double's range. */
export const HUGE = 1e60;
const NOISE_SAMPLES = 10_000;

export interface Box extends Window {
  /** Present where the box only gives periods, and bounds no open axis. `floating` means that it has no origin either. */
  cell?: 'anchored' | 'floating';
}

interface CollectedFrame {
  label: number;
  /** Frames of different parts, such as files, stay apart even where their labels are equal. */
  part: number;
  /** Which video of its part it belongs to: a key of `Collector.videos`, until `rankVideos` has made it a rank. */
  video: number;
  count: number;
  /** That of its first position. */
  z: number;
  box?: Box;
  /** Whether the label is a timestep that the frame declares, so that other parts may hold more of this frame. */
  timed: boolean;
  /** What is added to its tracks, to keep them from those of earlier videos. */
  firstTrack: number;
  /** The type of all its positions, where its file is a channel. */
  type?: number;
}

/** Takes positions one at a time, in any order, and groups them by frame. */
export class Collector {
  /** The next position, by `ROLES`. Fill it and call `push`. An array, so that no number is boxed on the way. */
  readonly row = new Float64Array(SPARE_SLOT + 1).fill(-1, SLOT.track, SLOT.track + 1);
  /** Maps a row's x, y, z to Cartesian coordinates: three rows of a matrix, each followed by an offset. */
  transform: number[] | undefined;
  /** Gives each row its frame, where no column does. */
  framing: ((row: Float64Array) => void) | undefined;
  readonly frames: CollectedFrame[] = [];
  readonly typeNames: string[] = [];
  readonly noise: number[] = [];
  /** Whether no row of this part has gone back to an earlier frame. */
  grouped = true;
  /** How often the rows have gone back to an earlier frame. */
  returns = 0;
  /** The highest track so far. */
  lastTrack = -1;
  readonly molecules = new Molecules();
  readonly videos = new VideoNames();
  /** Values with which the files say that they fill unused places. */
  readonly fillValues = new Set<number>();

  private readonly block = newBlock();
  private readonly stored: Stored[][] = [];
  /** The frames of this part, by their video and their label. */
  private readonly framesOfVideo = new Map<number, Map<number, number>>();
  private readonly typeOfName = new Map<string, number>();
  private trackOffset = 0;
  private mayRestart = false;
  private filled = 0;
  private part = 0;
  private current = -1;
  private label = Number.NaN;
  private video = 0;
  private box: Box | undefined;
  private zVariesInAFrame = false;
  private timed = false;
  private sized = false;

  /** Starts a file, or a frame that declares itself. Its frames have this box. */
  beginPart(box?: Box, timed = false): void {
    this.timed = timed;
    this.part++;
    this.grouped = true;
    this.box = box;
    this.label = Number.NaN;
    this.framesOfVideo.clear();
  }

  /** Marks a place where files were joined. If the frames came in order, and now start again, they are new frames. */
  markJoin(): void {
    this.mayRestart = this.grouped && (this.framesOfVideo.get(this.video)?.size ?? 0) > 1;
  }

  /** Clears the values that a new set of columns may leave unset. */
  clearRow(): void {
    this.row.fill(0);
    this.row[SLOT.track] = -1;
    this.transform = undefined;
    this.framing = undefined;
  }

  /** A letter with an accent is one name, whether it is stored as one character or as two. */
  typeIndex(spelt: string): number {
    const name = spelt.normalize();
    let index = this.typeOfName.get(name);
    if (index === undefined) {
      if (this.typeNames.length > MAX_TYPES) return MAX_TYPES;
      index = this.typeNames.push(name) - 1;
      this.typeOfName.set(name, index);
    }
    return index;
  }

  /** Adds `row`. Returns false, and adds nothing, if a coordinate or the frame is missing. */
  push(): boolean {
    const { row, block, filled } = this;
    this.framing?.(row);
    if (!(Math.abs(row[0]) + Math.abs(row[1]) + Math.abs(row[2]) < HUGE)) return false;
    const video = row[10] + row[11] + row[12];
    if ((row[3] !== this.label || video !== this.video) && !this.enterFrame(video)) return false;
    if (this.transform) this.applyTransform(this.transform);
    block.xy[2 * filled] = row[0];
    block.xy[2 * filled + 1] = row[1];
    block.z[filled] = row[2];
    block.frame[filled] = this.current;
    const track = row[4] >= 0 ? row[4] & 0x7fffffff : -1;
    block.track[filled] = track;
    block.type[filled] = row[5];
    if (row[7] + row[8] > 0) this.sized = true;
    if (this.sized) block.radius[filled] = row[7] + row[8] / 2;
    const frame = this.frames[this.current];
    if (frame.count++ === 0) frame.z = row[2];
    else if (row[2] !== frame.z) this.zVariesInAFrame = true;
    if (track >= 0 && track + frame.firstTrack > this.lastTrack) this.lastTrack = track + frame.firstTrack;
    if (row[6] > 0 && row[6] < HUGE && this.noise.length < NOISE_SAMPLES) this.noise.push(row[6]);
    if (row[9] > 0 && this.current === 0) this.molecules.add(row[9]);
    if (++this.filled === BLOCK_ROWS) this.storeBlock();
    return true;
  }

  /** Forgets the frame of the latest row, if that was in this part. */
  dropCurrentFrame(): void {
    if (!Number.isNaN(this.label)) this.frames[this.current].count = 0;
  }

  /** The tracks of some frames, as their files give them. */
  tracksOf(frames: number[]): Map<number, Int32Array> {
    const tracks = new Map(frames.map((frame) => [frame, new Int32Array(this.frames[frame].count)]));
    const counts = new Int32Array(this.frames.length);
    const take = (frame: Int32Array, track: Int32Array, rows: number) => {
      for (let row = 0; row < rows; row++) {
        const into = tracks.get(frame[row]);
        if (into) into[counts[frame[row]]++] = track[row];
      }
    };
    if (frames.length === 0) return tracks;
    for (const [, , frame, track] of this.stored) take(integersOf(frame), integersOf(track), BLOCK_ROWS);
    take(this.block.frame, this.block.track, this.filled);
    return tracks;
  }

  /** The positions of some frames, as [x, y, z]. Of a large frame, only the first `most`. */
  positionsOf(frames: number[], most: number): Map<number, number[][]> {
    const positions = new Map(frames.map((frame): [number, number[][]] => [frame, []]));
    const take = (xy: Float64Array, z: Float64Array, frame: Int32Array, rows: number) => {
      for (let row = 0; row < rows; row++) {
        const into = positions.get(frame[row]);
        if (into && into.length < most) into.push([xy[2 * row], xy[2 * row + 1], z[row]]);
      }
    };
    for (const [xy, z, frame] of this.stored)
      take(numbersOf(xy, 2 * BLOCK_ROWS), numbersOf(z, BLOCK_ROWS), integersOf(frame), BLOCK_ROWS);
    take(this.block.xy, this.block.z, this.block.frame, this.filled);
    return positions;
  }

  /** Moves the positions into their final arrays. Each of `order` lists the frames that make one. Call it once. */
  gather(order: number[][]): Gathered {
    // Frames of one position each cannot show that they are flat.
    const alone = order.every(([frame, other]) => other === undefined && this.frames[frame].count < 2);
    const differInZ = (frames: number[]) => frames.some((frame) => this.frames[frame].z !== this.frames[frames[0]].z);
    const dimension = this.zVariesInAFrame || order.some(differInZ) || (alone && differInZ(order.flat())) ? 3 : 2;
    const offsets = allocate(Uint32Array, order.length + 1);
    const next = new Int32Array(this.frames.length).fill(-1);
    order.forEach((pieces, rank) => {
      offsets[rank + 1] = offsets[rank];
      for (const frame of pieces) {
        next[frame] = offsets[rank + 1];
        offsets[rank + 1] += this.frames[frame].count;
      }
    });
    const total = offsets[order.length];
    const gathered: Gathered = { dimension, offsets, coordinates: allocate(Float64Array, dimension * total) };
    if (this.lastTrack >= 0) gathered.tracks = allocate(Int32Array, total);
    if (this.typeNames.length > 1 && this.typeNames.length <= MAX_TYPES) gathered.types = allocate(Uint16Array, total);
    if (this.sized) gathered.radii = allocate(Float32Array, total);

    const firstTracks = Int32Array.from(this.frames, ({ firstTrack }) => firstTrack);
    const block = newBlock();
    for (const stored of this.stored) {
      for (const [index, column] of Object.values(block).entries()) restore(stored[index], column);
      scatter(block, BLOCK_ROWS, next, firstTracks, gathered);
    }
    scatter(this.block, this.filled, next, firstTracks, gathered);
    // Each frame's positions now end at its `next`.
    this.frames.forEach(({ type, count }, frame) => {
      if (type !== undefined && next[frame] >= 0) gathered.types?.fill(type, next[frame] - count, next[frame]);
    });
    return gathered;
  }

  private enterFrame(video: number): boolean {
    const label = this.row[3] + 0;
    if (!Number.isFinite(label)) return false;
    if (this.mayRestart && this.framesOfVideo.get(video)?.has(label)) this.beginPart();
    this.mayRestart = false;
    const frameOfLabel = this.framesOfVideo.get(video) ?? new Map<number, number>();
    let frame = frameOfLabel.get(label);
    if (frame === undefined) {
      if (this.frames.length === MAX_FRAMES) {
        throw new InputError(
          `There are more than ${MAX_FRAMES} frames, the limit. Check the frame column (--columns).`,
        );
      }
      // Where the count of frames goes back, another video or run begins, whose tracks are other particles.
      if (this.framesOfVideo.size === 0 && label < (this.frames.at(-1)?.label ?? label))
        this.trackOffset = this.lastTrack + 1;
      const { box, timed, trackOffset: firstTrack } = this;
      frame = this.frames.push({ label, part: this.part, video, count: 0, z: Number.NaN, box, timed, firstTrack }) - 1;
      this.framesOfVideo.set(video, frameOfLabel.set(label, frame));
    } else {
      this.grouped = false;
      this.returns++;
    }
    this.current = frame;
    this.label = label;
    this.video = video;
    return true;
  }

  private applyTransform(m: number[]): void {
    const { row } = this;
    const x = row[0];
    const y = row[1];
    const z = row[2];
    row[0] = m[0] * x + m[1] * y + m[2] * z + m[3];
    row[1] = m[4] * x + m[5] * y + m[6] * z + m[7];
    row[2] = m[8] * x + m[9] * y + m[10] * z + m[11];
  }

  private storeBlock(): void {
    if (this.stored.push(Object.values(this.block).map(store)) * BLOCK_ROWS > MAX_POSITIONS) {
      throw new InputError(`There are more than ${MAX_POSITIONS} positions, the limit. Give fewer frames.`);
    }
    this.filled = 0;
  }
}
