/** Turns collected rows into frames: in order of time, calibrated, and inside a window. */

import { InputError, type Warning } from '../../base/errors.js';
import { naturalOrder } from '../../base/natural-order.js';
import { median, sum } from '../../base/numbers.js';
import { axisLengths, type Given, resolveOptions, toggle, uncertain, uncertaintiesOf } from '../../base/options.js';
import { lengthText } from '../../base/units.js';
import { type Frames, frameCount, positionCount, type Source } from '../frames.js';
import { findShape } from '../window/find-shape.js';
import { places } from '../window/shape-option.js';
import type { Window } from '../window/window.js';
import type { Gathered } from './blocks.js';
import { calibrate, type StatedUnit } from './calibrate.js';
import { fitCells } from './cells.js';
import type { Channel } from './channels.js';
import { type Collector, HUGE, MAX_TYPES } from './collector.js';
import { groupingWarnings } from './grouping.js';
import { orderSnapshots } from './pieces.js';
import { place } from './place.js';
import { removePlaceholders } from './placeholders.js';
import { readTimeFromZ } from './planes.js';
import { type SizeColumn, settleRadii } from './radii.js';
import { emptyRepeatedFrames, removeRepeatedRows } from './repeats.js';
import { unjoinedChannels } from './unjoined-channels.js';

export const FRAME_OPTIONS = {
  pixelSize: uncertain(axisLengths('µm per pixel, such as 0.212, 212nm or 0.212+-0.002; or one value for each axis')),
  window: places(
    "the field of view after calibration (default: the file's box, else the data's extent, and any outline that the data show)",
  ),
  periodic: toggle('the window is a periodic box (default: what the file says, else open)'),
  keepPlaceholders: toggle('keep rows at exactly (0, 0) or (-1, -1), which may otherwise be taken for padding'),
};

/** What is known of the rows, beside their values. */
interface Provenance extends Omit<Source, 'windowFrom' | 'noiseEstimate' | 'choices' | 'channels'> {
  /** Of x, y and z. */
  units: StatedUnit[];
  /** Notes on the spelling of a text, which are no choices. */
  dialect?: string[];
  sizes?: SizeColumn;
  channels?: Channel[];
  /** The first collected frame of each file. */
  starts?: number[];
  /** Whether z was found by its name in a table, and so may be something else. */
  zIsGuessed?: boolean;
  pieces?: 'join' | 'apart';
  /** Whether the data may have lost their division into frames, as a table can. */
  unframed: boolean;
  warnings: Warning[];
}

function rescale(coordinates: Float64Array, dimension: number, axis: number, factor: number): void {
  for (let at = axis; at < coordinates.length; at += dimension) coordinates[at] *= factor;
}

function scaledBox({ origin, size, periodic, tilt }: Window, dimension: number, scale: number[]): Window {
  const scaled = (values: number[]) => values.slice(0, dimension).map((value, axis) => value * scale[axis] + 0);
  const box: Window = { origin: scaled(origin), size: scaled(size), periodic: periodic.slice(0, dimension) };
  const [xy, xz, yz] = dimension === 3 ? (tilt ?? [0, 0, 0]) : [tilt?.[0] ?? 0, 0, 0];
  if (xy || xz || yz) box.tilt = [xy * scale[0] + 0, xz * scale[0] + 0, yz * scale[1] + 0];
  return box;
}

/** The boxes in the working unit: one if they are all alike, and none unless every frame has one with a volume. */
function scaledBoxes(given: (Window | undefined)[], dimension: number, scale: number[], notes: string[]) {
  if (given.every((box) => !box)) return undefined;
  const hasVolume = (box?: Window) =>
    box && box.size.slice(0, dimension).filter((side) => side > 1 / HUGE && side < HUGE).length === dimension;
  if (!given.every(hasVolume)) {
    notes.push('The box is missing or flat in some frames, and was not used.');
    return undefined;
  }
  const boxes = (given as Window[]).map((box) => scaledBox(box, dimension, scale));
  const first = JSON.stringify(boxes[0]);
  if (boxes.every((box) => JSON.stringify(box) === first)) return [boxes[0]];
  notes.push('The box changes between frames. The window shown is the first.');
  return boxes;
}

