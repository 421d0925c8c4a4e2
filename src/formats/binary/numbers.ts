/** Arrays of numbers inside binary files. */

import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import type { Values } from '../../frames/build/add-columns.js';
import { viewOf } from '../bytes.js';
import { type NdArray, Unreadable } from '../tables/table.js';
import { decode } from '../text/encoding.js';

const LONGEST_TEXT = 200;

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

/** By NumPy's codes: the kind, then the size in bytes. */
const GETTERS: Record<string, Getter> = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) =>
    view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) =>
    view.getUint32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
};

/** How one value is stored. Besides numbers, S is text in UTF-8 and U is text in 32-bit characters. */
export interface Scalar {
  kind: string;
  size: number;
  littleEndian: boolean;
}

export function scalar(code: string, littleEndian = true): Scalar {
  return { kind: code[0], size: Number(code.slice(1)), littleEndian };
}

function isNumber({ kind, size }: Scalar): boolean {
  return Object.hasOwn(GETTERS, kind + size);
}

export function damaged(name: string, offset: number, what: string): InputError {
  return new InputError(`${name} is damaged or incomplete at offset ${offset}: ${what}. Copy or save it again.`);
}

/** `count` values, the first at byte `start` and each `step` bytes after the last. The caller checks that they fit. */
export function readNumbers(bytes: Uint8Array, type: Scalar, count: number, start = 0, step = type.size): Float64Array {
  const get = GETTERS[type.kind + type.size];
  const view = viewOf(bytes);
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) values[index] = get(view, start + index * step, type.littleEndian);
  return values;
}

/** As `readNumbers`, but text is read too. */
export function readValues(bytes: Uint8Array, type: Scalar, count: number, start = 0, step = type.size): Values {
  if (isNumber(type)) return readNumbers(bytes, type, count, start, step);
  if (type.kind !== 'S' && type.kind !== 'U') throw new Unreadable(`values of the type ${type.kind}${type.size}`);
  const letter = scalar('u4', type.littleEndian);
  return Array.from({ length: count }, (_, index) => {
    const at = start + index * step;
    const text =
      type.kind === 'S'
        ? bytes.subarray(at, at + Math.min(type.size, LONGEST_TEXT))
        : readNumbers(bytes, letter, Math.min(type.size / 4, LONGEST_TEXT), at);
    const letters = text.subarray(0, text.includes(0) ? text.indexOf(0) : undefined);
    return letters instanceof Uint8Array
      ? decode(letters)
      : String.fromCodePoint(...letters.map((code) => Math.min(code, 0x10ffff)));
  });
}

/** An array of this shape. `bytes` is called once its values are wanted. */
export function ndArray(bytes: () => Uint8Array, type: Scalar, shape: number[], firstAxisFastest: boolean): NdArray {
  const strides = shape.map((_, axis) => product(firstAxisFastest ? shape.slice(0, axis) : shape.slice(axis + 1)));
  return {
    shape,
    along(axis, from) {
      const start = from.reduce((sum, index, k) => sum + index * strides[k], 0);
      return readValues(bytes(), type, shape[axis], start * type.size, strides[axis] * type.size);
    },
  };
}
