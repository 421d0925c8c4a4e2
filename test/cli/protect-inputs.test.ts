import { linkSync, mkdirSync, openSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { protectFromFile, protectFromFolder, refuseReplacing } from '../../src/cli/protect-inputs.js';
import { pairfit, scratchFolder } from '../support/places.js';

const root = scratchFolder();
let count = 0;

/** A new folder `w` that holds one input. The input is no table, so a command that starts its work fails otherwise. */
function folderWith(name) {
  const cwd = join(root, String(count++));
  mkdirSync(join(cwd, 'w'), { recursive: true });
  writeFileSync(join(cwd, 'w', name), 'mine');
  return { cwd, out: join(cwd, 'w'), input: join(cwd, 'w', name) };
}

test.each([
  ['structure.csv', 'structure w/structure.csv --out w'],
  ['partials.csv', 'structure w/partials.csv --by-type --out w/../w/'],
  ['spline.csv', 'fit w/spline.csv --compare spline,dipolar --out w'],
  ['dipolar+power-law.csv', 'fit w/dipolar+power-law.csv --compare spline,dipolar+power-law --out w'],
  ['a.csv', 'fit w --out w'],
  ['structure.csv', 'validate w/structure.csv --screening-length 1 --out w'],
  ['accuracy.csv', 'validate --potential w/accuracy.csv --out w'],
  ['result.json', 'export w --output w/result.json'],
  ['result.json', 'export w --output new/../w/result.json'],
  ['structure.csv', 'structure w/structure.csv --out w/new/..'],
])('%s survives "%s"', (name, line) => {
  const { cwd, out, input } = folderWith(name);
  const { status, stderr } = pairfit(line.split(' '), { cwd });
  expect(stderr).toMatch(/would (replace|put results among) the input/);
  expect([status, readFileSync(input, 'utf8'), readdirSync(out)]).toEqual([2, 'mine', [name]]);
});

test('a file that is given as standard input survives', () => {
  const { cwd, input } = folderWith('potential.csv');
  const { stderr } = pairfit(['fit', '-', '--out', 'w'], { cwd, stdio: [openSync(input), 'pipe', 'pipe'] });
  expect(stderr).toMatch(/would replace the input that is given as standard input/);
});

test.each([symlinkSync, linkSync])('links hide nothing, in either direction (%#)', async (link) => {
  const { cwd, out, input } = folderWith('potential.csv');
  const other = join(cwd, 'other.csv');
  link(input, other);
  await expect(protectFromFolder(out, ['potential.csv'], { data: [other] })).rejects.toThrow(/would replace/);
  await expect(protectFromFolder(cwd, ['other.csv'], { data: [out] })).rejects.toThrow(/would replace/);
  await expect(protectFromFile(other, { others: [input] })).rejects.toThrow(/would replace/);
});

test('a pattern is refused only if it would match a result', async () => {
  const { out } = folderWith('a1.csv');
  const outputs = ['potential.csv'];
  await expect(protectFromFolder(out, outputs, { data: [join(out, '*.csv')] })).rejects.toThrow(/read as data/);
  await expect(protectFromFolder(out, outputs, { data: [join(out, 'a*.csv')] })).resolves.toBeUndefined();
});

test('results may go beside an input of another name, or into a folder inside a folder of inputs', async () => {
  const { out, input } = folderWith('positions.csv');
  mkdirSync(join(out, 'fitted'));
  await expect(protectFromFolder(out, ['potential.csv'], { data: [input] })).resolves.toBeUndefined();
  await expect(protectFromFolder(join(out, 'fitted'), ['potential.csv'], { data: [out] })).resolves.toBeUndefined();
});

test('a .. after a link leads where the system says', async () => {
  const { cwd, out, input } = folderWith('potential.csv');
  mkdirSync(join(out, 'inner'));
  symlinkSync(join(out, 'inner'), join(cwd, 'link'));
  await expect(protectFromFolder(`${cwd}/link/..`, ['potential.csv'], { data: [input] })).rejects.toThrow(/replace/);
});

test('a new folder is refused if a pattern would match it, or the results in it', async () => {
  const { cwd, out } = folderWith('a.csv');
  const into = (folder, pattern) => protectFromFolder(folder, ['potential.csv'], { data: [pattern] });
  await expect(into(join(out, 'new'), join(out, '*'))).rejects.toThrow(/read as data/);
  await expect(into(join(cwd, 'new'), join(cwd, '*/*.csv'))).rejects.toThrow(/read as data/);
  await expect(into(join(out, 'new'), join(out, '*.csv'))).resolves.toBeUndefined();
});

test('an output that a command did not announce is still kept off its inputs', async () => {
  const { out, input } = folderWith('unforeseen.csv');
  await protectFromFolder(out, [], { data: [input] });
  expect(() => refuseReplacing(out, ['unforeseen.csv'])).toThrow(/would replace/);
});

test('stdout is not appended to an input', () => {
  const { input } = folderWith('a.csv');
  const { stderr } = pairfit(['inspect', input], { stdio: ['ignore', openSync(input, 'a'), 'pipe'] });
  expect(stderr).toMatch(/redirected into the input/);
});