function closed(box: Window): Window {
  return { ...box, periodic: box.size.map(() => true) };
}

/** Numbers the types that occur in the order of their names, so that the order of the rows does not matter. */
function nameTypes(types: Uint16Array | undefined, names: string[]): Pick<Frames, 'types' | 'typeNames'> {
  if (!types) return {};
  const occurs = new Uint8Array(names.length);
  for (let at = 0; at < types.length; at++) occurs[types[at]] = 1;
  const typeNames = names.filter((_, type) => occurs[type]).sort(naturalOrder);
  if (typeNames.length < 2) return {};
  const renumbered = names.map((name) => typeNames.indexOf(name));
  for (let at = 0; at < types.length; at++) types[at] = renumbered[types[at]];
  return { types, typeNames };
}

/** Removes the frames that were emptied from the offsets, and returns the indices of the others. */
function dropEmptyFrames(data: Gathered): number[] {
  const { offsets } = data;
  const kept = [...offsets.keys()].filter((frame) => offsets[frame + 1] > offsets[frame]);
  offsets.set([0, ...kept.map((frame) => offsets[frame + 1])]);
  data.offsets = offsets.subarray(0, kept.length + 1);
  return kept;
}

/** In a layer much thinner than the spacing in its plane, nearly every particle is at an edge. */
function layerWarnings(frames: Frames): Warning[] {
  const [width, height, depth = Infinity] = frames.window.size;
  const perFrame = positionCount(frames) / frameCount(frames);
  if (perFrame < 10 || depth > 0.5 * Math.sqrt((width * height) / perFrame)) return [];
  const message =
    `The positions lie in a layer only ${lengthText(depth, frames)} thick, which is too thin to be analysed in 3D. ` +
    'If it is a monolayer, project it onto its plane with --columns z=none.';
  return [{ code: 'thin-layer', message }];
}

function typeWarnings({ typeNames }: Collector): Warning[] {
  if (typeNames.length <= MAX_TYPES) return [];
  const message =
    `There are more than ${MAX_TYPES} types, the limit, so they were dropped and all particles are treated as alike. ` +
    'If the types matter, give one name to all particles of a kind.';
  return [{ code: 'column-skipped', message }];
}

/** The file that a collected frame came from. */
function fileOf({ starts = [] }: Provenance, collected: number): number {
  return starts.findLastIndex((start) => start <= collected);
}

/** The positions of the snapshots, without padding or repeats, and the first collected frame of each. */
function gatherOnce(collector: Collector, from: Provenance, keepPlaceholders?: boolean) {
  const { frames } = collector;
  const { files, columns, notes, warnings } = from;
  const order = orderSnapshots(collector, from.pieces, from);
  if (order.length === 0) {
    const cause = warnings.map(({ message }) => ` ${message}`).join('');
    throw new InputError(`There are no positions in ${files[0] ?? 'the arrays'}.${cause}`);
  }
  const data = collector.gather(order);
  if (data.dimension === 2 && columns?.z) notes.push('z is the same throughout each frame, so the data are 2D.');
  let origins = order.map(([frame]) => frame);
  let labels = origins.map((frame) => frames[frame].label);
  const boxed = origins.some((frame) => frames[frame].box);
  if (!keepPlaceholders) warnings.push(...removePlaceholders(data, boxed, collector.fillValues));
  warnings.push(...removeRepeatedRows(data));
  if (from.zIsGuessed && columns?.z && !boxed) {
    const timeStandsStill = 'frame' in columns && labels.every((label) => label === labels[0]);
    const split = readTimeFromZ(data, { name: columns.z, timeStandsStill }, warnings);
    if (split) {
      [origins, labels] = [split.map((frame) => origins[frame]), [...split.keys()]];
      const { z, ...others } = columns;
      from.columns = { ...others, frame: z };
    }
  }
  const nameOf = (frame: number) =>
    `frame ${labels[frame]}${files.length > 1 ? ` of ${files[fileOf(from, origins[frame])]}` : ''}`;
  warnings.push(...emptyRepeatedFrames(data, nameOf));
  const kept = dropEmptyFrames(data);
  return { data, origins: kept.map((frame) => origins[frame]), labels: kept.map((frame) => labels[frame]) };
}

