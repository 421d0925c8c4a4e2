import { expect, test } from 'vitest';
import { stretchFrames } from '../../src/frames/corrections/stretch.js';
import { simulate, validateFit } from '../../src/index.js';
import { madeUpResult } from '../support/made-up-result.js';

test('the fitted stretch of z is undone before g(r) is compared', async () => {
  const potential = madeUpResult();
  const frames = await simulate({ potential, dimension: 3, density: 0.03, particles: 300, frames: 40, seed: 5 });
  const stretched = stretchFrames(frames, [1, 1, 1.3]);
  const verdictOf = async (result) => (await validateFit(stretched, { potential: result, frames: 40 })).verdict.status;
  expect(await verdictOf(potential)).toBe('inconsistent');
  expect(await verdictOf({ ...potential, aspectZ: { value: 1.3, error: 0.001 } })).toBe('consistent');
});

test('a call with no potential says how to give one', async () => {
  await expect(validateFit(await simulate({ frames: 2 }))).rejects.toThrow(/No potential was given/);
});
