import { beforeAll, expect, test } from 'vitest';
import { addedVariance, shiftedPairs } from '../../src/budget/positions.js';
import { RESULT_SCHEMA } from '../../src/formats/result-schema.js';
import { type FitResult, type Frames, fit, framesFromArrays } from '../../src/index.js';
import { describeFit } from '../../src/present/fit-summary.js';
import { budgetSection } from '../../src/present/report/budget-section.js';
import { monolayer } from '../support/metropolis.js';

let frames: Frames;
let result: FitResult;
beforeAll(async () => {
  frames = framesFromArrays(monolayer(50), { pixelSize: '1+-2%' });
  result = await fit(frames, {
    model: 'screened-coulomb',
    diameter: '1.58+-0.05',
    bjerrumLength: '0.7+-0.07nm',
    threads: 1,
  });
});
const entry = (name) => result.budget.sources.find(({ source }) => source === name);

test('the pixel size, the diameter and the Bjerrum length move κ⁻¹ and Z as their closed forms say', () => {
  const [length, charge] = [result.parameters.screeningLength.value, result.parameters.charge.value];
  // u = Z² λ_B exp(κσ − κr)/((1 + κσ/2)² r) must keep its shape in pixels.
  const gain = (screening, diameter) => Math.exp(diameter / (2 * screening)) / (1 + diameter / (2 * screening));
  const expected = {
    'pixel-size': [0.02 * length, (Math.sqrt(1.02) * gain(length, 1.58)) / gain(1.02 * length, 1.58)],
    diameter: [0, gain(length, 1.58) / gain(length, 1.63)],
    'bjerrum-length': [0, 1 / Math.sqrt(1.1)],
  };
  for (const [source, [longer, factor]] of Object.entries(expected)) {
    const { kind, parameters } = entry(source);
    expect(kind).toBe('given');
    expect(parameters.screeningLength).toBeCloseTo(longer, 4);
    expect(parameters.charge / (charge * (factor - 1))).toBeCloseTo(1, 1);
  }
  const charges = Object.keys(expected).map((source) => entry(source).parameters.charge);
  expect(result.budget.total.parameters.charge).toBeCloseTo(Math.hypot(...charges), 6);
});

test('what was not given is typical or tested, and the values stay plain', () => {
  for (const source of ['noise', 'exposure', 'heights', 'sizes']) expect(entry(source).kind).toBe('typical');
  for (const source of ['cutoff', 'angular', 'triplet']) expect(entry(source).kind).toBe('tested');
  expect(result.settings).toMatchObject({ diameter: 1.58, uncertainties: { diameter: 0.05 } });
  expect(result.data).toMatchObject({ pixelSize: [1, 1], source: { pixelSizeError: 0.02 } });
});

test('it is summarised, reported and saved', async () => {
  expect(describeFit(result)).toMatch(
    /Systematic +κ⁻¹ ± [\d.]+ nm, Z ± \d+, from pixel size, diameter, bjerrum length/,
  );
  const { markup } = await budgetSection({ figures: async () => '' }, result);
  expect(markup).toMatch(/heights that spread by 0.158 µm<\/td><td>typical<\/td><td>−/);
  const saved = JSON.parse(JSON.stringify(result));
  expect(saved.budget).toEqual(result.budget);
  expect(RESULT_SCHEMA.safeParse(saved).success).toBe(true);
  saved.budget.sources[0].u.pop();
  expect(RESULT_SCHEMA.safeParse(saved).success).toBe(false);
});

test('noise widens a harmonic well, and a shift keeps the number of pairs', () => {
  // exp(−k r²) is a Gaussian of variance 1/(2k) on each axis, to which noise adds twice its own.
  const widened = 2 / (1 + 4 * 2 * 0.001);
  const seen = addedVariance(0.001, 2)((r) => 2 * r * r);
  expect(seen(1) - seen(0.5)).toBeCloseTo(widened * 0.75, 4);
  // An ideal gas whose distances all seem 2% longer seems thinner by that squared.
  const r = [1, 2, 3, 4];
  const stretched = shiftedPairs(
    r,
    r.map((each) => 0.02 * each),
    2,
  )(() => 0);
  expect(stretched(2.5)).toBeCloseTo(2 * Math.log(1.02), 2);
});
