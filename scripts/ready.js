// Lets `npm start` and `npm test` be the first command in a fresh clone: installs if need be, then builds.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import './node-version.js';

if (!existsSync('node_modules/typescript')) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
}
await import('./build.js');
