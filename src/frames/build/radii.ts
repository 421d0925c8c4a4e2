/** The radii of the particles: their unit, and whether they can be used. */
import { InputError } from '../../base/errors.js';
import { type Frames, positionCount } from '../frames.js';
import type { StatedUnit } from './calibrate.js';

/** Where radii or diameters were read from. */
export interface SizeColumn {
  name: string;
  /** Whether the user asked for it, so that it must not be passed over. */
  named: boolean;
  /** Its own unit, where it states another than x does. `mixed` means that files disagree. */
  unit?: StatedUnit | 'mixed';
}

export function allEqual(radii: Float32Array): boolean {
  return radii.every((radius) => radius === radii[0]);
}

/** The factor to the working unit, or why there is none. Oblong pixels count as squares of their area. */
function factorOf({ lengthUnit, pixelSize }: Frames, { unit }: SizeColumn, scale: number[]): number | string {
  if (unit === 'mixed') return 'their unit differs between the files';
  if (typeof unit === 'number')
    return lengthUnit === 'um' ? unit : 'they have a physical unit, and the positions have none without --pixel-size';
  if (unit === 'px' && lengthUnit === 'um' && !pixelSize) return 'they are in pixels, and the positions are not';
  return Math.sqrt(scale[0] * scale[1]);
}

/** Calibrates in place, and returns what is wrong with the radii, if anything. */
function calibrateRadii(frames: Frames, column: SizeColumn, scale: number[]): string | undefined {
  const { radii } = frames;
  if (!radii) return 'none of them is a positive number';
  const factor = factorOf(frames, column, scale);
  if (typeof factor === 'string') return factor;
  let unusable = 0;
  for (let at = 0; at < radii.length; at++) {
    radii[at] *= factor;
    if (!(radii[at] > 0 && radii[at] < Infinity)) unusable++;
  }
  return unusable > 0 ? `${unusable} of ${positionCount(frames)} are missing or not positive` : undefined;
}

/** Puts `radii` in the working unit, or removes them if they are unusable or all equal. `scale` is that of the axes. */
export function settleRadii(frames: Frames, column: SizeColumn | undefined, scale: number[]): void {
  if (!column) return;
  const fault = calibrateRadii(frames, column, scale);
  if (!fault && frames.radii && !allEqual(frames.radii)) return;
  const cause = `The sizes in "${column.name}" cannot be used: ${fault}.`;
  if (fault && column.named) throw new InputError(`${cause} Mend them, or leave that column out.`);
  frames.source?.notes.push(fault ? `${cause} No radii were read.` : `The sizes in "${column.name}" are all equal.`);
  delete frames.radii;
  delete frames.source?.columns?.radius;
  delete frames.source?.columns?.diameter;
}

export interface RadiusSummary {
  mean: number;
  /** The standard deviation. */
  spread: number;
  min: number;
  max: number;
}

export function summariseRadii(radii: Float32Array): RadiusSummary {
  let [min, max, total, squares] = [Infinity, 0, 0, 0];
  for (let at = 0; at < radii.length; at++) {
    min = Math.min(min, radii[at]);
    max = Math.max(max, radii[at]);
    total += radii[at] - radii[0];
    squares += (radii[at] - radii[0]) ** 2;
  }
  const offset = total / radii.length;
  return { mean: radii[0] + offset, spread: Math.sqrt(Math.max(0, squares / radii.length - offset ** 2)), min, max };
}