export function buildFrames(collector: Collector, from: Provenance, options: Given<typeof FRAME_OPTIONS>): Frames {
  const all = collector.frames;
  const { pixelSize, keepPlaceholders } = resolveOptions(FRAME_OPTIONS, { ...options, window: undefined });
  const { data, origins, labels: ownLabels } = gatherOnce(collector, from, keepPlaceholders);
  const { dimension } = data;
  const { files, format, columns, axes, notes, dialect = [] } = from;
  const given = origins.map((frame) => all[frame].box);
  const { scale, ...units } = calibrate(pixelSize, dimension, from);
  for (let axis = 0; axis < dimension; axis++) {
    if (scale[axis] !== 1) rescale(data.coordinates, dimension, axis, scale[axis]);
  }
  const { window: bounds, periodic } = resolveOptions(FRAME_OPTIONS, options, units);
  let boxes = scaledBoxes(given, dimension, scale, notes);
  const cell = given[0]?.cell;
  if (boxes && cell) boxes = fitCells(data, periodic ? boxes.map(closed) : boxes, cell, bounds ? [] : notes);
  const { windows, windowFrom, warnings } = place(data, boxes, bounds, periodic);
  const found = bounds || windows.length > 1 ? undefined : findShape(data, windows[0], units);
  if (found?.notes.length) notes.push(...found.notes);
  else if (windowFrom === 'extent')
    notes.push("There is no box, so the window is the data's extent; --window sets it.");

  let labels = ownLabels;
  if (labels.some((label, rank) => label <= labels[rank - 1])) {
    labels = [...labels.keys()];
    if (columns?.frame) notes.push('The frame numbers start again or repeat, so frames are numbered as they come.');
  }
  const kept = dropEmptyFrames(data);
  const source: Source = {
    files,
    format,
    ...(columns && { columns }),
    ...(axes && { axes }),
    ...(from.channels && { channels: true }),
    ...(from.givenUnit && { givenUnit: from.givenUnit }),
    ...(collector.molecules.areBonded(all[0].count) && { bonded: true }),
    windowFrom,
    notes: [...dialect, ...notes],
    choices: notes,
  };
  const { pixelSize: errors } = uncertaintiesOf(FRAME_OPTIONS, options);
  if (errors && pixelSize && units.pixelSize)
    source.pixelSizeError = sum(errors.map((error, axis) => error / pixelSize[axis])) / errors.length;
  const noise = median(collector.noise);
  if (noise) source.noiseEstimate = noise * Math.sqrt(scale[0] * scale[1]);

  const { types, ...positions } = data;
  const frames: Frames = {
    ...units,
    ...positions,
    labels: Float64Array.from(kept, (frame) => labels[frame]),
    ...(labels !== ownLabels && { times: Float64Array.from(kept, (frame) => ownLabels[frame]) }),
    window: found?.window ?? windows[windows.length > 1 ? kept[0] : 0],
    ...(windows.length > 1 && { windows: kept.map((frame) => windows[frame]) }),
    ...nameTypes(types, collector.typeNames),
    source,
    warnings: [...from.warnings, ...warnings, ...(found?.warnings ?? [])],
  };
  settleRadii(frames, from.sizes, scale);
  frames.warnings.push(
    ...groupingWarnings(frames, from.unframed, collector.returns),
    ...layerWarnings(frames),
    ...typeWarnings(collector),
  );
  if (!from.pieces && !from.channels) {
    const originOf = (frame: number) => ({ file: fileOf(from, origins[kept[frame]]), label: ownLabels[kept[frame]] });
    frames.warnings.push(...unjoinedChannels(frames, files, originOf));
  }
  return frames;
}
