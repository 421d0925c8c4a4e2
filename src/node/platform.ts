/** Gives the analyses what they need of Node. Each entry point imports this for its effect. */
import { availableParallelism } from 'node:os';
import { provideNlopt } from '../../search/nlopt.js';
import { provideThreads } from '../base/threads.js';

// Run from TypeScript source, as in tests, there is no compiled worker to load.
if (import.meta.url.endsWith('.js')) {
  provideThreads({
    cores: availableParallelism(),
    async start(worker, size) {
      const { Tinypool } = await import('tinypool');
      const filename = new URL(`./${worker}-worker.js`, import.meta.url).href;
      const pool = new Tinypool({ filename, minThreads: size, maxThreads: size, execArgv: [] });
      return { size, run: (job) => pool.run(job), destroy: () => pool.destroy() };
    },
  });
}

// Imported in the usual way, nlopt-js installs handlers that turn any later error of the host into exit code 7.
provideNlopt(async () => {
  const [{ createRequire }, { readFile }, { compileFunction }] = await Promise.all([
    import('node:module'),
    import('node:fs/promises'),
    import('node:vm'),
  ]);
  const require = createRequire(import.meta.url);
  const filename = require.resolve('nlopt-js');
  const module = { exports: {} };
  const standIn = { versions: process.versions, argv: [], on: (): void => undefined };
  const run = compileFunction(await readFile(filename, 'utf8'), ['module', 'exports', 'require', 'process'], {
    filename,
  });
  run(module, module.exports, require, standIn);
  return module.exports;
});
