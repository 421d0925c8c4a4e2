/**
 * Notices files that are read one after another, but are the colour channels of one video. Particles of two channels
 * keep apart in frames of one number, whereas those of two videos overlap freely.
 */
import type { Warning } from '../../base/errors.js';
import { type Frames, frameCount, spacingOf, windowOf } from '../frames.js';
import { PointGrid } from '../neighbours/point-grid.js';
import { ballVolume } from '../window/window.js';

/** More files than a fit has types are a series. */
const MOST_FILES = 8;
/** The positions that are looked at: enough to show a core of a seventh of the mean spacing. */
const SAMPLE = 4000;
/** The distance for the test is that within which two videos have this many pairs. They never have under a quarter. */
const IDEAL_PAIRS = 40;
/** In a slow video the same pairs come again and again, so each cell of this many mean spacings is looked at once. */
const CELL = 0.25;

/** The file that a frame came from, and its number there. */
interface Origin {
  file: number;
  label: number;
}

/** Whether the positions of the first frame of each couple keep away from those of the second. */
function keepApart(frames: Frames, couples: [number, number][]): boolean {
  const { coordinates, offsets, dimension } = frames;
  const spacing = spacingOf(frames);
  const cells = new Set<string>();
  const gaps: number[] = [];
  for (let k = 0, seen = 0; k < couples.length && seen < SAMPLE; k++) {
    const [own, other] = couples[k];
    const count = offsets[other + 1] - offsets[other];
    const ownSpacing = spacing * (offsets[frameCount(frames)] / frameCount(frames) / count) ** (1 / dimension);
    const grid = new PointGrid(coordinates, offsets[other], offsets[other + 1], windowOf(frames, other), ownSpacing);
    for (let at = offsets[own]; at < offsets[own + 1] && seen < SAMPLE; at++, seen++) {
      const cell = String(
        coordinates.subarray(dimension * at, dimension * (at + 1)).map((x) => Math.floor(x / (CELL * spacing))),
      );
      if (cells.has(cell)) continue;
      cells.add(cell);
      // Where the other file has no particle at all, the two are tiles.
      if (grid.nearest(coordinates, at, ownSpacing) >= 0) gaps.push(ballVolume(dimension, grid.distance / ownSpacing));
    }
  }
  // Each gap is the number of particles that chance would have put nearer.
  const close = gaps.filter((gap) => gap < IDEAL_PAIRS / gaps.length);
  return gaps.length >= Math.max(4 * IDEAL_PAIRS, cells.size / 2) && close.length < IDEAL_PAIRS / 4;
}

/** The first file is compared with each of the others. */
export function unjoinedChannels(frames: Frames, files: string[], originOf: (frame: number) => Origin): Warning[] {
  if (files.length < 2 || files.length > MOST_FILES) return [];
  const byLabel = files.map(() => new Map<number, number>());
  for (let frame = 0; frame < frameCount(frames); frame++) {
    const { file, label } = originOf(frame);
    byLabel[file].set(label, frame);
  }
  const partner = byLabel.findIndex((others, file) => {
    const couples = [...byLabel[0]].flatMap(([label, own]): [number, number][] => {
      const other = others.get(label);
      return other === undefined ? [] : [[own, other]];
    });
    return file > 0 && keepApart(frames, couples);
  });
  if (partner < 0) return [];
  const message =
    `The particles of ${files[0]} keep apart from those of ${files[partner]} in frames of one number, so the files look like colour channels of one sample. ` +
    'They were read one after another, which hides some neighbours of every particle, and can fake an attraction. ' +
    'Add --channels to join them, and in a fit --by-type to give each pair of colours its own u(r).';
  return [{ code: 'files-are-channels', message }];
}
