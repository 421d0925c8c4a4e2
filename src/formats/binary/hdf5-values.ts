/** The values of an HDF5 dataset, checked against the limits and read once they are wanted. */

import { type Dataset, type Group, type Metadata, Module } from 'h5wasm';
import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import type { Values } from '../../frames/build/add-columns.js';
import { tooLargeUnpacked } from '../limits.js';
import { type NdArray, Unreadable } from '../tables/table.js';
import { fillBytesAt } from './hdf5-headers.js';
import { ndArray, readNumbers, readValues, type Scalar, scalar } from './numbers.js';

const [INTEGER, FLOAT, STRING, BITFIELD, ENUM] = [0, 1, 3, 4, 8];

/** Shuffling, the checksum, deflate and szip; the others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;

/** A file, and how many bytes may still be unpacked from it. */
export interface Budget {
  name: string;
  bytes: Uint8Array;
  /** Hears of the fill value of each dataset that is read. */
  fillValues: Set<number>;
  limit: number;
  used: number;
}

export interface Column {
  name: string;
  values(): Values;
}

/** Numbers arrive little-endian, whatever the file has. */
function scalarOf({ type, size, signed, vlen }: Metadata): Scalar | undefined {
  const whole = signed ? 'i' : 'u';
  const kind = { [INTEGER]: whole, [FLOAT]: 'f', [STRING]: 'S', [BITFIELD]: 'u', [ENUM]: whole }[type];
  return kind && !vlen ? { kind, size, littleEndian: true } : undefined;
}

/** An enumeration stands for its names. */
function named(values: Values, { enum_type: enumeration }: Metadata): Values {
  if (!enumeration) return values;
  const names = new Map(Object.entries(enumeration.members).map(([name, code]) => [code, name]));
  return Array.from(values, (code) => names.get(Number(code)) ?? code);
}

export function attribute(node: Group | Dataset, name: string): string {
  return Object.hasOwn(node.attrs, name) && node.attrs[name].shape ? String(node.attrs[name].value) : '';
}

/** The number with which the writer chose to mark places that it did not use. */
export function fillValueOf(dataset: Dataset, { bytes }: Budget): number | undefined {
  const { metadata } = dataset;
  const type = [INTEGER, FLOAT].includes(metadata.type) ? scalarOf(metadata) : undefined;
  const fill =
    type && fillBytesAt(bytes, readNumbers(Uint8Array.from(dataset.create_reference().ref_data), scalar('u8'), 1)[0]);
  if (!type || fill?.length !== type.size) return undefined;
  return Number(readValues(fill, { ...type, littleEndian: metadata.littleEndian }, 1)[0]);
}

function spend(budget: Budget, bytes: number): void {
  budget.used += bytes;
  if (budget.used > budget.limit) throw tooLargeUnpacked(budget.name, budget.limit);
}

/** The bytes as they are, since the library's own reading of records makes an object of each. */
function lazyBytes(dataset: Dataset, budget: Budget): () => Uint8Array {
  let bytes: Uint8Array | undefined;
  return () => {
    if (bytes) return bytes;
    const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (plugIn) {
      throw new InputError(
        `${budget.name} is compressed with ${plugIn.name}, which is not read. Save it with zlib (complib="zlib"), or uncompressed.`,
      );
    }
    const { type, littleEndian } = dataset.metadata;
    if (type === ENUM && !littleEndian) throw new Unreadable('a big-endian enumeration');
    const size = product(dataset.shape ?? []) * dataset.metadata.size;
    spend(budget, size);
    const fill = type === FLOAT ? fillValueOf(dataset, budget) : undefined;
    if (fill !== undefined) budget.fillValues.add(fill);
    const address = Module._malloc(Math.max(1, size));
    if (!address) throw tooLargeUnpacked(budget.name, budget.limit);
    try {
      // The library may leave chunks that were never written as it finds them, with what it read before.
      Module.HEAPU8.fill(0, address, address + size);
      Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(address));
      bytes = Module.HEAPU8.slice(address, address + size);
      return bytes;
    } finally {
      Module._free(address);
    }
  };
}

/** Undefined unless it holds numbers or text. MATLAB lists the axes of its arrays backwards. */
export function arrayOf(dataset: Dataset, budget: Budget, fromMatlab = false): NdArray | undefined {
  const { shape, metadata } = dataset;
  const type = scalarOf(metadata);
  if (shape?.length === 1 && metadata.type === STRING && metadata.vlen) {
    const along = () => {
      spend(budget, 64 * shape[0]);
      return dataset.value as string[];
    };
    return { shape, along };
  }
  if (!type || !shape) return undefined;
  const array = ndArray(lazyBytes(dataset, budget), type, fromMatlab ? shape.toReversed() : shape, fromMatlab);
  return { shape: array.shape, along: (axis, from) => named(array.along(axis, from), metadata) };
}

/** The columns of a dataset of records. `namesOf` names the values of a field, which may hold several. */
export function columnsOf(dataset: Dataset, budget: Budget, namesOf: (field: string) => string[]): Column[] {
  const bytes = lazyBytes(dataset, budget);
  const { compound_type: record, size } = dataset.metadata;
  const rows = product(dataset.shape ?? []);
  const members = record?.members ?? [];
  // The library turns the bytes of a record round only if none of its fields is little-endian already.
  const turned = members.every(({ littleEndian }) => !littleEndian);
  return members.flatMap((member) => {
    const type = scalarOf(member.array_type ?? member);
    const names = namesOf(member.name);
    return names.map((name, k) => ({
      name,
      values() {
        if (!type || names.length * type.size !== member.size) throw new Unreadable('nested or variable-length values');
        const stored = { ...type, littleEndian: turned || member.littleEndian };
        return named(readValues(bytes(), stored, rows, member.offset + k * type.size, size), member);
      },
    }));
  });
}
