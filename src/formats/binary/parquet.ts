import { parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError } from '../../base/errors.js';
import { latin1 } from '../bytes.js';
import type { Input } from '../input.js';
import { tooLargeUnpacked, unpackedLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { addTable } from '../tables/table.js';
import { damaged } from './numbers.js';
import { unzstd } from './zstd.js';

/** The library's own dates stop at whole milliseconds, which would merge the frames of a fast camera. */
const MILLISECONDS = {
  timestampFromMicroseconds: (time: bigint) => Number(time) / 1e3,
  timestampFromNanoseconds: (time: bigint) => Number(time) / 1e6,
};

async function addRows(bytes: Uint8Array, reading: Reading): Promise<void> {
  const file = bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length) as ArrayBuffer;
  const metadata = parquetMetadata(file);
  const rows = Number(metadata.num_rows);
  const limit = unpackedLimit(bytes.length);
  if (8 * rows > limit) throw tooLargeUnpacked(reading.name, limit);
  if (rows !== metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0)) {
    throw new Error('its groups of rows do not add up');
  }
  const checked = Object.entries({ ...compressors, ZSTD: unzstd }).map(([codec, unpack]) => [
    codec,
    (page: Uint8Array, size: number) => {
      if (size > limit) throw tooLargeUnpacked(reading.name, limit);
      return unpack(page, size);
    },
  ]);

  const columns = parquetSchema(metadata).children.map(({ element }) => element);
  const names = columns.map(({ name }) => name);
  const column = async (index: number) => {
    const numeric = /^(INT|FLOAT|DOUBLE)/.test(columns[index].type ?? '');
    const values: Float64Array | unknown[] = numeric ? new Float64Array(rows).fill(Number.NaN) : new Array(rows);
    await parquetRead({
      file,
      metadata,
      columns: [names[index]],
      compressors: Object.fromEntries(checked),
      parsers: MILLISECONDS,
      onChunk({ columnData, rowStart }) {
        for (let row = 0; row < columnData.length; row++) {
          const cell = columnData[row];
          values[rowStart + row] = numeric ? Number(cell ?? Number.NaN) : cell;
        }
      },
    });
    return values;
  };
  // pandas names the columns of a plain array by their numbers.
  const numbered = names.every((name, index) => name === String(index));
  await addTable({ rows, width: names.length, names: numbered ? undefined : names, column }, reading);
}

export async function readParquet(input: Input, reading: Reading): Promise<void> {
  const bytes = await input.whole();
  if (latin1(bytes, bytes.length - 4) !== 'PAR1') throw damaged(input.name, bytes.length, 'the footer is missing');
  await addRows(bytes, reading).catch((error: Error) => {
    if (error instanceof InputError) throw error;
    throw new InputError(`${input.name} cannot be read as Parquet (${error.message}). Save it again, or as CSV.`);
  });
}
