/** Particles that are joined into molecules do not interact by pairs alone. */
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/places.js';
import { dump, readerIn, rowsOf, snapshots } from './samples.js';
import { gro, lammpsData } from './trajectory-samples.js';

const read = readerIn(scratchFolder());
const data = snapshots();

const FORMATS = {
  table: (mol) => `x,y,frame,Molecule ID\n${rowsOf(data, (point, frame, i) => [...point, frame, mol(i + 1)])}`,
  dump: (mol) => dump(data, { columns: 'id mol x y', row: ([x, y], id) => `${id} ${mol(id)} ${x} ${y}` }),
  data: (mol) => lammpsData(data[0], { style: ' # bond', row: (point, id) => `${id} ${mol(id)} 1 ${point.join(' ')}` }),
  gro: (mol) => gro(data).replace(/^ *(\d+)COL/gm, (_, id) => `${String(mol(Number(id))).padStart(5)}COL`),
  xyz: (mol) => `30\nProperties=pos:R:2:mol:I:1\n${rowsOf([data[0]], ([x, y], _, i) => `${x} ${y} ${mol(i + 1)}`)}`,
};

test.each(Object.entries(FORMATS))('%s: only a molecule that some particles share means bonds', async (_, write) => {
  const bonded = async (mol) => (await read(write(mol))).source.bonded;
  expect(await bonded((id) => Math.ceil(id / 3))).toBe(true);
  expect(await bonded((id) => Number(id < 10))).toBe(true);
  for (const mol of [(id) => id, () => 0, () => 1]) expect(await bonded(mol)).toBeUndefined();
});

test('a LAMMPS data file may also count its bonds', async () => {
  expect((await read(lammpsData(data[0], { extra: '29 bonds\n' }))).source.bonded).toBe(true);
  expect((await read(lammpsData(data[0], { extra: '0 bonds\n' }))).source.bonded).toBeUndefined();
});
