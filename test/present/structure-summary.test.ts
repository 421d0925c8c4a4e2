import { expect, test } from 'vitest';
import { describeStructure } from '../../src/present/structure-summary.js';
import { madeUpResult } from '../support/made-up-result.js';

test('a classic fit is marked where the closures fail', () => {
  const { data, structure, model, parameters, potential } = madeUpResult();
  const classic = { model, closure: 'hnc', parameters, potential, chiSquared: 30, degreesOfFreedom: 30 };
  const result = { data, structure, classic, settings: { binWidth: 0.05, maxDistance: 6 } };
  expect(describeStructure({ ...result, warnings: [{ code: 'closures-disagree' }] })).toMatch(/UNRELIABLE.*κ⁻¹/s);
  expect(describeStructure({ ...result, warnings: [] })).not.toContain('UNRELIABLE');
});
