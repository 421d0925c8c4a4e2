/** DCD, as CHARMM, NAMD, LAMMPS, HOOMD and MDAnalysis write it: Fortran records, each between two copies of its length. */
import type { InputError } from '../../base/errors.js';
import { MAX_POSITIONS, SLOT } from '../../frames/build/collector.js';
import { latin1 } from '../bytes.js';
import { beginFrame, type Cell } from '../cell.js';
import type { Input, RandomAccess } from '../input.js';
import { checkCounts, MAX_BINARY_BYTES, tooLargeUnpacked, unpackedLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { addAssigned } from '../tables/table.js';
import { damaged, readNumbers, type Scalar, scalar } from './numbers.js';

/** Small frames are read many at a time. */
const BUFFER_BYTES = 2 ** 20;

const TITLE_LINE_BYTES = 80;

class Records {
  at = 0;
  private readonly marker: Scalar;
  private buffer: Uint8Array = new Uint8Array(0);
  private bufferAt = 0;

  /** The first record has 84 bytes and begins with CORD, which shows the byte order and the size of a marker. */
  constructor(
    private readonly file: RandomAccess,
    private readonly input: Input,
  ) {
    this.marker = scalar(latin1(input.head, 4, 8) === 'CORD' ? 'u4' : 'u8', input.head[0] !== 0);
  }

  /** The bytes that a record of this length takes. */
  span(length: number): number {
    return length + 2 * this.marker.size;
  }

  damaged(what: string): InputError {
    return damaged(this.input.name, this.at, what);
  }

  /** The next record, as `count` numbers of a type. */
  async next(what: string, code: string, count: number): Promise<Float64Array> {
    const { marker } = this;
    const type = scalar(code, marker.littleEndian);
    const [length] = readNumbers(await this.bytes(marker.size, what), marker, 1);
    if (length !== count * type.size) throw this.damaged(`${what} has the wrong length`);
    const record = await this.bytes(this.span(length), what);
    if (readNumbers(record, marker, 1, marker.size + length)[0] !== length)
      throw this.damaged(`${what} does not end where it should`);
    this.at += this.span(length);
    return readNumbers(record, type, count, marker.size);
  }

  /**
   * Passes the title, which counts its lines. Writers get that count or the record's length wrong, so the one is taken
   * that leads to the next record, of four bytes.
   */
  async skipTitle(): Promise<void> {
    const { marker } = this;
    const bytes = await this.bytes(Math.min(BUFFER_BYTES, this.file.size - this.at), 'the title');
    const numberAt = (at: number, type = marker) =>
      at + type.size <= bytes.length ? readNumbers(bytes, type, 1, at)[0] : Number.NaN;
    const lines = numberAt(marker.size, scalar('u4', marker.littleEndian));
    const length = [numberAt(0), 4 + TITLE_LINE_BYTES * lines].find(
      (each) => numberAt(this.span(each)) === 4 && numberAt(this.span(each) + marker.size + 4) === 4,
    );
    if (length === undefined) throw this.damaged('the title does not end where it should');
    this.at += this.span(length);
  }

  private async bytes(length: number, what: string): Promise<Uint8Array> {
    const { at, file } = this;
    if (at + length > file.size || length > MAX_BINARY_BYTES)
      throw this.damaged(`${what} runs past the end of the file`);
    if (at + length > this.bufferAt + this.buffer.length) {
      [this.buffer, this.bufferAt] = [
        await file.read(at, Math.min(Math.max(length, BUFFER_BYTES), file.size - at)),
        at,
      ];
    }
    return this.buffer.subarray(at - this.bufferAt, at - this.bufferAt + length);
  }
}

async function readHeader(records: Records) {
  const [, ...control] = await records.next('the header', 'i4', 21);
  const [frames, firstStep, interval] = control;
  // X-PLOR, whose version is 0, keeps half of its time step where CHARMM has these flags.
  const version = control[19];
  const [fixed, hasCell, hasFourthAxis] = [
    control[8],
    version !== 0 && control[10] !== 0,
    version !== 0 && control[11] === 1,
  ];
  await records.skipTitle();
  const [count] = await records.next('the number of particles', 'i4', 1);
  if (count < 1 || count > MAX_POSITIONS / 10 || fixed < 0 || fixed >= count || frames < 0) {
    throw records.damaged(`the header claims ${frames} frames of ${count} particles, ${fixed} of them fixed`);
  }
  const free = fixed > 0 ? await records.next('the list of free particles', 'i4', count - fixed) : undefined;
  if (free?.some((index) => index < 1 || index > count)) throw records.damaged('a free particle does not exist');
  return { frames, firstStep, interval: Math.max(interval, 1), version, hasCell, hasFourthAxis, count, free };
}

/**
 * The six numbers are a, γ, b, β, α, c, with the angles in degrees or as their cosines. CHARMM from version 26 writes
 * the lower triangle of a symmetric matrix of edges instead.
 */
function edgesOf([a, gamma, b, beta, alpha, c]: Float64Array, version: number): number[][] {
  if (
    version > 25 &&
    [alpha, beta, gamma].every(Number.isFinite) &&
    ![alpha, beta, gamma].every((angle) => angle === 90)
  ) {
    return [
      [a, gamma, beta],
      [gamma, b, alpha],
      [beta, alpha, c],
    ];
  }
  // An edge of no length, as in 2D, has no direction. Its angles may be anything, and 0 / 0 in HOOMD.
  const angles = [b && c ? alpha : 0, a && c ? beta : 0, a && b ? gamma : 0];
  const cosines = angles.every((angle) => Math.abs(angle) <= 1)
    ? angles
    : angles.map((angle, k) => (k < 2 && !c ? 0 : Math.sin(((90 - angle) * Math.PI) / 180)));
  // A right angle that has been through single precision has a cosine of 4e-8.
  const [cosA, cosB, cosC] = cosines.map((cosine) => (Math.abs(cosine) < 1e-7 ? 0 : cosine));
  const sinC = Math.sqrt(1 - cosC ** 2);
  const cy = (cosA - cosB * cosC) / sinC;
  return [
    [a, 0, 0],
    [b * cosC, b * sinC, 0],
    [c * cosB, c * cy, c * Math.sqrt(1 - cosB ** 2 - cy ** 2)],
  ];
}

async function readCell(records: Records, version: number): Promise<Cell | undefined> {
  const values = await records.next('the cell', 'f8', 6);
  const edges = edgesOf(values, version);
  if (!edges.flat().every(Number.isFinite) || [0, 2, 5].some((side) => values[side] < 0))
    throw records.damaged('the cell before this is no box');
  // Writers that have no cell give zeros, or the unit cube.
  return [0, 2, 5].every((side) => values[side] === 0 || values[side] === 1)
    ? undefined
    : { edges, periodic: [true, true, true], cell: 'floating' };
}

export async function readDcd(input: Input, reading: Reading): Promise<void> {
  const file = await input.randomAccess();
  const records = new Records(file, input);
  const { frames, firstStep, interval, version, hasCell, hasFourthAxis, count, free } = await readHeader(records);
  const moving = (frame: number) => (frame > 0 && free ? free.length : count);
  const bytesOf = (frame: number) =>
    (hasCell ? records.span(48) : 0) + (hasFourthAxis ? 4 : 3) * records.span(4 * moving(frame));
  const whole = Math.max(0, 1 + Math.floor((file.size - records.at - bytesOf(0)) / bytesOf(1)));
  if (whole === 0) throw damaged(input.name, file.size, 'it ends before its first frame does');
  checkCounts(whole, whole * count, input.name);
  const limit = unpackedLimit(file.size, Infinity);
  if (24 * whole * count > limit) throw tooLargeUnpacked(input.name, limit);

  const names = ['x', 'y', 'z', 'particle'];
  const assignment = await assignColumns({ width: 4, names }, reading);
  reading.framed = true;
  reading.leaveUnit('angstrom');
  const columns: Float64Array[] = [];
  for (let frame = 0; frame < whole; frame++) {
    const cell = hasCell ? await readCell(records, version) : undefined;
    for (let axis = 0; axis < (hasFourthAxis ? 4 : 3); axis++) {
      const values = await records.next(`frame ${frame}`, 'f4', moving(frame));
      if (axis === 3) continue;
      if (frame === 0 || !free) columns[axis] = values;
      else for (const [k, index] of free.entries()) columns[axis][index - 1] = values[k];
    }
    columns[3] ??= Float64Array.from({ length: count }, (_, index) => index);
    if (cell) reading.assumePeriodic();
    beginFrame(reading, cell);
    reading.collector.row[SLOT.frame] = firstStep + frame * interval;
    await addAssigned(
      { rows: count, width: 4, column: (index) => columns[index] },
      assignment,
      reading,
      `frame ${frame} of ${input.name}`,
    );
  }
  reading.collector.beginPart();
  if (records.at < file.size || input.cutShort) reading.dropTruncated(`offset ${file.size}`);
  else if (whole < frames) {
    // Some writers count a frame before they write it, and some count all that are planned.
    const message = `${input.name} has ${whole} of the ${frames} frames that its header counts, as if the run was stopped or the copy is incomplete.`;
    reading.warn({ code: 'truncated-frame', message });
  }
}
