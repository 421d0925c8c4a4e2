import { expect, test } from 'vitest';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { chiSquaredTail, poissonTail, studentFactor } from '../../search/distributions.js';
import { createRandom } from '../../src/base/random.js';

test('tail probabilities match closed forms and tables', () => {
  expect(chiSquaredTail(7, 2)).toBeCloseTo(Math.exp(-3.5), 6);
  expect(chiSquaredTail(37.566, 20)).toBeCloseTo(0.01, 5);
  // With one degree of freedom, Hotelling's T² is the square of Student's t.
  expect(chiSquaredTail(2.262157 ** 2, 1, 10)).toBeCloseTo(0.05, 6);
  expect(poissonTail(2, 0.5)).toBeCloseTo(1 - 1.5 * Math.exp(-0.5), 6);
  expect(1.959964 * studentFactor(5)).toBeCloseTo(2.5706, 2);
  expect(1.959964 * studentFactor(30)).toBeCloseTo(2.0423, 3);
});

test.each([0, 0.5, 0.8])('the error of a sum with correlation %f between slices is the known one', (correlation) => {
  const random = createRandom(5);
  const cells = { slices: 100, tiles: 4, straddling: 0 };
  const variances = Array.from({ length: 100 }, () => {
    const terms = new Float64Array(400);
    for (let cell = 0; cell < 400; cell++) {
      terms[cell] =
        cell < 4 ? random.normal() : correlation * terms[cell - 4] + Math.sqrt(1 - correlation ** 2) * random.normal();
    }
    const mean = terms.reduce((sum, term) => sum + term) / 400;
    const centred = terms.map((term) => term - mean);
    return errorOfSum(centred, chooseBlocks(cells, [centred])) ** 2;
  });
  const ratio = Math.sqrt(
    variances.reduce((sum, each) => sum + each) / 100 / ((400 * (1 + correlation)) / (1 - correlation)),
  );
  expect(ratio).toBeGreaterThan(0.9);
  expect(ratio).toBeLessThan(1.2);
});
