import { expect, test } from 'vitest';
import { interpolate } from '../../models/table-interpolation.js';
import { fit } from '../../src/index.js';
import { fitReport } from '../../src/present/report/fit-report.js';
import { fluid, trapped } from '../support/states.js';

const last = ({ decisions }, wanted) => decisions.findLast(({ choice }) => choice === wanted);

test('a result says what chose its range and its field, and the report shows that', async () => {
  const result = await fit(trapped({ frames: 1200 }));
  expect(last(result, 'cutoff').value).toBe(result.settings.cutoff);
  expect(last(result, 'moves').value).toBe(result.moves.perParticle);
  expect(last(result, 'core').value).toBe('soft');
  const [added, complete] = [result.decisions.find(({ choice }) => choice === 'field'), last(result, 'field')];
  expect(added.statistic.value).toBeLessThan(added.threshold);
  expect(complete.statistic.value).toBeGreaterThan(complete.threshold);
  expect(complete.value).toBe('harmonic');
  // A smooth wall takes more than one parameter, and fewer than the spline has.
  expect(last(result, 'smoothing').value).toBeGreaterThan(1);
  expect(last(result, 'smoothing').value).toBeLessThan(12);
  expect((await fitReport(result))['report.html']).toMatch(
    /Automatic choices.*net flow.*error bars are made of.*smoothing/s,
  );
});

test('each error bar is the product of its factors, and a given value is recorded as given', async () => {
  const result = await fit(fluid({ density: 0.15, frames: 20 }), {
    model: 'screened-coulomb',
    cutoff: 2.5,
    noise: 0.02,
  });
  expect(last(result, 'cutoff')).toEqual({ choice: 'cutoff', value: 2.5, rule: 'Given with --cutoff.' });
  expect(result.errorFactors.map(({ of }) => of)).toEqual([...Object.keys(result.parameters), 'potential']);
  for (const { of, distance, base, factors } of result.errorFactors) {
    const error = result.parameters[of]?.error ?? interpolate(result.potential.r, result.potential.error, distance);
    expect(factors.reduce((product, { factor }) => product * factor, base) / error).toBeCloseTo(1, 4);
    expect(factors.map(({ name }) => name)).toContain('correction for localisation noise');
  }
});

test('one small picture says how many more it needs, and so many are enough', async () => {
  const picture = (frames) => fluid({ density: 0.15, particles: 60, frames, periodic: false });
  const said = await fit(picture(1)).then(
    ({ verdict }) => verdict.reasons.join(),
    ({ message }) => message,
  );
  const times = Math.max(...[...said.matchAll(/About (\d+) times as many/g)].map(([, count]) => Number(count)));
  expect(times).toBeGreaterThan(1);
  expect((await fit(picture(times))).verdict.pValue).toBeGreaterThan(0);
});
