import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPotentialTable } from '../../src/formats/potential-table.js';
import { fileSource } from '../../src/node/file-source.js';
import { exportPotential } from '../../src/present/export.js';
import { madeUpResult } from '../support/made-up-result.js';
import { scratchFolder } from '../support/places.js';

const path = join(scratchFolder(), 'potential');
const read = (text) => {
  writeFileSync(path, text);
  return readPotentialTable(fileSource(path));
};
const table = { r: [1, 2, 3], u: [4.5, 0.5, -0.25] };

test.each([
  '1 4.5\n2 0.5\n3 -0.25',
  '1 4.5 0.1\n2 0.5 0.1\n3 -0.25 0.1\n',
  '# r u\n3 -0.25\n2 0.5\n1 4.5\n0.5 inf\n',
  'u(r)/kT;r\n4,5;1\n0,5;2\n-0,25;3\n',
  'Abstand,Energie\n1,4.5\n2,0.5\n3,-0.25\n',
  '# for LAMMPS\n\nPAIRFIT\nN 3 R 1 3\n\n1 1.0 4.5 9\n2 2.0 0.5 2\n3 3.0 -0.25 0\n',
])('reads r and u from %j', async (text) => {
  expect(await read(text)).toEqual(table);
});

test('reads the error and the force where they are named, and converts the unit', async () => {
  const rows = '1000,4.5,0.3,0.008\n2000,0.5,0.2,0.002\n3000,-0.25,0.1,0\n';
  expect(await read(`r [nm],u [kT],error [kT],force [kT/nm]\n${rows}`)).toEqual({
    ...table,
    error: [0.3, 0.2, 0.1],
    force: [8, 2, 0],
    lengthUnit: 'um',
  });
});

test.each([
  ['r,u\n1,2\n', /fewer than two rows/],
  ['r,u\n1,2\n1,3\n', /two rows for r = 1/],
  ['r,u\n1,2\n2,3\n3,x\n', /line 4/],
  ['frame,x,y\n0,1,2\n0,3,4\n', /no columns named r and u/],
  ['<!doctype html>\n<html>', /result\.json/],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each(['csv', 'lammps'])('a table exported as %s is read back in its own units', async (to) => {
  const exported = (options) => read(exportPotential(madeUpResult(), { to, ...options }));
  for (const lengthUnit of [undefined, 'nm', '1.6um']) {
    const { r, lengthUnit: unit } = await exported({ lengthUnit });
    expect(r.at(-1)).toBeCloseTo(4, 9);
    if (lengthUnit) expect(unit).toBe('um');
  }
  expect((await exported({ energyUnit: 'eV' })).energyUnit).toBe('eV');
  expect((await exported({ thermalEnergy: 2.5 })).thermalEnergy).toBe(to === 'lammps' ? 2.5 : undefined);
});
