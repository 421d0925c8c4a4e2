/** The IDL tracking routines' GDF: a mark, then the rank, the sizes, the type and the count, then the array. */

import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import type { Input } from '../input.js';
import type { Reading } from '../reading.js';
import { addDatasets } from '../tables/datasets.js';
import { parseNumber, quote } from '../text/cells.js';
import type { Lines } from '../text/lines.js';
import { damaged, ndArray, readNumbers, type Scalar, scalar } from './numbers.js';

/** By IDL's type codes. */
const TYPES: Record<number, string> = {
  1: 'u1',
  2: 'i2',
  3: 'i4',
  4: 'f4',
  5: 'f8',
  12: 'u2',
  13: 'u4',
  14: 'i8',
  15: 'u8',
};

/** Reads the numbers after the mark. IDL lists the axis that varies fastest first. */
function describe(header: ArrayLike<number>, fail: (what: string) => InputError) {
  const [rank, ...rest] = Array.from(header);
  if (rank !== 2 && rank !== 3) throw fail(`the array has ${rank ?? 'no'} axes, and a table of positions has 2`);
  const shape = rest.slice(0, rank).reverse();
  const [code, count] = rest.slice(rank);
  if (!shape.every((size) => Number.isInteger(size) && size > 0) || count !== product(shape)) {
    throw fail('the sizes in the header disagree');
  }
  if (!TYPES[code]) throw fail(`the type ${code} is not one of real numbers`);
  return { shape, count, code: TYPES[code], headerLength: rank + 3 };
}

function addArray(bytes: Uint8Array, type: Scalar, shape: number[], reading: Reading): Promise<void> {
  return addDatasets([{ name: '', content: ndArray(() => bytes, type, shape, false) }], reading);
}

export async function readGdf(input: Input, reading: Reading): Promise<void> {
  const bytes = await input.whole();
  const littleEndian = bytes[0] !== 0;
  const header = readNumbers(bytes, scalar('i4', littleEndian), Math.min(6, (bytes.length >> 2) - 1), 4);
  const { shape, count, code, headerLength } = describe(header, (what) => damaged(input.name, 4, what));
  const type = scalar(code, littleEndian);
  const data = bytes.subarray(4 + 4 * headerLength);
  if (data.length !== count * type.size) {
    throw damaged(input.name, bytes.length, `the array takes ${count * type.size} bytes, and there are ${data.length}`);
  }
  await addArray(data, type, shape, reading);
}

/** The same numbers as text, broken into lines anywhere. */
export async function readGdfText(lines: Lines, reading: Reading): Promise<void> {
  await lines.next();
  const values: number[] = [];
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) {
    for (const token of line.match(/\S+/g) ?? []) {
      const value = parseNumber(token, '.');
      if (value === undefined) throw lines.error(`${quote(token)} is not a number. Mend the line.`);
      values.push(value);
    }
  }
  const { shape, count, headerLength } = describe(
    values.slice(0, 6),
    (what) => new InputError(`${lines.name}, lines 2 and 3: ${what}.`),
  );
  if (values.length - headerLength !== count) {
    throw lines.error(
      `the file ends after ${values.length - headerLength} values, but declares ${count}. Copy or save it again.`,
    );
  }
  await addArray(new Uint8Array(Float64Array.from(values).buffer, 8 * headerLength), scalar('f8'), shape, reading);
}
