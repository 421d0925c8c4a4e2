// Joins the command's modules into a few files in dist/bin/. Loaded one by one, they cost more than a small fit does.
import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { rolldown } from 'rolldown';
import { licencesOf } from './licences.js';

/** The small packages that every fit needs. All others stay where npm puts them. */
const INCLUDED = /^(commander|fft\.js|jsep|ml-[\w-]+|is-any-array|simple-statistics|seedrandom)(\/|$)/;

const bundle = await rolldown({
  // Threads are started by file name, from a file beside theirs.
  input: {
    pairfit: 'dist/src/cli/start.js',
    'job-worker': 'dist/src/cli/job-worker.js',
    'fit-job': 'dist/src/cli/fit-job.js',
    'locate-worker': 'dist/src/node/locate-worker.js',
    'pass-worker': 'dist/src/node/pass-worker.js',
    'replica-worker': 'dist/src/node/replica-worker.js',
  },
  platform: 'node',
  // Its published entry is CommonJS, of which nothing could be left out.
  resolve: {
    alias: { 'ml-matrix': join(dirname(createRequire(import.meta.url).resolve('ml-matrix')), 'src/index.js') },
  },
  external: (id, _, resolved) => !resolved && /^[\w@]/.test(id) && !id.startsWith('dist/') && !INCLUDED.test(id),
});
// What a fit of a text file loads goes in one file, and what its threads load in another.
const together = (name, test, priority) => ({ name, test, priority });
const groups = [
  together('start', /src[\\/]cli[\\/]supervisor\.js$/, 3),
  together('passes', /src[\\/]measure[\\/]pass\.js$/, 2),
  together('fit', /src[\\/](cli[\\/](main|commands[\\/]fit)|node[\\/]read-frames)\.js$/, 1),
];
const { output } = await bundle.write({
  dir: 'dist/bin',
  chunkFileNames: 'part-[name]-[hash].js',
  codeSplitting: { groups },
  // The names of functions and classes are kept, for the sake of stack traces.
  minify: { compress: true, mangle: { keepNames: { function: true, class: true } } },
});
await bundle.close();
chmodSync('dist/bin/pairfit.js', 0o755);

// The JPEG decoder's binary is included as a module of ours.
const mozjpeg = { moduleIds: [createRequire(import.meta.url).resolve('@jsquash/jpeg')] };
writeFileSync('dist/bin/LICENSES.txt', licencesOf([...output, mozjpeg]));
