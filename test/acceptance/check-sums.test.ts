import { describe, expect, it } from 'vitest';
import { curveOf, evenly, withCutoff } from '../../models/potential.js';
import { check } from '../../src/analyses/check/check.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { PAPER, paperEnergy } from '../support/metropolis.js';
import { metropolis, monolayer, wellEnergy } from '../support/monte-carlo.js';

const distanceFrom = (truth, { value, error }) => Math.abs(value - truth) / error;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const points = metropolis({ energy: paperEnergy, cutoff: 6, side: 56, particles: 100, frames: 400 });
const inBox = (positions, periodic = true) =>
  framesFromArrays(positions, { window: [0, 56, 0, 56], periodic, lengthUnit: 'um' });

/** For each test particle of each frame of an open window: F, K, Σf² and Σrf, by a double loop and finite differences. */
function byHand(frames) {
  const { force } = curveOf(paperEnergy);
  const step = 1e-5;
  return frames.map((frame) =>
    frame
      .filter((here) => here.every((x) => x > 6 && x < 50))
      .map((here) => {
        const near = frame.filter((there) => there !== here && Math.hypot(here[0] - there[0], here[1] - there[1]) < 6);
        const net = (axis, shift) =>
          sum(
            near.map((there) => {
              const gap = here.map((x, a) => x - there[a] + (a === axis ? shift : 0));
              return (force(Math.hypot(...gap)) * gap[axis]) / Math.hypot(...gap);
            }),
          );
        const r = near.map((there) => Math.hypot(here[0] - there[0], here[1] - there[1]));
        return {
          axes: [0, 1].map((axis) => ({
            f: Math.abs(net(axis, 0)),
            k: (net(axis, -step) - net(axis, step)) / (2 * step),
          })),
          pairSquares: sum(r.map((x) => force(x) ** 2)),
          virial: sum(r.map((x) => x * force(x))),
        };
      }),
  );
}

it('with raw, gives the sums of a double loop', async () => {
  const few = points.slice(0, 60);
  const options = { ...PAPER, raw: true, cutoff: 6, orders: [1, 2.5, 7] };
  const { temperatures, sumRule, pressure, singleFrames } = await check(inBox(few, false), options);
  const frames = byHand(few);
  const hyper = (particles, s, axes = [0, 1]) => {
    const terms = particles.flatMap((particle) => axes.map((axis) => particle.axes[axis]));
    return sum(terms.map(({ f }) => f ** (s + 1))) / sum(terms.map(({ f, k }) => s * f ** (s - 1) * k));
  };
  const all = frames.flat();
  const each = frames.map((frame) => hyper(frame, 1));
  const pairs = [
    [temperatures.conF, hyper(all, 1)],
    [temperatures.con1, sum(each) / 60],
    [temperatures.con2, 60 / sum(each.map((t) => 1 / t))],
    [temperatures.components.con1.y.value, sum(frames.map((frame) => hyper(frame, 1, [1]))) / 60],
    [temperatures.hyper[1].value, hyper(all, 2.5)],
    [temperatures.components.hyper[2].x.value, hyper(all, 7, [0])],
    [sumRule.pairRatio, sum(all.map((p) => p.pairSquares)) / sum(all.flatMap((p) => p.axes.map(({ k }) => k)))],
    [pressure.compressibilityFactor, 1 + sum(all.map((p) => p.virial)) / (4 * all.length)],
    [singleFrames.drift.value, hyper(frames.slice(30).flat(), 1) - hyper(frames.slice(0, 30).flat(), 1)],
  ];
  for (const [ours, theirs] of pairs) expect(ours).toBeCloseTo(theirs, 3);
  expect(temperatures.testParticles).toBe(all.length);
});

describe('with the true potential', async () => {
  const result = await check(inBox(points), PAPER);

  it('is consistent, with every temperature at 1', () => {
    const { verdict, warnings, temperatures, finiteSize } = result;
    expect(verdict.status).toBe('consistent');
    expect(warnings).toEqual([]);
    const estimates = [
      ...temperatures.hyper,
      temperatures.clausius,
      finiteSize.con1.extrapolated,
      finiteSize.con2.extrapolated,
    ];
    for (const estimate of estimates) expect(distanceFrom(1, estimate)).toBeLessThan(3);
    expect(temperatures.clausius.error).toBeLessThan(0.05);
  });

  it('shows the 1/N bias of T_con2', () => {
    const { particles, con2 } = result.finiteSize;
    expect(particles[0] / particles[7]).toBeCloseTo(4, 0);
    expect(con2.value[0]).toBeCloseTo(result.temperatures.con2, 9);
    expect(con2.value[7]).toBeLessThan(con2.value[0] - 0.1);
  });

  it('resolves the sum rule into terms that add up, and cancel at every r', () => {
    const { pairRatio, threeBody, integrand } = result.sumRule;
    const integral = ({ value }) => sum(value) * (integrand.r[1] - integrand.r[0]);
    expect(integral(integrand.pair)).toBeCloseTo(pairRatio - 1, 8);
    expect(integral(integrand.threeBody)).toBeCloseTo(threeBody, 8);
    expect(threeBody).toBeLessThan(-0.02);
    const { value, error } = integrand.total;
    expect(Math.max(...value.map((each, i) => Math.abs(each) / error[i]))).toBeLessThan(4);
  });

  it('gives the pressure of all the pairs, whatever the weights', async () => {
    const { pressure } = await check(inBox(points), { ...PAPER, raw: true });
    expect(Math.abs(result.pressure.compressibilityFactor - pressure.compressibilityFactor)).toBeLessThan(
      pressure.error / 2,
    );
  });

  it('counts every frame, and suggests a range of a few screening lengths beyond the wall', () => {
    const { count, below, above } = result.singleFrames.histogram;
    expect(sum(count) + below + above).toBe(400);
    expect(paperEnergy(result.contributions.range)).toBeLessThan(0.02);
    expect(paperEnergy(result.contributions.range)).toBeGreaterThan(0.0005);
  });

  it('survives JSON, and can be checked again', async () => {
    const saved = JSON.parse(JSON.stringify(result));
    expect(saved).toStrictEqual(result);
    expect((await check(inBox(points), { potential: saved })).temperatures.conF).toBeCloseTo(
      result.temperatures.conF,
      2,
    );
  });
});

