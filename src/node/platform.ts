/** Gives the analyses what they need of Node. Each entry point imports this for its effect. */
import { availableParallelism } from 'node:os';
import { provideNlopt } from '../../search/nlopt.js';
import { provideThreads } from '../base/threads.js';
import { limitMemories } from '../base/webassembly.js';
import { ADDRESS_LIMIT, roomForMemory, threadsThatFit } from './address-space.js';

if (ADDRESS_LIMIT < Infinity) limitMemories(roomForMemory);

// Run from TypeScript source, as in tests, there is no compiled worker to load.
if (import.meta.url.endsWith('.js')) {
  provideThreads({
    cores: availableParallelism(),
    async start(worker, wanted) {
      const size = Math.min(wanted, threadsThatFit(worker));
      if (size < 1) return undefined;
      return (await import('./pool.js')).openPool(new URL(`./${worker}-worker.js`, import.meta.url), size);
    },
  });
}

// Imported in the usual way, nlopt-js installs handlers that turn any later error of the host into exit code 7.
provideNlopt(async (standIns) => {
  const [{ createRequire }, { readFile }, { compileFunction }] = await Promise.all([
    import('node:module'),
    import('node:fs/promises'),
    import('node:vm'),
  ]);
  const require = createRequire(import.meta.url);
  const filename = require.resolve('nlopt-js');
  const module = { exports: {} };
  const ownProcess = { versions: process.versions, argv: [], on: (): void => undefined };
  const scope = { module, exports: module.exports, require, process: ownProcess, ...standIns };
  compileFunction(await readFile(filename, 'utf8'), Object.keys(scope), { filename })(...Object.values(scope));
  return module.exports;
});
