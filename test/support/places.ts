import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');
export const COMMAND = join(ROOT, 'dist/bin/pairfit.js');

/** Data sets that are not part of the project, in the folder that PAIRFIT_DATA names. Tests that need them are skipped without it. */
export const SHARED_DATA = resolve(process.env.PAIRFIT_DATA ?? 'no-reference-data');
export const hasSharedData = existsSync(SHARED_DATA);

/** Debian's own Python, which sees Debian's packages. */
export const PYTHON = '/usr/bin/python3';
export const hasPython = (...modules) => spawnSync(PYTHON, ['-c', `import ${modules.join(',')}`]).status === 0;
export const hasProgram = (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

/** A folder that is removed after the file's tests. Call it at the top of a test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pairfit-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command. */
export function pairfit(args, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
}
