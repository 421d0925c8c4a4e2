import { expect, test } from 'vitest';
import { summarise } from '../../src/analyses/result.js';
import { describeData } from '../../src/present/data-summary.js';
import { readerIn } from '../formats/samples.js';
import { scratchFolder } from '../support/places.js';

const read = readerIn(scratchFolder());

test('shows how the file was understood, with its text made safe', async () => {
  const text = 'Y;X;time\x1b[2J\n0;0;0,5\n4,5;10;0,5\n8;20;1\n';
  const summary = describeData(summarise(await read(text, { pixelSize: 0.5, columns: 'frame=3' })));
  expect(summary.split('\n').slice(1)).toEqual([
    'Format     text table',
    'Columns    x = X, y = Y, frame = time\\x1b[2J',
    'Units      µm, at 0.5 µm a pixel',
    'Frames     2',
    'Positions  3, in 2D',
    'Particles  1 to 2 a frame, 1.5 on average',
    "Window     x 0 to 10, y 0 to 4 µm (the data's extent)",
    'Edges      open',
    'Density    0.0375 per µm²',
    'Notes      Values are separated by semicolons, with decimal commas.',
    "           There is no box, so the window is the data's extent; --window sets it.",
  ]);
});
