import { expect, test } from 'vitest';
import { readFrames } from '../../src/browser/read.js';
import { sourceOf } from '../../src/page/source.js';
import { open } from '../../src/page/tasks/open.js';
import { csv, nested, npz, snapshots } from '../formats/samples.js';

const data = snapshots();

test('files are read in the order of their names, and bytes as given', async () => {
  const texts = data.map((points) => `x,y\n${points.join('\n')}\n`);
  const files = texts.map((text, i) => new File([text], `frame${8 + i}.csv`));
  expect(nested(await readFrames(files.toReversed()))).toEqual(data);
  expect(nested(await readFrames(texts.map((text) => new TextEncoder().encode(text))))).toEqual(data);
});

test('a path is refused with the remedy', async () => {
  await expect(readFrames('tracks.csv')).rejects.toThrow(/cannot open a path\. Give a File/);
});

test.each([
  ['columns', csv(data).replace('x,y', 'left,top'), ['frame', 'left', 'top']],
  ['datasets', npz({ first: data, second: data }), ['first', 'second']],
])('a file that leaves a doubt offers its %s', async (kind, content, names) => {
  const opened = await open({ source: sourceOf([new File([content], 'file')]), options: {} }, {});
  expect(opened).toMatchObject({
    offer: { [kind]: names },
    refusal: { message: expect.stringContaining(`--${kind.slice(0, 7)}`) },
  });
});
