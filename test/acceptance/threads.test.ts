import { expect, test } from 'vitest';
import { fit, framesFromArrays } from '../../dist/src/index.js';
import { monolayer } from '../support/metropolis.js';

const snapshots = monolayer(50);

/** Enough positions for threads to be started: the snapshots over and over, in time or side by side. */
function repeated(place) {
  const columns = { x: [], y: [], frame: [] };
  for (let copy = 0; copy < 1156; copy++) {
    const [x0, y0, frame] = place(copy);
    for (const [x, y] of snapshots[copy % snapshots.length]) {
      columns.x.push(x0 + x);
      columns.y.push(y0 + y);
      columns.frame.push(frame);
    }
  }
  return framesFromArrays(columns);
}

test.each([
  ['many frames', (copy) => [0, 0, copy]],
  // The seams between the snapshots hold impossibly close pairs, which threads must flag alike.
  ['one frame', (copy) => [120 * (copy % 34), 120 * Math.floor(copy / 34), 0]],
])('one thread and three give identical results on %s', async (_, place) => {
  const frames = repeated(place);
  expect(await fit(frames, { threads: 3 })).toStrictEqual(await fit(frames, { threads: 1 }));
});
