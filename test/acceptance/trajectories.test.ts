/** Trajectories that MDAnalysis and LAMMPS wrote, and the conversions that pairfit advises for those it does not read. */
import { execFileSync, execSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { edgeVectors } from '../../src/frames/window/window.js';
import { readFrames } from '../../src/index.js';
import { nested, npy, rowsOf, snapshots } from '../formats/samples.js';
import { hasProgram, hasPython, PYTHON, ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const read = (name, options = {}) => readFrames(join(folder, name), options);

/** Well inside each box, so that nothing is wrapped. */
const data = snapshots(3, 20, 3).map((points) => points.map((point) => point.map((value) => 22 + value / 2)));

function expectClose(actual, expected, tolerance) {
  const [a, b] = [actual, expected].map((values) => [...values].flat(2));
  expect(a).toHaveLength(b.length);
  expect(Math.max(...a.map((value, at) => Math.abs(value - b[at])))).toBeLessThan(tolerance);
}

/** Runs the command in the refusal of a file, and reads what it wrote. */
async function converted(name, kind) {
  const { message } = await read(name).then(
    () => ({ message: '' }),
    (error) => error,
  );
  expect(message).toMatch(kind);
  const [command, output] = [/python3 .*/, /out\.\w+/].map((part) => part.exec(message)[0]);
  rmSync(join(folder, output), { force: true });
  execSync(command.replace('python3', `${PYTHON} -W ignore`).replace('FILE', name), { cwd: folder, stdio: 'pipe' });
  return read(output);
}

describe.skipIf(!hasPython('MDAnalysis', 'h5py'))('MDAnalysis', () => {
  beforeAll(() => {
    writeFileSync(join(folder, 'source.npy'), npy(data));
    execFileSync(PYTHON, ['-W', 'ignore', join(ROOT, 'test/formats/write-trajectories.py'), 'source.npy'], {
      cwd: folder,
    });
  });

  test.each([
    ['dcd', 3, 1],
    ['h5md', 3, 1e4],
    ['gro', 1, 10],
    ['data', 1, 1],
  ])('writes a %s file, whose positions and tilted box are read', async (extension, count, scale) => {
    const frames = await read(`mda.${extension}`);
    const inAngstroms = (values) => values.flat(2).map((value) => scale * value);
    expectClose(inAngstroms(nested(frames)), data.slice(0, count), 0.006);
    const edges = readFileSync(join(folder, 'edges.txt'), 'utf8').trim().split(/\s+/).map(Number);
    expectClose(inAngstroms(edgeVectors(frames.window)), edges, 1e-3);
    expect(frames.window.periodic).toEqual([true, true, true]);
  });

  test.each([
    ['xtc', /XTC/],
    ['trr', /TRR/],
    ['ncdf', /NetCDF/],
  ])('converts a %s file as advised', async (extension, kind) => {
    const frames = await converted(`mda.${extension}`, kind);
    expectClose(nested(frames), data, 0.006);
    expect(frames.window.size[0]).toBeCloseTo(64, 3);
  });

  test("converts DL_POLY's files as advised", async () => {
    const cell = '  80.0  0.0  0.0\n  0.0  80.0  0.0\n  0.0  0.0  80.0\n';
    const atoms = (points, more) => rowsOf([points], (point, _, i) => `Ar  ${i + 1}${more}\n  ${point.join('  ')}`);
    writeFileSync(join(folder, 'CONFIG'), `Beads\n  0  3  20\n${cell}${atoms(data[0], '')}`);
    const steps = data.map(
      (points, f) => `timestep  ${f}  20 0 3  0.001  0.0\n${cell}${atoms(points, '  39.9  0.0  0.0')}`,
    );
    writeFileSync(join(folder, 'HISTORY'), `Beads\n  0  3  20  3  134\n${steps.join('')}`);
    expectClose(nested(await converted('CONFIG', /DL_POLY/)), [data[0]], 1e-4);
    expectClose(nested(await converted('HISTORY', /DL_POLY/)), data, 1e-4);
  });
});

test.skipIf(!hasPython('xml')).each([
  ['TrackMate', ([x, y, z], f) => `<Spot ID="1" FRAME="${f}" POSITION_X="${x}" POSITION_Y="${y}" POSITION_Z="${z}"/>`],
  ['Tracks', ([x, y, z], f) => `<detection t="${f}" x="${x}" y="${y}" z="${z}"/>`],
])("TrackMate's XML with the root %s is converted as advised", async (root, row) => {
  writeFileSync(
    join(folder, 'spots.xml'),
    `<?xml version="1.0" encoding="UTF-8"?>\n<${root} version="7">\n${rowsOf(data, row)}</${root}>\n`,
  );
  expect(nested(await converted('spots.xml', /TrackMate/))).toEqual(data);
});

describe.skipIf(!hasProgram('lmp'))('LAMMPS', () => {
  const run = (style, region, commands) => {
    const input = `units nano\natom_style ${style}\nregion box ${region}\ncreate_box 2 box
      create_atoms 1 random 20 7 NULL\ncreate_atoms 2 random 20 8 NULL\n${/sphere$|ellipsoid/.test(style) ? '' : 'mass * 1'}
      dump plain all custom 10 plain.dump id type x y z\ndump_modify plain sort id format float %.17g units yes\n${commands}\n`;
    execFileSync('lmp', ['-log', 'none', '-screen', 'none'], { cwd: folder, input });
  };
  const byTrack = (frames) =>
    nested(frames)[0]
      .map((point, i) => [frames.tracks[i], ...point])
      .sort(([a], [b]) => a - b);

  test.each(['atomic', 'charge', 'molecular', 'full', 'sphere', 'ellipsoid', 'dipole', 'hybrid sphere dipole'])(
    'writes a data file of the style %s, which agrees with its dump',
    async (style) => {
      run(style, 'prism -2 8 1 10 3 11 -2.5 1.5 -1', 'run 0\nwrite_data written.data');
      const [plain, written] = await Promise.all(
        ['plain.dump', 'written.data'].map((name) => read(name, { fileUnit: 'none' })),
      );
      expect([written.window, written.typeNames, written.warnings]).toEqual([plain.window, ['1', '2'], []]);
      expectClose(byTrack(written), byTrack(plain), 1e-12);
    },
  );

  test.skipIf(!hasPython('ase'))('writes a cfg file, which is converted as advised', async () => {
    run('atomic', 'block 0 10 0 9 0 8', 'dump c all cfg 10 step*.cfg mass type xs ys zs\ndump_modify c sort id\nrun 0');
    const frames = await converted('step0.cfg', /cfg/);
    expect(frames.offsets[1]).toBe(40);
    expect(frames.window.size[0] / frames.window.size[2]).toBeCloseTo(10 / 8, 6);
  });
});
