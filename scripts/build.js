// Compiles the package into dist/.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import './node-version.js';

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

await import('./compile-kernels.js');
rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, 'bin', 'tsc')], { stdio: 'inherit' });
await import('./bundle-command.js');
await import('./bundle-page.js');
