// The page against the command on one thread, for a million positions: `node test/bench/page.js [FOLDER]`.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';
import { CHROMIUM, choose, download, launchChromium, openPage, press } from '../support/chromium.js';
import { dataFile, FOLDER } from './data.js';
import { COMMAND } from './measure.js';

const pairfit = (...args) => execFileSync(process.execPath, [COMMAND, ...args], { stdio: 'pipe', maxBuffer: 2 ** 26 });

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function measure(browser, html, file, model, out) {
  let expected;
  const command = await seconds(() => {
    expected = pairfit('fit', file, '--model', model, '--threads', '1', '--json', '--out', out);
  });
  const bare = await seconds(() => pairfit('fit', file, '--model', model, '--threads', '1', '--json'));
  const { page } = await openPage(browser, html);
  await page.getByLabel('Model', { exact: true }).selectOption(model);
  const inPage = await seconds(async () => {
    await choose(page, file);
    await press(page, 'Fit');
  });
  const [theirs, ours] = [expected, await download(page, 'result.json')].map((text) => JSON.parse(text).potential.u);
  await page.close();
  return { command, bare, page: inPage, difference: Math.max(...ours.map((u, i) => Math.abs(u - theirs[i]))) };
}

/**
 * For each model, the median seconds from the file to the report, in the `page` and by the `command`; their `ratio`; the
 * seconds of the `bare` command, which makes no report; and the greatest `difference` in u, in kT.
 * Undefined without Chromium. The data are kept in `folder`.
 */
async function measurePage(folder, positions, rounds) {
  if (!CHROMIUM) return undefined;
  const file = await dataFile(folder, positions);
  const html = join(folder, 'pairfit.html');
  pairfit('page', '--output', html);
  const browser = await launchChromium();
  const models = {};
  try {
    for (const model of ['spline', 'screened-coulomb']) {
      const runs = [];
      while (runs.length < rounds) runs.push(await measure(browser, html, file, model, join(folder, 'fitted')));
      const [page, command, bare] = ['page', 'command', 'bare'].map((name) => median(runs.map((run) => run[name])));
      models[model] = {
        page,
        command,
        bare,
        ratio: page / command,
        difference: Math.max(...runs.map((run) => run.difference)),
      };
    }
  } finally {
    await browser.close();
  }
  return { megabytes: statSync(html).size / 1e6, models };
}

/** Prints a line for each model. */
export async function benchmarkPage(folder = FOLDER, positions = 1e6, rounds = 5) {
  const measured = await measurePage(folder, positions, rounds);
  console.log(measured ? `The page has ${measured.megabytes.toFixed(1)} MB.` : 'There is no chromium on the PATH.');
  for (const [model, { page, command, bare, ratio, difference }] of Object.entries(measured?.models ?? {})) {
    const times = `${page.toFixed(2)} s against ${command.toFixed(2)} s (${bare.toFixed(2)} s with no report)`;
    console.log(`${model.padEnd(18)}${ratio.toFixed(2)} ×   ${times}; u differs by ${difference.toExponential(0)} kT`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await benchmarkPage(process.argv[2]);
