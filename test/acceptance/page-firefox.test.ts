/** The page's main job, from disk in Firefox. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { FIREFOX, withFirefox } from '../support/firefox.js';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const command = (...args) => pairfit(args, { cwd: folder });

test.skipIf(!FIREFOX)('in Firefox, the page fits a table as the command does', async () => {
  command('page');
  command('simulate', '--frames', 30, '--pixel-size', 0.212, '--output', 'tracks.csv');
  await withFirefox(join(folder, 'firefox'), async (send) => {
    const find = async (value) => Object.values(await send('FindElement', { using: 'css selector', value }))[0];
    const type = async (selector, text) => send('ElementSendKeys', { id: await find(selector), text });
    const click = async (selector) => send('ElementClick', { id: await find(selector) });
    const run = (script) => send('ExecuteScript', { script, args: [] });
    await send('SetWindowRect', { width: 1366, height: 860 });
    await send('Navigate', { url: pathToFileURL(join(folder, 'pairfit.html')).href });
    await type('#files', join(folder, 'tracks.csv'));
    await find('#fit:enabled');
    await type('#setting-pixelSize', '0,212');
    await click('#add-region');
    await click('option[value="screened-coulomb"]');
    await click('#fit');
    await click('a[download="result.json"]');
    const saved = () => JSON.parse(readFileSync(join(folder, 'firefox', 'result.json'), 'utf8'));
    const result = await vi.waitFor(saved, { timeout: 60_000 });

    const line = await run('return document.getElementById("command").textContent');
    expect(line).toMatch(/--pixel-size 0\.212 --model screened-coulomb --exclude-region/);
    const expected = JSON.parse(command(...line.split(' ').slice(1), '--json').stdout);
    expect(result.potential.u).toEqual(expected.potential.u.map((u) => expect.closeTo(u, 5)));
    expect(await run('return document.getElementById("report").shadowRoot.textContent')).toContain(
      `Verdict: ${expected.verdict.status}`,
    );
  });
});
