// Remakes the pictures of the README and the guide from the guide's simulated film. Build first; it needs Chromium.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../test/support/chromium.js';

const ROOT = join(import.meta.dirname, '..');
const STYLE = `
  main { display: inline-flex; gap: 12px; align-items: center; padding: 8px; background: #fff; font: 17px sans-serif }
  figure { margin: 0; text-align: center }
  figure > svg { display: block; height: 240px; width: auto; margin-bottom: 6px }
  b { font-size: 30px; color: #555 }`;

const folder = mkdtempSync(join(tmpdir(), 'pairfit-'));
const pairfit = (line) =>
  execFileSync(process.execPath, [join(ROOT, 'dist/bin/pairfit.js'), ...line.split(' ')], { cwd: folder });
const svg = (name) => readFileSync(join(folder, `${name}.svg`), 'utf8').replace(/^<\?xml.*\n/, '');
const figure = (drawing, caption = '') => `<figure>${drawing}${caption}</figure>`;

const browser = await launchChromium();
try {
  pairfit('simulate --frames 300 --output film.tif');
  pairfit('fit film.tif --out shape');
  pairfit('fit film.tif --model screened-coulomb --diameter 1.58 --out fitted');
  const marked = svg('shape/film-marks');
  const pictures = {
    'film-to-potential': [
      figure(marked.replaceAll(/<circle.*?\/>/g, ''), 'A film (simulated)'),
      figure(marked, 'The located particles'),
      figure(svg('shape/potential'), 'u(r), with no model assumed'),
    ].join('<b>→</b>'),
    film: figure(marked, 'The located particles') + figure(svg('shape/film-residual'), 'The residual'),
    guide: figure(svg('fitted/potential')),
  };
  const page = await browser.newPage({ viewport: { width: 1400, height: 400 }, deviceScaleFactor: 1.5 });
  for (const [name, content] of Object.entries(pictures)) {
    await page.setContent(`<style>${STYLE}</style><main>${content}</main>`);
    await page.locator('main').screenshot({ path: join(ROOT, `docs/images/${name}.png`) });
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
