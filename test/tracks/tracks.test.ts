import { expect, test } from 'vitest';
import { testEquilibrium } from '../../src/diagnose/equilibrium.js';
import { selectFrames } from '../../src/frames/select.js';
import { runsOf } from '../../src/tracks/times.js';
import { tracksOf } from '../../src/tracks/tracks.js';
import { forEachEnd } from '../../src/tracks/visit.js';
import { IN_EQUILIBRIUM, video } from '../diagnose/videos.js';

const unlinked = ({ tracks: _, ...frames }) => frames;

test.each([{}, { periodic: true }, { drift: 0.1 }, { missed: 0.1 }])('links agree with the truth: %o', (options) => {
  const frames = video({ frames: 20, step: 0.15, ...options });
  const [ours, truth] = [unlinked(frames), frames].map((each) =>
    [...each.labels].flatMap((_, frame) => [...(tracksOf(each).links(frame) ?? [])]),
  );
  const right = ours.filter((to, from) => to >= 0 && to === truth[from]).length;
  const most = Math.max(...[ours, truth].map((links) => links.filter((to) => to >= 0).length));
  expect(right / most).toBeGreaterThan(0.985);
});

test('frames that are far apart are not linked, and the reason is given', () => {
  expect(tracksOf(unlinked(video({ frames: 9, step: 1 }))).reason).toContain('too far apart');
  expect(tracksOf(unlinked(video({ frames: 9, stuck: 1, noise: 0.1 }))).reason).toContain('too far apart');
});

test('numbers of rows are not taken for tracks', () => {
  const frames = video({ frames: 9, step: 0.1 });
  expect(tracksOf(frames).numbers).toBe(frames.tracks);
  expect(tracksOf({ ...frames, tracks: frames.tracks.map((_, row) => row) }).numbers).toBeUndefined();
});

test('no step crosses a gap in time, and no track ends at one', () => {
  const frames = selectFrames(video({ frames: 12, step: 0.1, periodic: true }), { excludeFrames: '5' });
  expect(runsOf(frames)).toEqual([
    { first: 0, last: 4 },
    { first: 5, last: 10 },
  ]);
  for (const tracks of [tracksOf(frames), tracksOf(unlinked(frames))]) {
    const ends = [];
    expect(forEachEnd(tracks, Infinity, (...end) => ends.push(end))).toBe(9 * 200);
    expect(ends).toEqual([]);
  }
});

test('missed particles give starts and ends', () => {
  const counts = { start: 0, end: 0 };
  const tracks = tracksOf(video({ frames: 30, step: 0.1, periodic: true, missed: 0.1 }));
  const examined = forEachEnd(tracks, Infinity, (kind) => counts[kind]++);
  for (const count of Object.values(counts)) expect(count / examined).toBeCloseTo(0.1, 1.5);
});

test.each(['motion blur', 'localisation noise', 'stuck particles and drift', 'inertia in an open window'])(
  'linking does not break equilibrium with %s',
  (name) => {
    const frames = unlinked(video({ frames: 50, side: 120, ...IN_EQUILIBRIUM[name] }));
    expect(testEquilibrium(frames).pValue).toBeGreaterThan(0.05);
  },
);

test('swimmers are found without track numbers', () => {
  expect(testEquilibrium(unlinked(video({ swim: 0.3, step: 0.15, side: 100 }))).pValue).toBeLessThan(1e-5);
});
