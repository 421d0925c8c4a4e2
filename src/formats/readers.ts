/** The formats, each recognised by its content. A reader is loaded when its format is met. */

import { InputError } from '../base/errors.js';
import { latin1 } from './bytes.js';
import type { Input } from './input.js';
import type { Reading } from './reading.js';
import { readDelimited } from './text/delimited.js';
import { Lines } from './text/lines.js';

interface Format<Source> {
  name: string;
  /** Matches the start of the file. */
  mark: RegExp;
  load(): Promise<(source: Source, reading: Reading) => Promise<void>>;
}

/** Their marks match bytes as Latin-1, with a dot in place of each control character. */
const BINARY_FORMATS: Format<Input>[] = [
  { name: 'GSD', mark: /^(\xdfe){4}/, load: async () => (await import('./binary/gsd.js')).readGsd },
  { name: 'GDF', mark: /^(\/D\.\.|\.\.D\/)/, load: async () => (await import('./binary/gdf.js')).readGdf },
  { name: 'NumPy .npy', mark: /^\.NUMPY/, load: async () => (await import('./binary/numpy.js')).readNpy },
  { name: 'zip', mark: /^PK\.\./, load: async () => (await import('./binary/zip.js')).readZip },
  {
    name: 'HDF5',
    mark: /^(.{512}|.{1024}|.{2048})?\.HDF\.{4}/,
    load: async () => (await import('./binary/hdf5.js')).readHdf5,
  },
  {
    name: 'MATLAB',
    mark: /^(MATLAB 5\.0 MAT|.{124}\.\.(IM|MI))/,
    load: async () => (await import('./binary/matlab.js')).readMatlab,
  },
  { name: 'Parquet', mark: /^PAR1/, load: async () => (await import('./binary/parquet.js')).readParquet },
];

/** Any other text is a table. */
const TEXT_FORMATS: Format<Lines>[] = [
  {
    name: 'LAMMPS dump',
    mark: /^([ \t]*(#.*)?\n)*[ \t]*ITEM:/i,
    load: async () => (await import('./text/lammps-dump.js')).readLammpsDump,
  },
  {
    name: 'XYZ',
    mark: /^\s*\d+[ \t]*\n(.*Lattice=|.*\n([ \t]*\S+([ \t]+[-+.\d]\S*){2}|0[ \t]*\n|\d+[ \t]*\n))/i,
    load: async () => (await import('./text/xyz.js')).readXyz,
  },
  { name: 'GDF text', mark: /^GDF v\. 1\.0/, load: async () => (await import('./binary/gdf.js')).readGdfText },
];

/** Files that users may bring by mistake, and what to do instead. */
const NOT_READ: [RegExp, string][] = [
  [/^\xd0\xcf\.\xe0/, 'is an old or encrypted Excel workbook. Save it as .xlsx or CSV'],
  [
    /^(II\*\.|MM\.\*|\.PNG|\xff\xd8\xff|RIFF)/,
    'is an image or a video. Locate the particles first, as with trackpy or TrackMate',
  ],
  [
    /^(BZh\d|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/,
    'is compressed in a way that is not read. Unpack it, or pipe it in as -',
  ],
  [/^<\?xml/, 'is XML. Export the spots as CSV'],
  [/^(\{[.\s]*"|\[[.\s]*[[{])/, 'is JSON. Save the positions as CSV'],
];

/** Adds the positions of one file to `reading`. */
export async function readInput(input: Input, reading: Reading): Promise<void> {
  const head = latin1(input.head, 0, 4096).replace(/\p{Cc}/gu, '.');
  const binary = BINARY_FORMATS.find(({ mark }) => mark.test(head));
  if (binary) {
    reading.format = binary.name;
    return (await binary.load())(input, reading);
  }
  const refusal = NOT_READ.find(([mark]) => mark.test(head));
  if (refusal) throw new InputError(`${input.name} ${refusal[1]}.`);

  const lines = new Lines(input, reading.notes);
  const start = (await lines.peek(20)).map((line) => line.slice(0, 2000).trimEnd()).join('\n');
  const format = TEXT_FORMATS.find(({ mark }) => mark.test(start));
  if (!format) return readDelimited(lines, reading);
  reading.format = format.name;
  return (await format.load())(lines, reading);
}
