// Makes what a browser needs: the page, all but its copy of nlopt-js, and that copy for the library's browser entry.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { html } from '../dist/src/present/report/html.js';
import { licencesOf, nloptNotice } from './licences.js';

const STYLES = ['base', 'side', 'content', 'picture', 'widths'];

const read = (path) => readFileSync(path, 'utf8');

async function script(name) {
  const bundle = await rolldown({
    input: `dist/src/page/${name}.js`,
    platform: 'browser',
    // A classic script, which alone can be a worker of a page on disk, has no import.meta. Nor has it an environment.
    transform: { define: { 'import.meta': '{}', 'process.env': '{}' } },
  });
  // Compressing would save little beside HDF5's binary, and takes longer than all the rest.
  const minify = { compress: false, mangle: true, codegen: { removeWhitespace: true } };
  const { output } = await bundle.generate({ format: 'iife', codeSplitting: false, minify });
  await bundle.close();
  return output[0];
}

const [main, worker] = await Promise.all([script('main'), script('worker')]);
if (/<\/script|<!--/i.test(main.code)) throw new Error("The page's script holds text that would end its element.");

const notices = [`pairfit (MIT)\n\n${read('LICENSE')}`, licencesOf([main, worker]), nloptNotice()].join('\n\n');
const parts = {
  digest: createHash('sha256').update(main.code).digest('base64'),
  style: `<style>\n${STYLES.map((name) => read(`src/page/style/${name}.css`)).join('')}</style>`,
  notices: html`${notices.replace(/\r|\f/g, '').replaceAll('\t', '  ')}`.markup,
  // HDF5's binary is a string of bytes that HTML cannot carry as they are.
  worker: gzipSync(worker.code, { level: 4 }).toString('base64'),
  script: `<script>${main.code}</script>`,
};
mkdirSync('dist/page');
writeFileSync(
  'dist/page/template.html',
  read('src/page/page.html').replace(
    /(?:<!-- )?@(digest|style|notices|worker|script)@(?: -->)?/g,
    (_, name) => parts[name],
  ),
);

const nlopt = read(createRequire(import.meta.url).resolve('nlopt-js'));
writeFileSync('dist/src/browser/nlopt-text.js', `/*! ${nloptNotice()}*/\nexport default ${JSON.stringify(nlopt)};\n`);
