/** Layers that are not flat, against Metropolis Monte Carlo in 3D. */
import { expect, test } from 'vitest';
import { check, fit, validate, validateFit } from '../../src/index.js';
import { layer } from '../support/layer.js';
import { accuracy, codes, monolayer, PAPER, paperEnergy, periodic, pull } from '../support/metropolis.js';

const silica = { energy: paperEnergy, range: 4.5, side: 80, particles: 400, frames: 100 };

test.each([
  [{ heights: 0.3 }, { heightSpread: 0.3 }],
  [
    { heights: 0.3, slit: true, diameters: 0.158 },
    { heightSpread: 0.3, slit: true, sizeSpread: '10%' },
  ],
])('the simulator makes the g(r) of %j', async (truth, options) => {
  const frames = layer({ ...silica, ...truth });
  const statusWith = async (own) => (await validateFit(frames, { ...PAPER, ...own, frames: 80 })).verdict.status;
  expect(await statusWith(options)).toBe('consistent');
  expect(await statusWith({})).toBe('inconsistent');
});

test('a saved result is simulated with its heights and sizes, and its replicas are corrected', async () => {
  const frames = layer({ ...silica, particles: 260, heights: 0.203, diameters: 0.047 });
  const result = await fit(frames, { model: 'screened-coulomb', diameter: 1.58, densityContrast: 1, sizeSpread: '3%' });
  expect(pull(result.parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  expect((await validateFit(frames, { potential: result, frames: 60 })).verdict.status).toBe('consistent');
  const { simulation, models } = await validate({
    potential: result,
    replicas: 2,
    frames: 50,
    model: 'screened-coulomb',
  });
  expect(simulation.layer.heights).toBeCloseTo(0.203, 3);
  expect(simulation.layer.diameters).toBeCloseTo(0.0474, 4);
  expect(models[0].potential.rmsError.value).toBeLessThan(0.1);
});

test('a narrow well at a hard core comes back through heights and sizes', async () => {
  const energy = (r) => (r < 1 ? 1e4 : r < 1.15 ? (-2 * (1.15 - r) ** 2 * (r + 2.3)) / (0.15 ** 2 * 3.3) : 0);
  const frames = layer({ energy, range: 1.5, side: 45, particles: 500, frames: 150, heights: 0.08, diameters: 0.03 });
  const spreads = { heightSpread: 0.08, sizeSpread: '3%' };
  const law = await fit(frames, { ...spreads, diameter: 1, model: 'depletion' });
  expect(pull(law.parameters.depth, 2)).toBeLessThan(3);
  expect(pull(law.parameters.range, 0.15)).toBeLessThan(3);
  const spline = await fit(frames, { ...spreads, diameter: 1 });
  expect(spline.hardCore.diameter.value).toBe(1);
  expect(pull(spline.well.depth, 2)).toBeLessThan(3);
  expect(accuracy(spline, energy, 1, 1.4).worst).toBeLessThan(3);
  expect((await check(frames, { potential: spline })).verdict.status).toBe('consistent');
  expect(codes(await fit(frames, spreads))).toEqual(expect.arrayContaining(['diameter-assumed', 'wall-unresolved']));
  await expect(fit(frames, { ...spreads, model: 'depletion' })).rejects.toThrow(/Give --diameter/);
});

test('a spread that the data rule out is never called consistent', async () => {
  const result = await fit(periodic(monolayer(150), 120), { heightSpread: 0.6, sizeSpread: '20%', diameter: 1.58 });
  expect(codes(result)).toContain('spread-too-large');
  expect(result.verdict.status).not.toBe('consistent');
});
