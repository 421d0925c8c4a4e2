import { expect, test } from 'vitest';
import { check, fit, simulate } from '../../src/index.js';
import { layer } from '../support/layer.js';
import { accuracy, codes, metropolis, PAPER, paperEnergy, periodic, pull } from '../support/metropolis.js';

const frames = layer({
  energy: paperEnergy,
  range: 4.5,
  side: 70,
  particles: 250,
  frames: 100,
  heights: 0.25,
  diameters: 0.08,
});
const spreads = { heightSpread: '250nm', sizeSpread: '5%', diameter: 1.58, threads: 1 };

test('a fit gives the u(r) that acts in 3D, and is tested and saved as the one that is seen', async () => {
  const result = await fit(frames, { ...spreads, model: 'screened-coulomb' });
  expect(pull(result.parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  expect(accuracy(result, paperEnergy, 2.5, 3.5).worst).toBeLessThan(3);
  expect(result.verdict.status).toBe('consistent');
  expect(pull(result.temperatures.hyper[0], 1)).toBeLessThan(3);
  expect(result.corrections).toMatchObject([{ name: 'layer', values: { heightSpread: { value: 0.25 } } }]);

  const checked = await check(frames, { potential: result, threads: 1 });
  expect(checked.verdict.status).toBe('consistent');
  expect(checked.corrections).toEqual(result.corrections);
  const flat = await check(frames, { potential: result, heightSpread: 0, sizeSpread: 0, threads: 1 });
  expect(flat.corrections).toEqual([]);
  // Taken as flat, the wall is too steep for the pairs that are seen on it.
  expect(flat.temperatures.hyper[0].value).toBeGreaterThan(1.1 * checked.temperatures.hyper[0].value);
});

test('the spline is corrected too', async () => {
  const result = await fit(frames, spreads);
  expect(accuracy(result, paperEnergy, 2.5, 3.5).worst).toBeLessThan(3);
  expect(codes(result)).not.toContain('spread-too-large');
});

test.each([
  [{ heightSpread: 202 }, /--height-spread: heights that spread by 202 µm are too much/],
  [{ densityContrast: 1 }, /give --diameter/],
  [{ densityContrast: 1, heightSpread: 0.2, diameter: 1.58 }, /Leave it out, or leave out --height-spread/],
  [{ slit: true }, /--slit needs the --height-spread/],
  [{ sizeSpread: 3 }, /such as 3% or 0.03/],
  [{ sizeSpread: '3%', radii: true }, /--size-spread cannot be combined with --radii/],
  [{ heightSpread: 0.2, loss: 'paper' }, /cannot be combined with --loss paper/],
])('%j is refused', async (options, message) => {
  await expect(fit(frames, options)).rejects.toThrow(message);
});

test('heights are refused in 3D, and sizes with no diameter in a simulation', async () => {
  const cube = metropolis({
    energy: paperEnergy,
    range: 4,
    side: 20,
    particles: 100,
    frames: 20,
    dimension: 3,
    sweeps: 1,
  });
  await expect(fit(periodic(cube, 20), { heightSpread: 0.1 })).rejects.toThrow(/these positions are 3D/);
  const soft = { formula: '2*exp(-r^2)', density: 0.1, sizeSpread: '3%' };
  await expect(simulate(soft)).rejects.toThrow(/Give --diameter/);
});
