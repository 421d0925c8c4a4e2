import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addInput } from '../../src/cli/input.js';
import { readFrames } from '../../src/node/read-frames.js';
import { codes, csv, gsd, nested, npy, readerIn, snapshots } from '../formats/samples.js';
import { ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const read = readerIn(folder);
const data = snapshots(12);

function save(name, files) {
  mkdirSync(join(folder, name));
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, name, file), content);
  return Object.keys(files).map((file) => join(folder, name, file));
}

test('one file a frame, named or in a folder, in natural order', async () => {
  const paths = save(
    'series',
    Object.fromEntries(data.map((points, f) => [`frame${f}.txt`, `${points.join('\n')}\n`])),
  );
  expect(nested(await readFrames(paths.toSorted()))).toEqual(data);
  for (const name of ['.DS_Store', 'settings.ini']) writeFileSync(join(folder, 'series', name), 'gain=2');
  writeFileSync(join(folder, 'series', 'frame12.txt'), '');
  const frames = await readFrames(join(folder, 'series'));
  expect([nested(frames), codes(frames)]).toEqual([data, ['files-skipped', 'files-skipped']]);
});

test('wildcards that the shell left are expanded, in folders too', async () => {
  save('wild1', { 'f10.csv': csv([data[1]]), 'f9.csv': csv([data[0]]), '.f1.csv': '', 'notes.txt': '' });
  save('wild2', { 'f1.csv': csv([data[2]]) });
  expect(nested(await readFrames(join(folder, 'wild?', '*.csv')))).toEqual(data.slice(0, 3));
  await expect(readFrames(join(folder, 'wild1', '*.npy'))).rejects.toThrow(/No file matches/);
});

test('videos that each count from 0 follow each other, with tracks of their own', async () => {
  const video = (frames) =>
    `frame,x,y,particle\n${frames.flatMap((points, f) => points.map((p, i) => [f, p, i])).join('\n')}\n`;
  const frames = await readFrames(save('videos', { 'a.csv': video(data.slice(0, 5)), 'b.csv': video(data.slice(5)) }));
  expect([nested(frames), [...frames.labels]]).toEqual([data, [...data.keys()]]);
  expect(new Set(frames.tracks).size).toBe(60);
});

test('files that disagree, are missing or are named twice are refused', async () => {
  const paths = save('mixed', { 'a.csv': csv(data), 'b.csv': csv(data).replace('x,y', 'x (nm),y (nm)') });
  await expect(readFrames(paths)).rejects.toThrow(/b.csv has .* but .*a.csv has/);
  await expect(readFrames([paths[0], paths[0]])).rejects.toThrow(/named twice/);
  await expect(readFrames(join(folder, 'absent.csv'))).rejects.toThrow(/no such file/);
  await expect(readFrames(paths[0], { pixelsize: 1 })).rejects.toThrow(/no option "pixelsize"/);
});

test('standard input takes text and binary formats', () => {
  const module = pathToFileURL(join(ROOT, 'dist/src/node/read-frames.js'));
  const script = `const { readFrames } = await import('${module}'); console.log((await readFrames('-')).offsets.at(-1))`;
  for (const input of [gzipSync(csv(data)), npy(data), gsd(data)]) {
    expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { input, encoding: 'utf8' }).stdout).toBe(
      '360\n',
    );
  }
});

test('reading reports its progress, and can be stopped', async () => {
  const fractions = [];
  await read(csv(data), { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions.at(-1)).toBe(1);
  await expect(read(csv(data), { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
});

test('the flags leave periodicity to the file unless it is given', () => {
  const parse = (...args) =>
    addInput(new Command())
      .parse(['a.csv', ...args], { from: 'user' })
      .opts();
  expect([parse(), parse('--periodic'), parse('--no-periodic')]).toEqual([{}, { periodic: true }, { periodic: false }]);
  expect(parse('--window', '-5,5,-5,5')).toEqual({ window: '-5,5,-5,5' });
});
