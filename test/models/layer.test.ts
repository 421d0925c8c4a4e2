import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layerProjection } from '../../models/layer.js';
import { gravitationalHeight } from '../../src/analyses/sample/layer-options.js';

const none = () => 0;

test('hard spheres pass over each other as often as their heights allow', () => {
  const exponential = layerProjection({ heights: 0.1, diameters: 0, core: 1 })(none);
  for (const rho of [0.6, 0.8, 0.99]) expect(exponential(rho)).toBeCloseTo(Math.sqrt(1 - rho ** 2) / 0.1, 5);
  expect(exponential(1.01)).toBeCloseTo(0, 9);
  // |Δz| must exceed two of its standard deviations, which has a chance of 0.0455.
  const gaussian = layerProjection({ heights: 0.1, diameters: 0, slit: true, core: 1 })(none);
  expect(Math.exp(-gaussian(Math.sqrt(1 - 0.08)))).toBeCloseTo(0.0455, 4);
});

test('hard spheres of many sizes begin as the normal distribution does', () => {
  const seen = layerProjection({ heights: 0, diameters: 0.03 * Math.SQRT2, core: 1 })(none);
  for (const [rho, share] of [
    [0.94, 0.02275],
    [1, 0.5],
    [1.03, 0.84134],
    [1.2, 1],
  ])
    expect(Math.exp(-seen(rho))).toBeCloseTo(share, 4);
});

test('a parabola and a slope have their closed forms', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(0.01, 0.3), between(0, 5), between(0.5, 3), fc.boolean(), (h, k, rho, rough) => {
    const parabola = layerProjection({ heights: h, diameters: 0, slit: true }, rough)((r) => k * r * r);
    expect(parabola(rho)).toBeCloseTo(k * rho ** 2 + Math.log1p(4 * k * h * h) / 2, rough ? 2 : 5);
    const slope = layerProjection({ heights: 0, diameters: h / 2 }, rough)((r) => -k * r);
    expect(slope(rho)).toBeCloseTo(-k * rho - (k * h) ** 2 / 16, rough ? 2 : 4);
  });
  fc.assert(property, { seed: 1 });
});

test('silica of 1.58 µm in water has a gravitational height of 0.203 µm', () => {
  const weight = 1000 * (Math.PI / 6) * 1.58e-6 ** 3 * 9.81;
  expect(gravitationalHeight(1.58, 1)).toBeCloseTo((1e6 * 4.116e-21) / weight, 4);
});
