import '../../src/node/platform.js';
import { expect, test, vi } from 'vitest';
import { leastSquares } from '../../search/least-squares.js';
import { globalMinimum, shortestFeasible } from '../../search/nlopt.js';

test("least squares follows Rosenbrock's valley, and only ever downhill", () => {
  const residuals = ([x, y]) => [10 * (y - x * x), 1 - x];
  const losses = [];
  const [x, y] = leastSquares(residuals, [-1.2, 1], { lower: [-5, -5], upper: [5, 5] }, (at) =>
    losses.push(Math.hypot(...residuals(at))),
  );
  expect(Math.hypot(x - 1, y - 1)).toBeLessThan(0.01);
  expect(losses).toEqual(losses.toSorted((a, b) => b - a));
});

test("the global search finds the deepest of many minima, and leaves the host's handlers alone", async () => {
  const handlers = () => ['uncaughtException', 'unhandledRejection'].map((name) => process.listenerCount(name));
  const before = handlers();
  const loss = ([x, y]) =>
    x > 3.5 ? Number.NaN : 2 + (x - 2) ** 2 + (y + 1) ** 2 - Math.cos(2 * Math.PI * x) - Math.cos(2 * Math.PI * y);
  const [x, y] = await globalMinimum(loss, { lower: [-4, -4], upper: [4, 5] });
  expect(Math.hypot(x - 2, y + 1)).toBeLessThan(0.01);
  expect(handlers()).toEqual(before);
});

test('the constrained search finds the nearest corner', async () => {
  const [x, y] = await shortestFeasible(
    [
      [1, 0],
      [0, 1],
      [0.6, 0.8],
    ],
    [-1, -2, 5],
  );
  expect(Math.hypot(x - 1, y - 2)).toBeLessThan(1e-6);
});

test('if NLopt cannot start, the search rejects', async () => {
  const refusal = vi.spyOn(WebAssembly, 'instantiate').mockRejectedValueOnce(new RangeError('no room'));
  await expect(shortestFeasible([[1]], [-1])).rejects.toThrow('no room');
  refusal.mockRestore();
});
