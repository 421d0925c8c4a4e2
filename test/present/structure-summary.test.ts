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

test('the closures are said to agree within no less than they differ', () => {
  const { data, structure } = madeUpResult();
  const py = structure.hnc.map((u) => u && u - 0.154);
  const settings = { binWidth: 0.05, maxDistance: 6 };
  expect(describeStructure({ data, structure: { ...structure, py }, settings, warnings: [] })).toContain(
    'within 0.16 kT',
  );
});
