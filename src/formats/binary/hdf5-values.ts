/** The values of an HDF5 dataset, checked against the limits and read once they are wanted. */

import { type Dataset, type Metadata, Module } from 'h5wasm';
import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import type { Values } from '../../frames/add-columns.js';
import { tooLargeUnpacked } from '../limits.js';
import type { NdArray } from '../tables/table.js';
import { ndArray, readValues, type Scalar } from './numbers.js';

const [INTEGER, FLOAT, STRING, BITFIELD, ENUM] = [0, 1, 3, 4, 8];

/** Shuffling, the checksum, deflate and szip; the others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;

/** A file's name, and how many bytes may still be unpacked from it. */
export interface Budget {
  name: string;
  limit: number;
  used: number;
}

export interface Column {
  name: string;
  values(): Values;
}

function scalarOf({ type, size, signed, littleEndian, vlen }: Metadata): Scalar | undefined {
  const kind = { [INTEGER]: signed ? 'i' : 'u', [FLOAT]: 'f', [STRING]: 'S', [BITFIELD]: 'u', [ENUM]: 'i' }[type];
  return kind && !vlen ? { kind, size, littleEndian } : undefined;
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
    const size = product(dataset.shape ?? []) * dataset.metadata.size;
    budget.used += size;
    const address = budget.used <= budget.limit && Module._malloc(Math.max(1, size));
    if (!address) throw tooLargeUnpacked(budget.name, budget.limit);
    try {
      Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(address));
      bytes = Module.HEAPU8.slice(address, address + size);
      return bytes;
    } finally {
      Module._free(address);
    }
  };
}

/** Undefined unless it holds numbers or short text. MATLAB lists the axes of its arrays backwards. */
export function arrayOf(dataset: Dataset, budget: Budget, fromMatlab = false): NdArray | undefined {
  const { shape, metadata } = dataset;
  const type = scalarOf(metadata);
  return type && shape
    ? ndArray(lazyBytes(dataset, budget), type, fromMatlab ? shape.toReversed() : shape, fromMatlab)
    : undefined;
}

/** The columns of a dataset of records. `namesOf` names the values of a field, which may hold several. */
export function columnsOf(dataset: Dataset, budget: Budget, namesOf: (field: string) => string[]): Column[] {
  const bytes = lazyBytes(dataset, budget);
  const { compound_type: record, size } = dataset.metadata;
  const rows = product(dataset.shape ?? []);
  return (record?.members ?? []).flatMap((member) => {
    const type = scalarOf(member.array_type ?? member);
    const names = namesOf(member.name);
    if (!type || names.length * type.size !== member.size) return [];
    return names.map((name, k) => ({
      name,
      values: () => readValues(bytes(), type, rows, member.offset + k * type.size, size),
    }));
  });
}
