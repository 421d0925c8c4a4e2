import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fit, framesFromArrays, structure } from '../../dist/src/index.js';
import { monolayer } from '../support/metropolis.js';
import { scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const snapshots = monolayer(50);

/** Enough positions for threads to be started: the snapshots over and over, in time or side by side. No two may be equal. */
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
  ['many frames', (copy) => [1e-6 * copy, 0, copy]],
  // The seams between the snapshots hold impossibly close pairs, which threads must flag alike.
  ['one frame', (copy) => [120 * (copy % 34), 120 * Math.floor(copy / 34), 0]],
])('one thread and three give identical results on %s', async (_, place) => {
  const frames = repeated(place);
  expect(await fit(frames, { threads: 3 })).toStrictEqual(await fit(frames, { threads: 1 }));
});

test('where no thread can start, the calling thread does their share', async () => {
  const frames = repeated((copy) => [1e-6 * copy, 0, copy]);
  const preload = join(folder, 'no-threads.cjs');
  writeFileSync(preload, 'throw new Error("no threads here");');
  vi.stubEnv('NODE_OPTIONS', `--require "${preload}"`);
  const helpless = await structure(frames, { threads: 3 }).finally(vi.unstubAllEnvs);
  expect(helpless).toStrictEqual(await structure(frames, { threads: 1 }));
});