it('twice the potential has twice the temperature, and is inconsistent', async () => {
  const { temperatures, verdict } = await check(inBox(points.slice(0, 150)), {
    ...PAPER,
    charge: Math.SQRT2 * PAPER.charge,
  });
  for (const estimate of [temperatures.hyper[0], temperatures.clausius])
    expect(distanceFrom(2, estimate)).toBeLessThan(3);
  expect(verdict.status).toBe('inconsistent');
});

it('holds in 3D, for a potential of the caller', async () => {
  const energy = (r) => 8 * Math.exp(-(r ** 2));
  const positions = metropolis({ energy, cutoff: 4, side: 12, dimension: 3, particles: 80, frames: 200 });
  const frames = framesFromArrays(positions, { window: [0, 12, 0, 12, 0, 12], periodic: true });
  const { temperatures, pressure, verdict } = await check(frames, { potential: withCutoff(curveOf(energy), 4) });
  expect(verdict.status).toBe('consistent');
  for (const estimate of [temperatures.clausius, temperatures.components.conF.z])
    expect(distanceFrom(1, estimate)).toBeLessThan(3);
  const { x, y, z } = pressure.components;
  expect((x.value + y.value + z.value) / 3).toBeCloseTo(pressure.compressibilityFactor, 9);
});

it('accepts a table with a real well, and rejects it with the well cut off', async () => {
  const frames = monolayer({ energy: wellEnergy, frames: 600 });
  const r = evenly(1.2, 5, 300);
  const [whole, cut] = await Promise.all(
    [-Infinity, 0].map((floor) => check(frames, { potential: { r, u: r.map((x) => Math.max(floor, wellEnergy(x))) } })),
  );
  expect([whole.verdict.status, cut.verdict.status]).toEqual(['consistent', 'inconsistent']);
});

it('warns of a sample that changes', async () => {
  const later = metropolis({ energy: (r) => paperEnergy(r) / 2, cutoff: 6, side: 56, particles: 100, frames: 300 });
  const { singleFrames, warnings } = await check(inBox([...points.slice(0, 300), ...later]), PAPER);
  expect(distanceFrom(1, singleFrames.drift)).toBeLessThan(3);
  expect(warnings.map(({ code }) => code)).toContain('temperature-drift');
});

it('warns of a cutoff that leaves off a tail', async () => {
  const { warnings } = await check(inBox(points.slice(0, 40)), { ...PAPER, cutoff: 3 });
  expect(warnings.map(({ code }) => code)).toContain('short-cutoff');
});

describe('a scan', () => {
  it('finds the charge with T^(1) = 1, and checks its closest row', async () => {
    const { scan, parameters } = await check(inBox(points), {
      diameter: 1.58,
      scan: '120nm,208.4nm,400nm',
    });
    expect(distanceFrom(PAPER.charge, scan[1].charge)).toBeLessThan(3);
    expect([scan[0].hyper[1].value > 1, scan[2].hyper[1].value < 0.9]).toEqual([true, true]);
    expect(parameters.charge.value).toBe(scan[1].charge.value);
  });

  it('with raw, gives the temperatures that a check of its row does', async () => {
    const { scan, temperatures } = await check(inBox(points.slice(0, 50)), { diameter: 1.58, scan: [0.3], raw: true });
    expect(temperatures.conF).toBeCloseTo(1, 8);
    expect(temperatures.hyper[2].value).toBeCloseTo(scan[0].hyper[2].value, 8);
  });

  it('needs the diameter', async () => {
    await expect(check(inBox(points), { scan: [0.2] })).rejects.toThrow(/--diameter/);
  });
});

it('gives no verdict and no extrapolation from one frame', async () => {
  const result = await check(inBox(points.slice(0, 1)), PAPER);
  expect(result.verdict.status).toBe('undetermined');
  expect(result.finiteSize).toBeUndefined();
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
});

it('names the factor that alone would mend a potential', async () => {
  const r = evenly(1.6, 6, 200);
  const potential = { r, u: r.map((x) => 1.5 * paperEnergy(x)) };
  const { verdict } = await check(inBox(points.slice(0, 100)), { potential, threads: 1, moves: 2 });
  expect(verdict.reasons.join()).toMatch(/divided by 1\.[3-7].*--thermal-energy/);
});
