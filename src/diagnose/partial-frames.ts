/**
 * Notices "frames" that are no snapshots of the whole sample, whatever format they came from. One particle's walk, or
 * one piece of the box, crowds its positions together, and so fakes an attraction that no test of the fit can expose.
 */
import type { Warning } from '../base/errors.js';
import { median, percent, sum } from '../base/numbers.js';
import { type Frames, frameCount, windowOf } from '../frames/frames.js';
import { sampleFrames } from './sampling.js';

/** The most positions of a frame that are looked at, spread evenly through its rows. */
const MOST_ROWS = 400;

/** With fewer positions in a frame, or in all, chance alone could give either sign. */
const [FEWEST_ROWS, FEWEST_POSITIONS] = [6, 150];

/** Half of the box gives 0.5, and the whole of it 1. */
const PIECE_WIDTH = 0.7;

/** A walk's steps are shorter than this share of the distance between two walkers. */
const WALK_STEP = 0.35;

const mean = (values: number[]) => sum(values) / values.length;

/** The width of the middle half. These ranks give a uniform sample of any size half its range, on average. */
function widthOf(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  const low = Math.round((sorted.length + 1) / 4);
  const high = sorted.length + 1 - low;
  return ((sorted[high - 1] - sorted[low - 1]) * (sorted.length + 1)) / (2 * (high - low));
}

/** The correlation between a value and its place in the list. */
function trendOf(values: number[]): number {
  const [centre, middle] = [mean(values), (values.length - 1) / 2];
  const moment = (term: (value: number, row: number) => number) =>
    sum(values.map((value, row) => term(value - centre, row - middle)));
  return (
    moment((value, row) => value * row) / Math.sqrt(moment((value) => value ** 2) * moment((_, row) => row ** 2)) || 0
  );
}

function rowsOf({ offsets }: Frames, frame: number): number[] {
  const count = offsets[frame + 1] - offsets[frame];
  const step = Math.ceil(count / MOST_ROWS);
  return Array.from({ length: Math.floor(count / step) }, (_, k) => k * step);
}

/** How far rows two apart lie from each other, relative to the same row of the next frame. Two, because of dimers. */
function stepRatio(frames: Frames, chosen: number[]): number {
  const { coordinates, dimension, offsets } = frames;
  const distance = (i: number, j: number) =>
    Math.hypot(...frames.window.size.map((_, k) => coordinates[i * dimension + k] - coordinates[j * dimension + k]));
  const [along, across]: number[][] = [[], []];
  for (const frame of chosen) {
    const other = (frame + 1) % frameCount(frames);
    for (const row of rowsOf(frames, frame)) {
      const at = offsets[frame] + row;
      if (at + 2 < offsets[frame + 1]) along.push(distance(at, at + 2));
      if (offsets[other] + row < offsets[other + 1]) across.push(distance(at, offsets[other] + row));
    }
  }
  return median(along) / median(across);
}

function walkRemedy({ source }: Frames): string {
  const swapped = source?.axes?.map((axis) => ({ frames: 'particles', particles: 'frames' })[axis] ?? axis);
  if (swapped) return `If the array has its axes the other way round, add --axes ${swapped}.`;
  return source?.columns?.frame
    ? `The frame came from "${source.columns.frame}": name the right column with --columns frame=NAME.`
    : 'Name the column of times with --columns frame=NAME, and add --pieces join if each file is a track. With no such column, add --axes particles,frames.';
}

export function partialFrames(frames: Frames): Warning | undefined {
  const { coordinates, dimension, offsets } = frames;
  const chosen = sampleFrames(frames, 4000, 24, 200).filter(
    (frame) => offsets[frame + 1] - offsets[frame] >= FEWEST_ROWS,
  );
  const rows = chosen.map((frame) => rowsOf(frames, frame));
  if (chosen.length < 2 || rows.flat().length < FEWEST_POSITIONS) return undefined;
  const axes = frames.window.size.map((_, axis) =>
    chosen.map((frame, k) => {
      const { origin, size } = windowOf(frames, frame);
      return rows[k].map((row) => (coordinates[(offsets[frame] + row) * dimension + axis] - origin[axis]) / size[axis]);
    }),
  );
  // Simulators and cameras list a snapshot from one side to the other, which also makes short steps.
  const sorted = axes.some((values) => Math.abs(mean(values.map(trendOf))) > 0.25 + 0.5 / Math.sqrt(chosen.length));
  const widths = axes.map((values) => mean(values.map(widthOf)) / widthOf(values.flat()));
  const width = Math.min(...widths.filter(Number.isFinite));
  const walks = !sorted && stepRatio(frames, chosen) < WALK_STEP;
  if (!walks && !(width < PIECE_WIDTH)) return undefined;
  const pieces = 'If they are pieces of one field, with the same frame numbers, add --pieces join.';
  const message = walks
    ? "The rows of each frame follow each other in short steps, so a frame looks like one particle's walk, and not " +
      `like a snapshot. That fakes an attraction. ${walkRemedy(frames)} ${width < PIECE_WIDTH && !frames.source?.axes ? pieces : ''}`
    : `A frame covers only about ${percent(width)} of the range in ${'xyz'[widths.indexOf(width)]} that the frames cover together. ` +
      `Unless the sample is one cluster that moves, that fakes an attraction. ${pieces} If they are separate fields, fit each alone.`;
  return { code: walks ? 'frames-are-walks' : 'frames-are-pieces', message: message.trim() };
}
