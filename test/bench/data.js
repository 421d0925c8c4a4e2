// Simulated monolayers at the paper's conditions, as CSV files that are kept between runs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '../../dist/src/index.js';
import { writeWhole } from '../../dist/src/node/write-whole.js';

const VIEW = [135.68, 101.76];
const DENSITY = 0.08 / 1.58 ** 2;
const MONOLAYER = { diameter: 1.58, screeningLength: 0.2084, charge: 4123, density: DENSITY };
const PER_FRAME = DENSITY * VIEW[0] * VIEW[1];

/** A periodic box of about 40 fields of view, so that one simulated frame can be cut into many. */
const PARTICLES = 18_000;
const SNAPSHOTS = 200;

const row = (frame, x, y) => `${frame},${x.toFixed(3)},${y.toFixed(3)}\n`;

let simulated;
function snapshots() {
  simulated ??= simulate({ ...MONOLAYER, particles: PARTICLES, frames: SNAPSHOTS });
  return simulated;
}

/**
 * Fields of view cut from the snapshots. The first 2.6 million positions or so are all different; later ones see the
 * same snapshots through shifted windows, which costs a fit the same but tells it little that is new.
 */
async function* views(positions) {
  const { coordinates, offsets, window } = await snapshots();
  const [across, down] = VIEW.map((side, axis) => Math.floor(window.size[axis] / side));
  yield 'frame,x,y\n';
  for (let cut = 0, frame = 0; ; cut++) {
    const snapshot = cut % SNAPSHOTS;
    const shift = 61.8 * Math.floor(cut / SNAPSHOTS);
    const texts = new Array(across * down).fill('');
    for (let i = offsets[snapshot]; i < offsets[snapshot + 1]; i++) {
      const [x, y] = [0, 1].map((axis) => (coordinates[2 * i + axis] + shift) % window.size[axis]);
      const [column, line] = [Math.floor(x / VIEW[0]), Math.floor(y / VIEW[1])];
      const view = line * across + column;
      if (column < across && line < down) texts[view] += row(frame + view, x % VIEW[0], y % VIEW[1]);
    }
    for (const text of texts) {
      if (frame++ >= positions / PER_FRAME) return;
      yield text;
    }
  }
}

/** One frame of a million particles. */
async function* oneFrame() {
  const { coordinates } = await simulate({ ...MONOLAYER, particles: 1e6, frames: 1 });
  yield 'frame,x,y\n';
  for (let first = 0; first < 1e6; first += 1e4) {
    yield Array.from({ length: 1e4 }, (_, i) =>
      row(0, coordinates[2 * (first + i)], coordinates[2 * (first + i) + 1]),
    ).join('');
  }
}

/** The path of a file with about this many positions, or `'one frame'`, written first if it is not there. */
export async function dataFile(folder, positions) {
  const path = join(folder, `${positions}.csv`.replace(' ', '-'));
  if (!existsSync(path)) await writeWhole({ [path]: positions === 'one frame' ? oneFrame() : views(positions) });
  return path;
}
