/** The formats, each recognised by its content. A reader is loaded when its format is met. */

import { InputError } from '../base/errors.js';
import { noAddressSpace } from '../base/webassembly.js';
import { latin1 } from './bytes.js';
import type { Input } from './input.js';
import { explainProse, refuseDocument } from './not-positions.js';
import { BINARY_NOT_READ, TEXT_NOT_READ } from './not-read.js';
import type { Reading } from './reading.js';
import { readDelimited } from './text/delimited.js';
import { Lines } from './text/lines.js';

interface Format<Source> {
  name: string;
  /** Matches the start of the file. */
  mark: RegExp;
  load(): Promise<(source: Source, reading: Reading) => Promise<void>>;
}

function explainMemory(error: Error): never {
  throw /memory/i.test(error.message) ? noAddressSpace() : error;
}

/** Their marks match bytes as Latin-1, with a dot in place of each control character. */
const BINARY_FORMATS: Format<Input>[] = [
  { name: 'GSD', mark: /^(\xdfe){4}/, load: async () => (await import('./binary/gsd.js')).readGsd },
  {
    name: 'DCD',
    mark: /^(T\.{3}|\.{3}T|T\.{7}|\.{7}T)CORD/,
    load: async () => (await import('./binary/dcd.js')).readDcd,
  },
  { name: 'GDF', mark: /^(\/D\.\.|\.\.D\/)/, load: async () => (await import('./binary/gdf.js')).readGdf },
  { name: 'NumPy .npy', mark: /^\.NUMPY/, load: async () => (await import('./binary/numpy.js')).readNpy },
  { name: 'zip', mark: /^PK\.\./, load: async () => (await import('./binary/zip.js')).readZip },
  {
    name: 'HDF5',
    mark: /^(.{512}|.{1024}|.{2048})?\.HDF\.{4}/,
    load: async () => (await import('./binary/hdf5.js').catch(explainMemory)).readHdf5,
  },
  {
    name: 'MATLAB',
    mark: /^(MATLAB 5\.0 MAT|.{124}\.\.(IM|MI))/,
    load: async () => (await import('./binary/matlab.js')).readMatlab,
  },
  {
    name: 'Parquet',
    mark: /^PAR1/,
    load: async () => (await import('./binary/parquet.js').catch(explainMemory)).readParquet,
  },
];

/** Any other text is a table. */
const TEXT_FORMATS: Format<Lines>[] = [
  {
    name: 'LAMMPS dump',
    mark: /^([ \t]*(#.*)?\n)*[ \t]*ITEM:/i,
    load: async () => (await import('./text/lammps-dump.js')).readLammpsDump,
  },
  {
    name: 'LAMMPS data',
    mark: /^(?=[\s\S]*\n[ \t]*\d+[ \t]+atoms[ \t]*(#|\n))[\s\S]*[ \t](atom types|xlo[ \t]+xhi|avec)/,
    load: async () => (await import('./text/lammps-data.js')).readLammpsData,
  },
  {
    name: 'GROMACS gro',
    mark: /^.*\n *\d+\n[ \d-]{4}\d.{10}[ \d*]{4}[\d*] *-?\d*\.\d+ *-?\d*\./,
    load: async () => (await import('./text/gro.js')).readGro,
  },
  {
    name: 'XYZ',
    mark: /^\s*\d+[ \t]*\n(.*Lattice=|.*\n([ \t]*\S+([ \t]+[-+.\d]\S*){2}|0[ \t]*\n|\d+[ \t]*\n))/i,
    load: async () => (await import('./text/xyz.js')).readXyz,
  },
  { name: 'MTrackJ', mark: /^MTrackJ .*Data File/, load: async () => (await import('./text/mtrackj.js')).readMtrackj },
  { name: 'GDF text', mark: /^GDF v\. 1\.0/, load: async () => (await import('./binary/gdf.js')).readGdfText },
];

function refuse(known: [RegExp, string][], start: string, name: string): void {
  const refusal = known.find(([mark]) => mark.test(start));
  if (refusal) throw new InputError(`${name} ${refusal[1]}`);
}

/** Adds the positions of one file to `reading`. */
export async function readInput(input: Input, reading: Reading): Promise<void> {
  const head = latin1(input.head, 0, 4096).replace(/\p{Cc}/gu, '.');
  refuseDocument(head, input.name);
  const binary = BINARY_FORMATS.find(({ mark }) => mark.test(head));
  if (binary) {
    reading.format = binary.name;
    return (await binary.load())(input, reading);
  }
  refuse(BINARY_NOT_READ, head, input.name);

  const lines = new Lines(input, reading.dialect);
  const start = (await lines.peek(40)).map((line) => line.slice(0, 2000).trimEnd()).join('\n');
  refuse(TEXT_NOT_READ, start, input.name);
  const format = TEXT_FORMATS.find(({ mark }) => mark.test(start));
  reading.format = format?.name ?? '';
  await (format ? await format.load() : readDelimited)(lines, reading).catch((error) => {
    throw format ? error : explainProse(error, input);
  });
}
