/** Files that earlier versions misread or refused. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { summarise } from '../../src/analyses/result.js';
import { exportPotential, fit, readFrames, readResult, tablePotential } from '../../src/index.js';
import { energiesInLammps } from '../support/lammps-table.js';
import { hasProgram, SHARED_DATA, scratchFolder } from '../support/places.js';

const FAULTS = join(SHARED_DATA, '../faults');
const folder = scratchFolder();
const read = (name, options = {}) => readFrames(join(FAULTS, name), options);

const sides = (...size) => ({ size: size.map((side) => expect.closeTo(side, 1)) });
const BOX = { window: { ...sides(30, 20, 10), periodic: [true, true, true] } };
const SQUARE = { window: { ...sides(30, 30), periodic: [true, true] } };
const warns = (code) => ({ warnings: [{ code }] });
const EXTENT = { window: sides(29.4, 19.9, 9.9) };

describe.skipIf(!existsSync(FAULTS))('the faults', () => {
  test.each([
    ['per-processor', 100, 48_000],
    ['matlab-regionprops3-z-dropped.csv', 4, 320, EXTENT],
    ['matlab-cell-per-track.mat', 12, 360],
    ['unwrapped.npy', 201, 24_120],
    ['h5md-box-ignored.h5md', 4, 320, BOX],
    ['imaris-unit-column.csv', 4, 320, { ...EXTENT, warnings: [{ code: 'already-calibrated' }] }, { pixelSize: 0.1 }],
    ['unit-on-z-only.csv', 4, 320, { ...EXTENT, lengthUnit: 'um' }, { pixelSize: 0.1 }],
    ['headerless-id-taken-as-frame.txt', 12, 720, {}, { columns: 'track,_,x,y' }],
    ['zero-rows.csv', 12, 708, { warnings: [{ code: 'rows-skipped' }] }],
    ['big-endian.h5', 5, 300],
    ['microsecond-times.parquet', 6, 2651],
    ['utf8-types.gsd', 3, 180, { typeNames: ['α', 'β'] }],
    ['categorical-type.h5', 5, 300, { typeNames: ['big', 'small'] }],
    ['trajectory.dcd', 4, 320, BOX],
    ['lammps-data.data', 1, 80, BOX],
    ['gromacs.gro', 1, 80, BOX],
    ['matlab-x-y-matrices.mat', 4, 240],
    ['matlab-struct-xnm-ynm.mat', 4, 240, { lengthUnit: 'um', window: sides(39.6, 29.9) }],
    ['sheet-per-frame.xlsx', 4, 240],
    ['merged-cells.xlsx', 5, 300],
    ['imagej-slice-varies-frame-constant.csv', 4, 240],
    ['count-and-box-line.dat', 1, 80],
    ['header-quoted-whole.csv', 4, 240],
    ['ase-outside-cell.xyz', 3, 180],
    ['appended.npy', 5, 300],
    ['long-preamble.csv', 1, 50],
    ['stray-cell.xlsx', 1, 50],
    ['open/written-chunks.h5', 20, 4000],
    ['open/unwritten-chunks.h5', 10, 2000],
    ['open/piled-two-movies-sorted.csv.gz', 80, 7996],
    ['open/time-as-z-trackmate.csv.gz', 30, 3013, { dimension: 2 }],
    ['open/repeated-run-twice.dump.gz', 14, 5600, warns('repeated-frames')],
    ['open/inch-trackmate.csv', 4, 100, warns('doubtful-unit')],
    ['open/wide-x1-y1.txt', 30, 750],
    ['open/hash-type.csv', 3, 1050],
    ['open/h5md-two-groups-alike.h5', 130, 26_000, { typeNames: ['A', 'B'] }],
    ['open/h5md-fill-10.h5', 20, 7000],
    ['open/dielectric.data', 1, 350, { coordinates: expect.objectContaining({ 0: 1.2303, 1: 11.6892, 2: 15.3546 }) }],
    ['open/1200-types.gro', 1, 1200, warns('column-skipped')],
    ['open/comment-names-more-blocks.csv', 12, 240],
    ['open/mtrackj-minimal.mdf', 12, 240],
    ['open/zipped-on-a-mac.npz', 20, 4000],
    ['open/espresso.h5', 20, 7000, SQUARE],
    ['open/hoomd-2d.dcd', 20, 7000, SQUARE],
    ['open/openmm-killed.dcd', 19, 6650, warns('truncated-frame')],
    ['open/still-writing.gro', 2, 700, warns('truncated-frame')],
    ['open/no-leading-zero.gro', 1, 350],
    ['open/noid.*.dump', 40, 14_000],
    ['open/bonded-chains.lammpstrj', 80, 12_800, { source: { bonded: true } }],
  ])('%s has %i frames and %i positions', async (name, frames, positions, more = {}, options = {}) => {
    const found = await read(name, options);
    expect({ ...found, ...summarise(found) }).toMatchObject({ frames, positions, ...more });
  });

  test.each([
    ['headerless-id-taken-as-frame.txt', /--columns track,_,x,y/],
    ['open/grouped-digits-trackmate.csv', /thousands separators/],
    ['open/zstd-past-its-size.parquet', /24 bytes that its header states/],
    ['object-z.h5', /column "z"/],
    ['trackmate-edges-table.csv', /"EDGE_X_LOCATION".*spots/],
  ])('%s is refused', async (name, message) => {
    await expect(read(name)).rejects.toThrow(message);
  });

  test('the pieces hold the positions of the whole', async () => {
    const [pieces, whole] = await Promise.all([read('per-processor'), read('per-processor-whole.lammpstrj.gz')]);
    expect(pieces.coordinates.toSorted()).toEqual(whole.coordinates.toSorted());
  });

  test('a dump in nanometres gives the charge', async () => {
    const { parameters } = await fit(await read('units-nano.lammpstrj.gz'), {
      model: 'screened-coulomb',
      diameter: '158nm',
    });
    console.log(parameters.charge);
    expect(Math.abs(parameters.charge.value - 1300)).toBeLessThan(3 * parameters.charge.error);
  });

  test.skipIf(!hasProgram('lmp'))('a long range leaves no well in the core, and the measured u in LAMMPS', async () => {
    const result = await readResult(join(FAULTS, 'long-range-result.json'));
    writeFileSync(join(folder, 'pair.table'), exportPotential(result));
    const { r } = result.potential;
    const { energy } = tablePotential(result.potential);
    const rows = energiesInLammps(folder, [0.001, r[0], r.at(-2)], 5000);
    const worst = Math.max(...rows.slice(5000).map(([distance, u]) => Math.abs(u - energy(distance))));
    console.log(`The energies differ by at most ${worst.toPrecision(2)} kT.`);
    expect(worst).toBeLessThan(0.01);
    expect(rows.slice(1, 5000).filter(([, u], i) => u >= rows[i][1])).toEqual([]);
  });
});
