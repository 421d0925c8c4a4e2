import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { pairfit, ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 });

// Other tests are using dist/, so it is packed as it stands.
const tarball = () =>
  join(
    folder,
    run(ROOT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder).trim().split('\n').at(-1),
  );
const sources = [
  ['a packed tarball', tarball],
  ...(existsSync(join(ROOT, '.git')) ? [['a git URL', () => `git+${pathToFileURL(ROOT)}`]] : []),
];

test.each(sources)('installed from %s, the command and the library fit a file', (name, source) => {
  const project = join(folder, name.replaceAll(' ', '-'));
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source());
  // Enough positions for worker threads.
  expect(pairfit(['simulate', '--frames', 1200, '--output', join(project, 'data.csv')]).status).toBe(0);

  const options = ['--model', 'screened-coulomb', '--diameter', '1.58', '--json', '--out', 'fitted'];
  const { parameters } = JSON.parse(run(project, 'npx', '--no-install', 'pairfit', 'fit', 'data.csv', ...options));
  expect(Math.abs(parameters.screeningLength.value - 0.2084)).toBeLessThan(3 * parameters.screeningLength.error);
  expect(existsSync(join(project, 'fitted/report.html'))).toBe(true);

  run(project, 'npx', '--no-install', 'pairfit', 'page');
  pairfit(['page', '--output', join(project, 'expected.html')]);
  const [page, expected] = ['pairfit.html', 'expected.html'].map((name) => statSync(join(project, name)).size);
  expect(page / expected).toBeCloseTo(1, 1);

  const program = `import { fit, readFrames } from 'pairfit';
    const result = await fit(await readFrames('data.csv'), { model: 'screened-coulomb', diameter: 1.58 });
    console.log(JSON.stringify(result.parameters));`;
  writeFileSync(join(project, 'use.js'), program);
  expect(JSON.parse(run(project, process.execPath, 'use.js'))).toEqual(parameters);
});
