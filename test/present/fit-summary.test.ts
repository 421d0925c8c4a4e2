import { expect, test } from 'vitest';
import { describeFit } from '../../src/present/fit-summary.js';
import { quotedDistances } from '../../src/present/quoted-distances.js';
import { energy, madeUpResult } from '../support/made-up-result.js';

const verdict = (status, reasons = []) => ({
  verdict: { status, pValue: status === 'undetermined' ? null : 1e-9, reasons },
});

test('a summary gives the answer, what was chosen and the verdict, within the width', () => {
  const text = describeFit(madeUpResult({ aspect: { value: 1.007, error: 0.002 } }), { width: 80 });
  for (const fact of [
    '208.4 ± 3.7 nm',
    '4120 ± 240',
    'cutoff 4 µm',
    '100 blocks of 4 frames',
    '1.0070 ± 0.0020',
    '1 stuck particle',
  ]) {
    expect(text).toContain(fact);
  }
  expect(text).toMatch(/Verdict +consistent \(p = 0.42/);
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
});

test('the truth and the value before a noise correction stand beside the answer', () => {
  const uncorrected = { parameters: { screeningLength: { value: 0.223, error: 0.004 } }, u: [] };
  const text = describeFit(madeUpResult({ uncorrected }), {
    truth: { energy, parameters: { screeningLength: 0.201 } },
    width: 200,
  });
  expect(text).toContain('208.4 ± 3.7 nm; uncorrected 223.0 ± 4.0 nm; truth 201 nm, 2.0 error bars away');
  expect(text).toContain('a run without the correction differs');
});

test('a spline shows values of u and its well', () => {
  const well = { depth: { value: 0.29, error: 0.02 }, distance: { value: 2.5, error: 0.03 } };
  const text = describeFit(madeUpResult({ model: 'spline', parameters: {}, well }));
  expect(text).toMatch(/u\(2 µm\) +0.398 ± 0.036 kT/);
  for (const [, r, u] of text.matchAll(/^u\((\S+) µm\) +(\S+)/gm))
    expect(Math.abs(u - energy(Number(r)))).toBeLessThan(0.006);
  expect(text).toContain('0.290 ± 0.020 kT deep, at r = 2.500 ± 0.030 µm');
});

test.each([
  ['UNFINISHED', { finished: false }],
  ['UNDETERMINED', verdict('undetermined')],
  ['INCONSISTENT', verdict('inconsistent')],
  ['UNCORRECTED', { warnings: [{ code: 'localisation-noise', message: '' }] }],
])('%s is said before any parameter', (word, changes) => {
  expect(describeFit(madeUpResult(changes))).toMatch(new RegExp(`${word}.*κ⁻¹`, 's'));
});

test('no interaction is a limit, with no values of u and no temperatures', () => {
  const text = describeFit(madeUpResult({ parameters: {}, upperLimit: { energy: 0.081, distance: 2 } }));
  expect(text).toContain('no interaction detected: |u| < 0.081 kT beyond 2 µm');
  expect(text).not.toContain('±');
});

function summaryWith(settings, { lengthUnit = 'um', ...changes } = {}) {
  const result = madeUpResult(changes);
  return describeFit({
    ...result,
    settings: { ...result.settings, ...settings },
    data: { ...result.data, lengthUnit },
  });
}

test('Z comes with what it rests on, and with any unit that was assumed', () => {
  expect(summaryWith({ diameter: 1.5 })).toMatch(/4120 ± 240 \(charge\)\n +for σ = 1.5 µm and λ_B = 0.714 nm\n\n/);
  expect(summaryWith({ diameter: 1.5 }, { lengthUnit: 'file' })).toMatch(/0.0037 file units.*if the file is in µm/s);
});

test.each([
  ['a diameter in pixels', { diameter: 7.45 }, 1, 'as close as 0.21 diameters'],
  ['a forgotten pixel size', { diameter: 1.58 }, 1 / 0.212, 'stay 4.8 diameters apart'],
  ['a Bjerrum length in nm with no unit', { diameter: 1.5, bjerrumLength: 0.714 }, 1, 'so long a λ_B'],
])('%s puts Z in doubt', (_, settings, scale, cause) => {
  const { potential } = madeUpResult();
  const scaled = { ...potential, r: potential.r.map((r) => r * scale) };
  expect(summaryWith(settings, { potential: scaled })).toMatch(new RegExp(`Z IS IN DOUBT: .*${cause}`));
});

test('data in pixels need a pixel size for Z as well', () => {
  const parameters = { referenceEnergy: { value: 1, error: 0.1 } };
  expect(summaryWith({}, { lengthUnit: 'px', parameters })).toContain('needs --diameter and --pixel-size');
});

test('options of another model are named as unused, and not as settings', () => {
  const spline = summaryWith({ diameter: 1.5, degree: 3, smoothing: 2 }, { model: 'spline', parameters: {} });
  expect(spline).toMatch(
    /smoothing 2.*Not used +--diameter: for .*κ⁻¹.* Z, fit with --model\s+screened-coulomb\n +--degree: only/s,
  );
  expect(summaryWith({ smoothing: 2 })).not.toContain('smoothing 2');
  expect(summaryWith({ diameter: 1.5, degree: 5 })).not.toContain('Not used');
});

test('the choices that shape a fit are shown', () => {
  expect(summaryWith({ degree: 3, repulsive: true, noise: [30] }, { model: 'polynomial' })).toMatch(
    /noise 30 µm.*polynomial of degree 3, with no attraction allowed/s,
  );
  expect(summaryWith({ loss: 'paper' })).toMatch(/by the paper's estimator.*not by the paper's values/s);
});

test('a stretch has its direction, and the pixel size that undoes what is clear of it', () => {
  const result = madeUpResult({ aspect: { value: 0.997, error: 0.02 }, aspectZ: { value: 0.5, error: 0.01 } });
  const text = describeFit({ ...result, data: { ...result.data, pixelSize: [0.2, 0.2, 0.2] } }, { width: 200 });
  expect(text).toMatch(/x was read.*no clear error\n.*z was read.*too short\n.*--pixel-size 0.2,0.2,0.4\n/);
  expect(describeFit(result, { width: 200 })).toContain('multiplying the axes by 1, 1, 2');
});

test('fits with nearly the same range quote the same distances, all within it', () => {
  expect(quotedDistances([2.39, 6.41])).toEqual([2.5, 3, 3.5, 4, 5]);
  expect(quotedDistances([2.36, 6.6])).toEqual([2.5, 3, 3.5, 4, 5]);
  expect(quotedDistances([1, 1.1])).toEqual([1.005, 1.01, 1.02, 1.05, 1.06]);
});

test('a model that misfits is followed by the spline, and a spline is not', () => {
  const misfit = { verdict: { ...verdict('inconsistent').verdict, failures: [{ part: 'sumRule' }] } };
  expect(describeFit(madeUpResult(misfit))).toContain('Next, fit with --model spline');
  expect(describeFit(madeUpResult({ ...misfit, model: 'spline' }))).not.toContain('Next');
});
