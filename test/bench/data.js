// Simulated samples, as files that are kept between runs.
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { simulate } from '../../dist/src/index.js';
import { writeWhole } from '../../dist/src/node/write-whole.js';
import { monteCarloDump } from './monte-carlo.js';
import { SYSTEMS } from './systems.js';

export const FOLDER = join(tmpdir(), 'pairfit-bench');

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
 * Fields of view cut from the snapshots, 35 from each, so frames 35 apart are successive and somewhat correlated. The
 * first 3.1 million positions are all different; later ones see the same snapshots through shifted windows, which
 * costs a fit the same but tells it little that is new.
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

/** Whole boxes of the same spheres at another density or dimension. */
async function* boxes(options) {
  const { coordinates, offsets, dimension } = await simulate({ ...MONOLAYER, ...options });
  yield `frame,${[...'xyz'.slice(0, dimension)]}\n`;
  for (let frame = 0; frame < options.frames; frame++) {
    let text = '';
    for (let i = offsets[frame]; i < offsets[frame + 1]; i++)
      text += `${frame},${Array.from(coordinates.subarray(dimension * i, dimension * (i + 1)), (x) => x.toFixed(3))}\n`;
    yield text;
  }
}

/** Video with no track numbers. With `gaps`, hardly any two frames are successive, so nothing is linked or corrected. */
async function* video(positions, camera, gaps) {
  const frames = Math.round(positions / PER_FRAME);
  const { coordinates, offsets } = await simulate({
    ...MONOLAYER,
    ...camera,
    fieldOfView: VIEW,
    frameRate: 30,
    frames,
  });
  yield 'frame,x,y\n';
  for (let frame = 0, time = 0; frame < frames; frame++) {
    time += gaps ? Math.round(1.4 ** (frame % 31)) : 1;
    let text = '';
    for (let i = offsets[frame]; i < offsets[frame + 1]; i++)
      text += row(time, coordinates[2 * i], coordinates[2 * i + 1]);
    yield text;
  }
}

export const videoFile = (folder, positions, camera, gaps) =>
  cached(join(folder, `video-${[positions, ...Object.entries(camera).flat(), gaps].join('-')}.csv`), () =>
    video(positions, camera, gaps),
  );

/** `path`, with `content()` written there first if it is missing. */
export async function cached(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) await writeWhole({ [path]: content() });
  return path;
}

/** The dilute monolayer of the paper, with about this many positions, or as `'one frame'`. */
export const dataFile = (folder, positions) =>
  cached(join(folder, `${positions}.csv`.replace(' ', '-')), () =>
    positions === 'one frame' ? oneFrame() : views(positions),
  );

/** 90,000 positions of a monolayer at nσ² = 0.25. */
export const denseFile = (folder) =>
  cached(join(folder, 'dense.csv'), () => boxes({ density: 0.25 / 1.58 ** 2, particles: 1500, frames: 60 }));

/** 90,000 positions in 3D, at nσ³ = 0.08. */
export const bulkFile = (folder) =>
  cached(join(folder, 'bulk.csv'), () =>
    boxes({ dimension: 3, density: 0.08 / 1.58 ** 3, particles: 4500, frames: 20 }),
  );

/** The speed of the scan and the diffusion coefficient, in µm and seconds. */
export const SCAN = { scanSpeed: 50, diffusion: 1 };

/** 120,000 positions in confocal stacks, which are sharp unless they are `scanned`. */
export const stackFile = (folder, scanned) =>
  cached(join(folder, scanned ? 'scanned.csv' : 'stacks.csv'), () =>
    boxes({
      ...{ diameter: 1, screeningLength: 0.25, charge: 1000, density: 0.06, ...(scanned && SCAN) },
      fieldOfView: [40, 40, 25],
      frames: 50,
    }),
  );

/** 90,000 positions of soft discs of two types, in equal numbers, with these two diameters. */
export const mixtureFile = (folder, diameters) =>
  cached(join(folder, `mixture-${diameters.join('-')}.lammpstrj`), () =>
    monteCarloDump({ ...SYSTEMS.soft, diameters, particles: 450, frames: 200, seed: 'mixture' }),
  );
