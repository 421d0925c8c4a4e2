import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

describe('with data', () => {
  const [data, fitted] = [join(folder, 'data.csv'), join(folder, 'fitted')];
  const verdictOf = (...flags) => JSON.parse(pairfit(['validate', data, '--json', ...flags]).stdout).verdict;
  beforeAll(() => {
    pairfit(['simulate', '--pixel-size', 0.212, '--frames', 80, '--output', data]);
    const flags = ['--pixel-size', 0.212, '--window', '0,135.68,0,101.76', '--model', 'screened-coulomb'];
    mkdirSync(fitted);
    writeFileSync(join(fitted, 'result.json'), pairfit(['fit', data, ...flags, '--json']).stdout);
  });

  test('a fit reproduces the g(r) of its data, read as they were for the fit', () => {
    expect(verdictOf('--potential', fitted).status).toBe('consistent');
  });

  test('a potential with a fifth too much charge does not', () => {
    const verdict = verdictOf(
      '--pixel-size',
      0.212,
      '--screening-length',
      0.2084,
      '--charge',
      5000,
      '--diameter',
      1.58,
    );
    expect(verdict).toMatchObject({ status: 'inconsistent', reasons: [expect.stringMatching(/at r = 2\.\d+ µm/)] });
  });

  test('a result alone gives the conditions of the replicas, which are summarised and saved', () => {
    const out = join(folder, 'replicas');
    const flags = ['--replicas', 2, '--frames', 30, '--precision', 0.05, '--threads', 1, '--out', out];
    const { stdout } = pairfit(['validate', '--potential', fitted, ...flags]);
    expect(stdout).toMatch(/0\.03[12]\d? per µm²[\s\S]*135\.7 × 101\.8 µm[\s\S]*Cramér-Rao[\s\S]*5% in κ⁻¹/);
    expect(stdout).toMatch(/truth in \d of 2 fits.*It takes 10 replicas to tell how many frames/s);
    expect(readFileSync(join(out, 'accuracy.csv'), 'utf8')).toMatch(
      /^r,u,screened-coulomb bias,.*spline errorBar\n2\.[45]/,
    );
  });

  test.each([
    [[data, '--replicas', 5], /--replicas applies to simulated replicas/],
    [[data, 'result.json'], /--potential result.json/],
    [[fitted], /as --potential .*fitted/],
    [['--potential', fitted, '--out', fitted], /would replace/],
  ])('a misplaced option is refused: %#', (flags, message) => {
    expect(pairfit(['validate', ...flags])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
