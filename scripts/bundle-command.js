// Joins the command's modules into a few files in dist/bin/. Loaded one by one, they cost more than a small fit does.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rolldown } from 'rolldown';

/** The small packages that every fit needs. All others stay where npm puts them. */
const INCLUDED = /^(commander|ml-[\w-]+|is-any-array|simple-statistics|seedrandom)(\/|$)/;

const bundle = await rolldown({
  // Threads are started by file name, from a file beside theirs.
  input: {
    pairfit: 'dist/src/cli/main.js',
    'job-worker': 'dist/src/cli/job-worker.js',
    'fit-job': 'dist/src/cli/fit-job.js',
    'pass-worker': 'dist/src/node/pass-worker.js',
    'replica-worker': 'dist/src/node/replica-worker.js',
  },
  platform: 'node',
  external: (id, _, resolved) => !resolved && /^[\w@]/.test(id) && !id.startsWith('dist/') && !INCLUDED.test(id),
});
// What a fit of a text file loads goes in one file, and what its threads load in another.
const together = (name, test, priority) => ({ name, test, priority });
const groups = [
  together('passes', /src[\\/]measure[\\/]pass\.js$/, 2),
  together('fit', /src[\\/](cli[\\/]commands[\\/]fit|node[\\/]read-frames)\.js$/, 1),
];
const { output } = await bundle.write({
  dir: 'dist/bin',
  chunkFileNames: 'part-[name]-[hash].js',
  codeSplitting: { groups },
});
await bundle.close();
chmodSync('dist/bin/pairfit.js', 0o755);

const folders = output.flatMap(({ moduleIds = [] }) =>
  moduleIds.flatMap((id) => /.*node_modules[\\/][^\\/]+/.exec(id) ?? []),
);
const licences = [...new Set(folders)].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  // A package with no licence file has the text at the head of its source.
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file
    ? readFileSync(join(folder, file), 'utf8')
    : readFileSync(join(folder, `${name}.js`), 'utf8')
        .split('*/')[0]
        .slice(2);
  return `${name} (${license})\n\n${text.trim()}\n`;
});
writeFileSync('dist/bin/LICENSES.txt', licences.join('\n\n'));
