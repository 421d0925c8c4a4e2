/** MATLAB's level 5 files (-v6 and -v7): a header of 128 bytes, then elements that each have a type and a length. */

import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import { chunksOf, joined, latin1, viewOf } from '../bytes.js';
import { inflate } from '../inflate.js';
import type { Input } from '../input.js';
import { unpackedLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { addDatasets } from '../tables/datasets.js';
import type { Dataset } from '../tables/series.js';
import { unreadable } from '../tables/table.js';
import { damaged, ndArray, readNumbers, readValues, scalar } from './numbers.js';

const NUMBER_TYPES: Record<number, string> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};
const [MATRIX, COMPRESSED] = [14, 15];
const [CELL, STRUCT, TEXT, FIRST_NUMERIC, LAST_NUMERIC, OPAQUE] = [1, 2, 4, 6, 15, 17];
const COMPLEX_FLAG = 0x800;
const MAX_DEPTH = 8;

interface Element {
  type: number;
  data: Uint8Array;
}

class MatFile {
  readonly datasets: Dataset[] = [];
  /** Whether it holds objects, such as tables, whose layout is not published. */
  hasObjects = false;
  private readonly littleEndian: boolean;
  /** Where the variable in hand begins. */
  private offset = 128;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.littleEndian = latin1(bytes, 126, 128) === 'IM';
    if (bytes.length < 128) throw this.damaged('the header is cut short');
  }

  async read(): Promise<this> {
    const { bytes } = this;
    const limit = unpackedLimit(bytes.length);
    let unpacked = 0;
    for (let element of this.elements(bytes.subarray(128))) {
      const next = element.data.byteOffset - bytes.byteOffset + element.data.length;
      if (element.type === COMPRESSED) {
        const inflated = await this.unpack(element.data, limit - unpacked);
        unpacked += inflated.length;
        [element] = this.elements(inflated);
      }
      if (element?.type !== MATRIX) throw this.damaged('there is no variable here');
      this.addMatrix(element.data, undefined, 0);
      this.offset = next;
    }
    return this;
  }

  private damaged(what: string): InputError {
    return damaged(this.name, this.offset, what);
  }

  private async unpack(data: Uint8Array, room: number): Promise<Uint8Array> {
    const stream = inflate(
      chunksOf(data),
      new DecompressionStream('deflate'),
      `The variable at offset ${this.offset} of ${this.name}`,
      () => room,
    );
    const pieces: Uint8Array[] = [];
    for (;;) {
      const next = await stream.next();
      if (!next.done) pieces.push(next.value);
      else if (next.value) throw this.damaged('the variable is cut short');
      else return joined(pieces);
    }
  }

  /** Up to four bytes of data may share the eight bytes of their tag. Elements are padded to eight, unless compressed. */
  private *elements(bytes: Uint8Array): Generator<Element, void> {
    const view = viewOf(bytes);
    for (let at = 0; at < bytes.length; ) {
      if (at + 8 > bytes.length) throw this.damaged('an element is cut short');
      const tag = view.getUint32(at, this.littleEndian);
      const small = tag >>> 16;
      const [start, size] = small ? [at + 4, small] : [at + 8, view.getUint32(at + 4, this.littleEndian)];
      if (small > 4 || start + size > bytes.length)
        throw this.damaged(`an element claims ${size} bytes, more than there are`);
      yield { type: tag & 0xffff, data: bytes.subarray(start, start + size) };
      at = small ? at + 8 : start + (tag === COMPRESSED ? size : 8 * Math.ceil(size / 8));
    }
  }

  /** `path` names a cell or a field; a variable has a name of its own. */
  private addMatrix(bytes: Uint8Array, path: string | undefined, depth: number): void {
    if (bytes.length === 0 || depth > MAX_DEPTH) return;
    const parts = this.elements(bytes);
    const next = () => {
      const { value } = parts.next();
      if (!value) throw this.damaged('a variable lacks some of its parts');
      return value;
    };
    const integers = ({ data }: Element) => [
      ...readNumbers(data, scalar('u4', this.littleEndian), Math.min(64, data.length >> 2)),
    ];
    const [flags = 0] = integers(next());
    const kind = flags & 0xff;
    this.hasObjects ||= kind === OPAQUE;
    if (kind === OPAQUE) return;
    const shape = integers(next());
    const ownName = latin1(next().data, 0, 256);
    const name = path ?? ownName;
    const count = product(shape);
    const isNumbers = kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC && !(flags & COMPLEX_FLAG);
    if (!isNumbers && kind !== STRUCT && kind !== TEXT && count > 1 && shape.includes(count) && !name.endsWith('}')) {
      this.datasets.push({ name, content: unreadable(shape, kind === CELL ? 'cells' : 'sparse or complex numbers') });
    }
    if (kind === CELL) {
      for (let cell = 1; cell <= count; cell++) this.addMatrix(next().data, `${name}{${cell}}`, depth + 1);
    } else if (kind === STRUCT) {
      const [length] = integers(next());
      const { data } = next();
      const fields = length ? Array.from(readValues(data, scalar(`S${length}`), Math.floor(data.length / length))) : [];
      for (let item = 1; item <= count && fields.length > 0; item++) {
        for (const field of fields)
          this.addMatrix(next().data, `${name}${count > 1 ? `(${item})` : ''}/${field}`, depth + 1);
      }
    } else if (isNumbers && name && count > 0) {
      // Whatever their class, numbers are stored in the smallest type that holds them.
      const { type: code, data } = next();
      const type = scalar(NUMBER_TYPES[code] ?? 'V0', this.littleEndian);
      if (data.length !== count * type.size || !type.size)
        throw this.damaged(`"${name}" does not have the ${count} values that it declares`);
      this.datasets.push({ name, content: ndArray(() => data, type, shape, true) });
    }
  }
}

export async function readMatlab(input: Input, reading: Reading): Promise<void> {
  const { datasets, hasObjects } = await new MatFile(await input.whole(), input.name).read();
  if (hasObjects && datasets.length === 0) {
    throw new InputError(
      `${input.name} holds MATLAB objects, such as a table, which only MATLAB reads. Use writetable, or save table2array(T).`,
    );
  }
  await addDatasets(datasets, reading, true);
}
