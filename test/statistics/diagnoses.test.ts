import { expect, test } from 'vitest';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { sampleWarnings } from '../../src/diagnose/sample-warnings.js';
import { findStuck } from '../../src/diagnose/stuck-particles.js';
import { selectFrames } from '../../src/frames/select.js';
import { clearVariances, motionOf } from '../../src/tracks/motion.js';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const diameter = 1.58;

/** Each with its core distance. */
const SAMPLES = [
  [{ preset: 'repulsive' }, 2.4],
  [{ preset: 'attractive' }, 1.6],
  [{ diameter, density: 0.1, particles: 400 }, 2.3],
  [{ diameter, density: 0.1, fieldOfView: [60, 45], particles: 500 }, 2.3],
  [{ diameter, density: 0.01, particles: 40 }, 2.4],
  [{ diameter, density: 0.01, particles: 500, dimension: 3 }, 2.4],
  [{ diameter, density: 0.02, fieldOfView: [24, 24, 18], particles: 700 }, 2.3],
];

/** Stretches of 1, 3, 10, … frames from the start of a run, and the whole run. */
function* stretches(frames) {
  for (
    let first = 0, count = 1;
    first + count <= frames.labels.length;
    first += count, count = Math.round(3.2 * count)
  ) {
    yield selectFrames(frames, { frameRange: `${frames.labels[first]}:${frames.labels[first + count - 1]}` });
  }
  yield frames;
}

test('under 1% of clean simulated samples raise any warning', async () => {
  const raised = [];
  let cases = 0;
  for (const [sample, core] of SAMPLES) {
    for (const time of [{ frames: 15 }, { frameRate: 30, frames: 1500 }, { frameRate: 3, frames: 150 }]) {
      for (const seed of SEEDS) {
        for (const frames of stretches(await simulate({ ...sample, ...time, seed }))) {
          const stuck = findStuck(frames, core);
          const warnings = sampleWarnings(
            { ...frames, pixelSize: [0.2, 0.2, 0.5].slice(0, frames.dimension) },
            { stuck },
          );
          const first = stuck.warning ?? warnings[0];
          if (first) raised.push(`${JSON.stringify([sample, time, seed, frames.labels.length])} ${first.message}`);
          cases++;
        }
      }
    }
  }
  console.log(`${raised.length} of ${cases} clean samples raised a warning`, raised);
  expect(raised.length / cases).toBeLessThan(0.01);
});

test('stuck particles are counted rightly in 95% of noisy simulated samples with missed detections', async () => {
  const wrong = [];
  let cases = 0;
  for (const [sample, core] of SAMPLES) {
    for (const time of [{ frames: 20 }, { frameRate: 30, frames: 300 }]) {
      for (const seed of SEEDS) {
        const frames = await simulate({ ...sample, ...time, seed, stuck: 2, noise: 0.03, missed: 0.05 });
        const { sites } = findStuck({ ...frames, tracks: undefined }, core);
        if (sites.length !== 2) wrong.push(JSON.stringify([sample, time, seed, sites.length]));
        cases++;
      }
    }
  }
  console.log(`${wrong.length} of ${cases} counts were wrong`, wrong);
  expect(wrong.length / cases).toBeLessThan(0.05);
});

test('30 nm of noise is mostly found from the tracks of a simulated video, and then within 20%', async () => {
  const found = [];
  for (const seed of SEEDS) {
    // The integrator correlates successive steps, as motion blur does, by an amount in proportion to its time step.
    const frames = await simulate({
      preset: 'repulsive',
      frameRate: 30,
      timeStep: 0.001,
      frames: 600,
      noise: 0.03,
      seed,
    });
    found.push(Math.sqrt(clearVariances(motionOf(frames))[0]) || Number.NaN);
  }
  console.log('noise found', found);
  const reported = found.filter(Number.isFinite);
  expect(reported.length).toBeGreaterThan(found.length / 2);
  for (const noise of reported) expect(Math.abs(noise / 0.03 - 1)).toBeLessThan(0.2);
});
