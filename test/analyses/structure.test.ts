import { describe, expect, it } from 'vitest';
import { structure } from '../../src/analyses/structure/structure.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { paperEnergy } from '../support/metropolis.js';
import { idealGas, metropolis, monolayer, rootMeanSquare } from '../support/monte-carlo.js';

const deviations = ({ structure: { g, error } }) =>
  g.flatMap((value, i) => (error[i] < 0.2 && error[i] ? [(value - 1) / error[i]] : []));

describe('g(r) of an ideal gas is 1 within its errors', () => {
  const cases = [
    [30, 20],
    [30, 20, 25],
  ].flatMap((sides) => [false, true].map((periodic) => ({ sides, periodic })));

  it.each(cases)('with 20 particles a frame in $sides, periodic: $periodic', async (box) => {
    const result = await structure(idealGas({ ...box, particles: 20, frames: 2000 }), { binWidth: 0.1 });
    const outer = result.structure.g.slice(50);
    // Normalising by N² would give 0.95.
    expect(Math.abs(outer.reduce((sum, g) => sum + g) / outer.length - 1)).toBeLessThan(0.015);
    expect(Math.abs(rootMeanSquare(deviations(result)) - 1)).toBeLessThan(0.25);
  });

  it.each(cases)('in one large frame of $sides, periodic: $periodic', async (box) => {
    const result = await structure(idealGas({ ...box, particles: 10_000, frames: 1 }));
    expect(Math.abs(rootMeanSquare(deviations(result)) - 1)).toBeLessThan(0.4);
  });

  it('when the number of particles swings between frames', async () => {
    const {
      structure: { g },
    } = await structure(idealGas({ sides: [20, 20], particles: (frame) => (frame % 2 ? 60 : 3), frames: 600 }));
    expect(rootMeanSquare(g.slice(10).map((value) => value - 1))).toBeLessThan(0.03);
  });
});

it('counts the shells of a square lattice', async () => {
  const points = Array.from({ length: 100 }, (_, i) => [i % 10, Math.floor(i / 10)]);
  const frames = framesFromArrays([points], { window: [0, 10, 0, 10], periodic: true });
  const { r, g, meanForce } = (await structure(frames, { binWidth: 0.15, maxDistance: 2.2 })).structure;
  const neighbours = g.map((value, i) => value * 0.99 * 2 * Math.PI * r[i] * 0.15).filter(Boolean);
  expect(neighbours.map((count) => Number(count.toFixed(9)))).toEqual([4, 4, 4]);
  expect(meanForce[0]).toBeNull();
});

it('does not take repeated frames for new data', async () => {
  const points = metropolis({ energy: paperEnergy, cutoff: 6, side: 56, particles: 100, frames: 60 });
  const [once, tenfold] = await Promise.all(
    [1, 10].map((times) => {
      const frames = framesFromArrays(
        points.flatMap((frame) => Array(times).fill(frame)),
        { window: [0, 56, 0, 56] },
      );
      return structure(frames, { binWidth: 0.25, maxDistance: 12 });
    }),
  );
  const size = ({ structure: { error } }) => rootMeanSquare(error.slice(12));
  expect(Math.abs(size(tenfold) / size(once) - 1)).toBeLessThan(0.25);
});

describe('on a dilute monolayer', () => {
  const frames = monolayer({ frames: 1000 });

  it('HNC finds u(r), where −ln g does not', async () => {
    const result = await structure(frames);
    const { r, hnc, meanForce } = result.structure;
    const misfit = (u) => rootMeanSquare(r.flatMap((x, i) => (x > 2.5 && x < 4 ? [u[i] - paperEnergy(x)] : [])));
    expect(misfit(hnc)).toBeLessThan(0.08);
    expect(misfit(meanForce)).toBeGreaterThan(0.2);
    expect(result.warnings).toEqual([]);
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });

  it('the classic fits come near the truth', async () => {
    const { parameters } = (await structure(frames, { model: 'screened-coulomb', diameter: 1.58 })).classic;
    expect(Math.abs(parameters.screeningLength.value / 0.2084 - 1)).toBeLessThan(0.1);
    expect(Math.abs(parameters.charge.value / 4123 - 1)).toBeLessThan(0.25);
    const { r, u } = (await structure(frames, { model: 'polynomial', fitRange: [2.5, 4] })).classic.potential;
    expect(rootMeanSquare(r.map((x, i) => u[i] - paperEnergy(x)))).toBeLessThan(0.08);
  });

  it.each([
    [{ maxDistance: 40 }, /--max-distance must be at most/],
    [{ binWidth: 1e-6 }, /--bin-width/],
    [{ closure: 'py' }, /Add --model/],
    [{ model: 'polynomial', fitRange: [0.1, 1] }, /Widen --fit-range/],
  ])('refuses %o', async (options, message) => {
    await expect(structure(frames, options)).rejects.toThrow(message);
  });
});

it('says that the closures cannot be trusted in a dense sample', async () => {
  const points = metropolis({ energy: paperEnergy, cutoff: 6, side: 36, particles: 100, frames: 100 });
  const { warnings } = await structure(framesFromArrays(points, { window: [0, 36, 0, 36], periodic: true }));
  expect(warnings.map(({ code }) => code)).toEqual(['closures-disagree']);
});

it('fits no screened repulsion to an ideal gas', async () => {
  const frames = idealGas({ sides: [30, 30], particles: 100, frames: 100 });
  await expect(structure(frames, { model: 'screened-coulomb', fitRange: [0.5, 6] })).rejects.toThrow(
    /no screened repulsion/,
  );
});
