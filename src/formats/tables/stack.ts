/** Arrays with three axes, which count frames, particles and coordinates in some order. */
import { InputError } from '../../base/errors.js';
import { SLOT } from '../../frames/build/collector.js';
import { checkCounts } from '../limits.js';
import { AXES, type Axis } from '../read-options.js';
import type { Reading } from '../reading.js';
import { assignColumns } from './assign.js';
import { addAssigned, checkSize, type NdArray } from './table.js';

export interface Stack extends NdArray {
  /** Present where matrices with these names were laid along the last axis. */
  names?: string[];
}

const isSpace = (size: number) => size === 2 || size === 3;

/** The documented order, if the shape allows it. The values never decide: unwrapped walks look like anything. */
function axesOf({ shape, names }: Stack, reading: Reading, fromMatlab: boolean): readonly Axis[] {
  const { axes, columns } = reading.options;
  const fits = (order: readonly Axis[]) => {
    const at = order.indexOf('coordinates');
    return names ? at === 2 : isSpace(shape[at]) || (columns !== undefined && shape[at] > 1);
  };
  const sideways: Axis[] = ['particles', 'coordinates', 'frames'];
  const usual = fromMatlab && !names && isSpace(shape[1]) ? sideways : AXES;
  if (fits(axes ?? usual)) return axes ?? usual;
  const space = names ? 2 : shape.findLastIndex(isSpace);
  const remedy =
    space >= 0
      ? `Say what its axes count, as in --axes ${AXES.slice(0, 2).toSpliced(space, 0, 'coordinates')}.`
      : 'Save it in that shape, or list what the last axis holds, as in --columns x,y,_,_.';
  throw new InputError(
    `${reading.name} holds an array of ${shape.join(' × ')}, not ${(axes ?? AXES).join(' × ')} with 2 or 3 coordinates. ${remedy}`,
  );
}

export async function addStack(stack: Stack, reading: Reading, fromMatlab: boolean): Promise<void> {
  if (stack.shape.includes(0)) return;
  const axes = axesOf(stack, reading, fromMatlab);
  const [frames, rows, width] = AXES.map((axis) => stack.shape[axes.indexOf(axis)]);
  checkSize({ rows, width }, reading.name);
  checkCounts(frames, frames * rows, reading.name);
  if (!reading.axes && !reading.options.axes) {
    reading.notes.add(
      `The array of ${stack.shape.join(' × ')} was read as ${axes.join(' × ')}; --axes gives another order.`,
    );
  }
  reading.axes = [...axes];
  reading.framed = true;
  const names = stack.names ?? (reading.options.columns?.listed || width > 3 ? undefined : [...'xyz'].slice(0, width));
  const assignment = await assignColumns({ width, names }, reading);
  for (let frame = 0; frame < frames; frame++) {
    const column = (index: number) =>
      stack.along(
        axes.indexOf('particles'),
        axes.map((axis) => ({ frames: frame, particles: 0, coordinates: index })[axis]),
      );
    reading.collector.row[SLOT.frame] = frame;
    await addAssigned({ rows, width, names, column }, assignment, reading, `frame ${frame} of ${reading.name}`);
  }
}
