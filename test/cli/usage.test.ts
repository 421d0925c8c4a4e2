import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const inFolder = (...args) => pairfit(args, { cwd: folder });

const LONG_HELPS = ['fit', 'check', 'structure', 'inspect', 'simulate', 'validate', 'plan'];

test.each(LONG_HELPS)('the help of %s fits 80 columns', (command) => {
  const lines = inFolder(command, '--help').stdout.split('\n');
  expect(lines.length).toBeGreaterThan(20);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

test.each(LONG_HELPS)('the help of %s starts with one screen of flags from its full list', (command) => {
  const [first, rest] = inFolder(command, '--help').stdout.split(/^All options follow/m);
  expect(first.split('\n').length).toBeLessThanOrEqual(24);
  for (const flag of first.match(/--(?!help)[a-z-]+/g)) expect(rest).toMatch(new RegExp(`^  ${flag}\\s`, 'm'));
});

test.each([
  [['fit'], /^pairfit: Missing .*'files'\. See "pairfit fit --help"\.\n$/],
  [['a.csv'], /^pairfit: Unknown command 'a\.csv'\. See "pairfit --help"\.\n$/],
  [['fit', 'a.csv', '--pixelsize', 1], /^pairfit: Unknown option '--pixelsize'\. Did you mean --pixel-size\?\n$/],
])('wrong usage gets one line with a remedy: %j', (args, message) => {
  expect(inFolder(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a flag is not taken for the value of the one before it', () => {
  const { status, stderr } = inFolder('demo', '--frames', 30, '--out', '--json');
  expect([status, existsSync(join(folder, '--json'))]).toEqual([2, false]);
  expect(stderr).toContain('--out needs a value');
});

test('repeated exclusions add up', () => {
  inFolder('simulate', '--frames', 20, '--output', 'a.csv');
  const regions = ['--exclude-region', '0,9,0,9', '--exclude-region', '20,29,20,29'];
  const frames = ['--exclude-frames', '0:2', '--exclude-frames', 7];
  const { data, exclusions } = JSON.parse(inFolder('inspect', 'a.csv', ...regions, ...frames, '--json').stdout);
  expect([data.frames, exclusions.regions.length]).toEqual([16, 2]);
});

test('a -- before the command changes nothing', () => {
  expect(inFolder('--', 'inspect', '--', '-a.csv').stderr).toMatch(/^pairfit: Cannot read -a\.csv/);
});
