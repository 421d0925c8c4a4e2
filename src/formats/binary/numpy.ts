/** NumPy's .npy, versions 1 to 3: a Python dictionary as text, then the array. */

import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import { latin1, viewOf } from '../bytes.js';
import type { Input } from '../input.js';
import type { Reading } from '../reading.js';
import { addDatasets } from '../tables/datasets.js';
import { addSeries, type Dataset } from '../tables/series.js';
import { type NdArray, type Table, unreadable } from '../tables/table.js';
import { decode } from '../text/encoding.js';
import { damaged, ndArray, readValues, type Scalar } from './numbers.js';

const MAX_HEADER_BYTES = 2 ** 20;
const MARK = '\x93NUMPY';

/** The bytes end before the array does. */
class CutShort extends InputError {}

const cutShort = (...where: Parameters<typeof damaged>) => new CutShort(damaged(...where).message);

/** The type that a description such as `<f8` or `<M8[ns]` stands for. Dates count as their ticks. */
function typeOf(description: unknown, name: string): Scalar {
  const [, order, kind, size] =
    /^([<>|=]?)([a-zA-Z])(\d*)/.exec(typeof description === 'string' ? description : '') ?? [];
  if (!size)
    throw new InputError(
      `${name} has a type of array that is not read. Save plain numbers, or fields that are not nested.`,
    );
  const same: Record<string, string> = { M: 'i', m: 'i', b: 'u' };
  return { kind: same[kind] ?? kind, size: Number(size) * (kind === 'U' ? 4 : 1), littleEndian: order !== '>' };
}

/** The header's literals differ from JSON only in their spelling. */
function parseHeader(text: string): { descr?: unknown; fortran_order?: unknown; shape?: unknown } | undefined {
  const spelling: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false' };
  const json = text.replace(/u?'([^']*)'|"[^"]*"|,\s*(?=[)\]}])|(?<=\d)L|[()]|True|False/g, (token, inside) => {
    return inside !== undefined ? JSON.stringify(inside) : token[0] === '"' ? token : (spelling[token] ?? '');
  });
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

function isShape(shape: unknown): shape is number[] {
  return Array.isArray(shape) && shape.length <= 64 && shape.every((size) => Number.isSafeInteger(size) && size >= 0);
}

/** The columns of a record, each with its place in it. A field of two or three numbers named for positions is x, y, z. */
function recordFields(descr: unknown[], name: string) {
  let size = 0;
  const fields = descr.flatMap((field) => {
    const [title, description, shape = []] = Array.isArray(field) ? field : [];
    if (!isShape(shape)) throw damaged(name, 10, 'a field has no valid shape');
    const [type, count, offset] = [typeOf(description, name), product(shape), size];
    size += type.size * count;
    if (count === 1) return [{ name: String(title), type, offset }];
    if (count > 3 || !/^(pos|coord|xy|r$)/i.test(title)) return [];
    return [...'xyz'.slice(0, count)].map((axis, k) => ({ name: axis, type, offset: offset + k * type.size }));
  });
  return { fields, size };
}

/** The array at the start of `bytes`, and where it ends. Pickled objects are never unpacked, so they have no end. */
export function parseNpy(bytes: Uint8Array, name: string): { content: Table | NdArray; end?: number } {
  if (bytes.length < 12 || latin1(bytes, 0, 6) !== MARK) throw cutShort(name, 0, 'there is no NumPy header');
  const version = bytes[6];
  if (version < 1 || version > 3) throw damaged(name, 6, `version ${version} of .npy is unknown`);
  const [from, length] =
    version === 1 ? [10, viewOf(bytes).getUint16(8, true)] : [12, viewOf(bytes).getUint32(8, true)];
  const start = from + length;
  if (length > MAX_HEADER_BYTES || start > bytes.length)
    throw cutShort(name, 8, 'the header is longer than the file or the limit');
  const { descr, fortran_order: fortran, shape } = parseHeader(decode(bytes.subarray(from, start))) ?? {};
  if (!isShape(shape) || typeof fortran !== 'boolean')
    throw damaged(name, from, 'the header does not describe an array');

  const types = Array.isArray(descr) ? descr.map((field) => field?.[1]) : [descr];
  if (types.some((type) => /^\|?O/.test(String(type)))) return { content: unreadable(shape, 'pickled Python objects') };

  const record = Array.isArray(descr) ? recordFields(descr, name) : undefined;
  const size = record?.size ?? typeOf(descr, name).size;
  const count = product(shape);
  const data = bytes.subarray(start);
  if (size === 0 || count * size > data.length) {
    throw cutShort(
      name,
      Math.min(bytes.length, start + count * size),
      `an array of ${shape.join(' × ')} takes ${count * size} bytes, and there are ${data.length}`,
    );
  }
  const end = start + count * size;
  if (!record) return { content: ndArray(() => data, typeOf(descr, name), shape, fortran), end };
  const { fields } = record;
  const names = fields.map((field) => field.name);
  // Records in a grid of frames × particles.
  if (shape.length === 2 && !shape.includes(1)) names.push('frame');
  const column = (index: number) => {
    if (index < fields.length) return readValues(data, fields[index].type, count, fields[index].offset, size);
    return Float64Array.from({ length: count }, (_, at) => (fortran ? at % shape[0] : Math.floor(at / shape[1])));
  };
  return { content: { rows: count, width: names.length, names, column }, end };
}

export function pickled(name: string): InputError {
  return new InputError(
    `${name} holds pickled Python objects, which are not safe to load. Save an array of numbers, or a CSV table.`,
  );
}

/** Whether these bytes are the beginning of an array, and no more. */
function endsEarly(bytes: Uint8Array): boolean {
  try {
    parseNpy(bytes, '');
    return false;
  } catch (error) {
    return error instanceof CutShort && MARK.startsWith(latin1(bytes, 0, MARK.length));
  }
}

/** Calling `np.save` again and again on one open file leaves the arrays end to end. */
export async function readNpy(input: Input, reading: Reading): Promise<void> {
  const bytes = await input.whole();
  const arrays: Dataset[] = [];
  for (let at = 0; at < bytes.length; ) {
    const name = `array ${arrays.length + 1}`;
    if (at > 0 && endsEarly(bytes.subarray(at))) {
      reading.dropTruncated(`offset ${bytes.length}`);
      break;
    }
    const { content, end } = parseNpy(bytes.subarray(at), at ? `The array at byte ${at} of ${input.name}` : input.name);
    if (end === undefined) throw pickled(input.name);
    arrays.push({ name, content });
    at += end;
  }
  const axesOf = ({ content }: Dataset) => ('shape' in content ? content.shape.length : 2);
  const tables = arrays.filter((array) => [2, 3].includes(axesOf(array)));
  if (arrays.length === 1 || tables.length === 0) return addDatasets([{ ...arrays[0], name: '' }], reading);
  if (reading.options.dataset !== undefined) return addDatasets(tables, reading);
  const left = tables.length < arrays.length ? ` Only the ${tables.length} tables among them were read.` : '';
  reading.notes.add(
    `There are ${arrays.length} arrays, end to end.${left} --dataset "${tables[0].name}" reads one alone.`,
  );
  await addSeries(tables, reading);
}
