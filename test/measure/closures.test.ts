import { expect, it } from 'vitest';
import { closuresOf, indirectCorrelation } from '../../src/measure/closures.js';

// For h = −a exp(−r²/2), γ̂ = Σ_m (−n)^(m−2) ĥ^m from m = 2, and every power of ĥ is the transform of a Gaussian.
it.each([2, 3])('γ matches its series for a Gaussian hole in %iD', (dimension) => {
  const [depth, width] = [0.8, 0.05];
  const load = 0.5;
  const density = load / (depth * (2 * Math.PI) ** (dimension / 2));
  const r = Array.from({ length: 300 }, (_, bin) => (bin + 0.5) * width);
  const gamma = indirectCorrelation(
    r.map((x) => 1 - depth * Math.exp(-(x ** 2) / 2)),
    width,
    density,
    dimension,
  );
  for (const bin of [0, 20, 50, 100]) {
    let exact = 0;
    for (let m = 2; m < 40; m++)
      exact += depth * load ** (m - 1) * m ** (-dimension / 2) * Math.exp(-(r[bin] ** 2) / (2 * m));
    expect(Math.abs(gamma[bin] - exact)).toBeLessThan(1e-3);
  }
});

it('the closures are null where their logarithms are undefined', () => {
  expect(closuresOf([0, 1, 1], [0.5, -1.5, 0])).toEqual({
    meanForce: [null, 0, 0],
    hnc: [null, -1.5, 0],
    py: [null, null, 0],
  });
});
