// The last release, built from this repository's history, to be measured beside the present code.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMIT = '7996b5b';

/** The path of its command. It is built in `folder` unless it is there already. */
export function lastRelease(folder) {
  const clone = join(folder, COMMIT);
  const command = join(clone, 'dist', 'bin', 'pairfit.js');
  if (!existsSync(command)) {
    const repository = fileURLToPath(new URL('../..', import.meta.url));
    if (!existsSync(clone)) execSync(`git clone --quiet "${repository}" "${clone}"`);
    execSync(`git checkout --quiet ${COMMIT} && npm ci --no-audit --no-fund`, { cwd: clone, stdio: 'ignore' });
  }
  return command;
}
