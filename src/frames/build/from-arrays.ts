import { InputError } from '../../base/errors.js';
import { choice, type Given, pickOptions, resolveOptions, withDefault } from '../../base/options.js';
import type { Frames } from '../frames.js';
import { addColumns, SkippedRows } from './add-columns.js';
import { buildFrames, FRAME_OPTIONS } from './build.js';
import { Collector, SIZES, SLOT } from './collector.js';

/** One entry for each position. Without `frame`, they are all one frame. */
export interface PositionColumns {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  z?: ArrayLike<number>;
  frame?: ArrayLike<number>;
  track?: ArrayLike<number>;
  type?: ArrayLike<number | string>;
  /** In the unit of x and y. Give this or `diameter`. */
  radius?: ArrayLike<number>;
  diameter?: ArrayLike<number>;
}

/** An array of frames, each an array of [x, y] or [x, y, z]; or columns. */
export type PositionArrays = readonly (readonly ArrayLike<number>[])[] | PositionColumns;

const ARRAY_OPTIONS = {
  ...FRAME_OPTIONS,
  lengthUnit: withDefault(choice('the unit of the coordinates', ['um', 'px', 'file']), 'file'),
};

export type ArrayOptions = Given<typeof ARRAY_OPTIONS>;

const SHAPES = 'Give an array of frames, each an array of [x, y] or [x, y, z]; or columns { x, y, z, frame }.';

function addNested(collector: Collector, frames: readonly unknown[], skipped: SkippedRows): void {
  let dimension: number | undefined;
  for (const [frame, points] of frames.entries()) {
    if (!Array.isArray(points)) throw new InputError(`Frame ${frame} is not an array. ${SHAPES}`);
    for (const [index, point] of points.entries()) {
      const size = typeof point === 'object' ? point?.length : undefined;
      dimension ??= size;
      if (size === dimension && (size === 2 || size === 3)) continue;
      throw new InputError(
        `Position ${index} of frame ${frame} does not have ${dimension === 3 ? 3 : 2} coordinates. ${SHAPES}`,
      );
    }
    const [x, y, z] = Array.from({ length: dimension ?? 0 }, (_, axis) => points.map((point) => point[axis]));
    collector.row[SLOT.frame] = frame;
    addColumns(collector, { x, y, z }, skipped, (index) => `position ${index} of frame ${frame}`);
  }
}

function addNamed(collector: Collector, columns: PositionColumns, skipped: SkippedRows): void {
  if (typeof columns?.x?.length !== 'number' || !columns.y) throw new InputError(`There are no positions. ${SHAPES}`);
  const names = ['x', 'y', 'z', 'frame', 'track', 'type', ...SIZES];
  if (columns.radius && columns.diameter) throw new InputError('Give the column radius or diameter, not both.');
  for (const [name, values] of Object.entries(columns)) {
    if (values === undefined) continue;
    if (!names.includes(name))
      throw new InputError(`There is no column "${name}". The columns are ${names.join(', ')}.`);
    if (values?.length !== columns.x.length) {
      throw new InputError(`Column ${name} has ${values?.length ?? 'no'} values, but x has ${columns.x.length}.`);
    }
  }
  addColumns(collector, columns, skipped, (index) => `index ${index}`);
}

/** Makes frames from positions in memory, by the same rules as for a file. The input is copied, and left unchanged. */
export function framesFromArrays(input: PositionArrays, options: ArrayOptions = {}): Frames {
  const { lengthUnit } = resolveOptions(ARRAY_OPTIONS, options, { lengthUnit: 'file' });
  const collector = new Collector();
  const skipped = new SkippedRows();
  const columns = Array.isArray(input) ? undefined : (input as PositionColumns);
  if (Array.isArray(input)) addNested(collector, input, skipped);
  else addNamed(collector, input as PositionColumns, skipped);
  const unframed = columns !== undefined && !columns.frame;
  const unit = ({ um: 1, px: 'px', file: undefined } as const)[lengthUnit];
  const size = SIZES.find((role) => columns?.[role]);
  const sizes = size && { name: size, named: true };
  return buildFrames(
    collector,
    { files: [], format: 'arrays', notes: [], units: [unit, unit, unit], unframed, sizes, warnings: skipped.warnings },
    pickOptions(FRAME_OPTIONS, options),
  );
}
