import { InputError } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import type { Window } from '../frames/window/window.js';
import { cellText, headerLine } from './csv.js';
import { atomTypesOf } from './lammps-table.js';

/** Frames to write, and what they share. */
export interface Trajectory {
  /** With its corner at the origin. */
  window: Window;
  /** Each coordinate is written in these units: the size of a pixel on its axis, or 1. */
  divisors: number[];
  /** The smallest difference in a coordinate that must survive. */
  resolution: number;
  /** In seconds. */
  frameInterval: number;
  stepsPerFrame: number;
  typeNames?: string[];
  frames: AsyncIterable<{ coordinates: Float64Array; tracks: Int32Array; types?: Uint16Array }>;
}

/** What a format is told of a frame. `sides` are in the file's unit. */
interface Heading {
  frame: number;
  count: number;
  sides: number[];
  trajectory: Trajectory;
}

interface Writer {
  extensions: string[];
  /** Whether the file says where its box is, and whether that is periodic. */
  holdsBox: boolean;
  heading(heading: Heading): string;
  /** How the names of types are written. */
  labels(names: string[]): string[];
  /** `z` is undefined in 2D, and `type` for a single type. */
  row(frame: number, track: number, x: string, y: string, z?: string, type?: string): string;
}

/** A column that spaces delimit can hold only plain words. */
function wordsOrNumbers(names: string[]): string[] {
  return names.every((name) => /^[\p{L}\p{N}][\p{L}\p{N}_.+-]*$/u.test(name)) ? names : atomTypesOf(names).map(String);
}

export const CSV: Writer = {
  extensions: ['.csv'],
  holdsBox: false,
  heading: ({ frame, sides, trajectory }) =>
    frame > 0
      ? ''
      : headerLine(['frame', 'particle', ...'xyz'.slice(0, sides.length), ...(trajectory.typeNames ? ['type'] : [])]),
  labels: (names) => names.map(cellText),
  row: (frame, track, x, y, z, type) => `${frame},${track},${x},${y}${z ? `,${z}` : ''}${type ? `,${type}` : ''}\n`,
};

const EXTENDED_XYZ: Writer = {
  extensions: ['.xyz', '.extxyz'],
  holdsBox: true,
  heading({ frame, count, sides: [x, y, z = 1], trajectory: { window, frameInterval } }) {
    const pbc = [0, 1, 2].map((axis) => (window.periodic[axis] ? 'T' : 'F')).join(' ');
    const time = rounded(frame * frameInterval, 12);
    return `${count}\nLattice="${x} 0 0 0 ${y} 0 0 0 ${z}" Properties=species:S:1:pos:R:3:id:I:1 pbc="${pbc}" Time=${time}\n`;
  },
  labels: wordsOrNumbers,
  row: (_, track, x, y, z = '0', type = 'X') => `${type} ${x} ${y} ${z} ${track}\n`,
};

const LAMMPS_DUMP: Writer = {
  extensions: ['.lammpstrj', '.dump', '.atom'],
  holdsBox: true,
  heading({ frame, count, sides: [x, y, z], trajectory: { window, stepsPerFrame } }) {
    // A 2D run of LAMMPS is periodic along its thin z axis.
    const flags = [0, 1, 2].map((axis) => (window.periodic[axis] === false ? 'ff' : 'pp')).join(' ');
    return (
      `ITEM: TIMESTEP\n${frame * stepsPerFrame}\nITEM: NUMBER OF ATOMS\n${count}\n` +
      `ITEM: BOX BOUNDS ${flags}\n0 ${x}\n0 ${y}\n${z ? `0 ${z}` : '-0.5 0.5'}\nITEM: ATOMS id type x y z\n`
    );
  },
  labels: (names) => atomTypesOf(names).map(String),
  row: (_, track, x, y, z = '0', type = '1') => `${track + 1} ${type} ${x} ${y} ${z}\n`,
};

const WRITERS = [CSV, EXTENDED_XYZ, LAMMPS_DUMP];
const CHUNK = 1 << 16;

/** The format that a file's extension asks for, before any `.gz`. */
export function writerFor(path: string): Writer {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  const writer = WRITERS.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
  if (writer) return writer;
  const known = WRITERS.flatMap(({ extensions }) => extensions).join(', ');
  throw new InputError(
    `--output ${path}: the extension picks the format. Use one of ${known}, and .gz if you like; or .tif for a film.`,
  );
}

/** The text of a trajectory, in pieces, as its frames arrive. */
export async function* trajectoryText(writer: Writer, trajectory: Trajectory): AsyncGenerator<string> {
  const { window, divisors, resolution } = trajectory;
  const d = divisors.length;
  const sides = window.size.map((side, axis) => rounded(side / divisors[axis], 12));
  const decimals = Math.min(Math.max(Math.ceil(Math.log10(Math.max(...divisors) / resolution)), 0), 100);
  const power = 10 ** decimals;
  const labels = writer.labels(trajectory.typeNames ?? []);
  let [frame, text] = [0, ''];
  for await (const { coordinates, tracks, types } of trajectory.frames) {
    // Rounding down keeps every position inside the window.
    const at = (i: number, axis: number): string =>
      (Math.floor((coordinates[i * d + axis] / divisors[axis]) * power) / power).toFixed(decimals);
    text += writer.heading({ frame, count: tracks.length, sides, trajectory });
    for (let i = 0; i < tracks.length; i++) {
      text += writer.row(
        frame,
        tracks[i],
        at(i, 0),
        at(i, 1),
        d === 3 ? at(i, 2) : undefined,
        types && labels[types[i]],
      );
      if (text.length < CHUNK) continue;
      yield text;
      text = '';
    }
    frame++;
  }
  yield text;
}
