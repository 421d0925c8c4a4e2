import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './places.js';

export const run = (name, ...args) =>
  execFileSync(process.execPath, [join(ROOT, 'examples', name), ...args], { encoding: 'utf8' });

export function expectNear(output, label, truth, largestError) {
  const [value, error] = new RegExp(`${label} (\\S+) ± ([\\d.e+]+)`).exec(output).slice(1).map(Number);
  expect(error).toBeLessThan(largestError);
  expect(Math.abs(value - truth)).toBeLessThan(4 * error);
}
