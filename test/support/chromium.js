// Drives the page as its user does, for the tests, the benchmark and the README's picture.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';

export function findProgram(...names) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
}

export const CHROMIUM = findProgram('chromium', 'chromium-browser');

export async function launchChromium() {
  return (await import('playwright-core')).chromium.launch({ executablePath: CHROMIUM });
}

/**
 * Opens the file from disk, offline, after running the script `before`. `incidents` collects every request for
 * anything else, and every error of a script.
 */
export async function openPage(browser, path, { before, ...options } = {}) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1366, height: 768 }, ...options });
  const address = pathToFileURL(path).href;
  const incidents = [];
  page.on('request', (request) => {
    if (request.url() !== address && !request.url().startsWith('blob:')) incidents.push(request.url());
  });
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('console', (message) => message.type() === 'error' && incidents.push(message.text()));
  page.setDefaultTimeout(120_000);
  if (before) await page.addInitScript(before);
  await page.goto(address);
  return { page, incidents };
}

/** Waits until nothing is left to stop. */
export async function settled(page) {
  await page.waitForFunction(() => document.getElementById('stop').disabled);
}

export async function choose(page, files, input = '#files') {
  await page.setInputFiles(input, files);
  await settled(page);
}

export async function press(page, name) {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

/** The text of the file behind a link. */
export async function download(page, name, follow = (link) => link.click()) {
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    follow(page.getByRole('link', { name, exact: true })),
  ]);
  return readFileSync(await saved.path(), 'utf8');
}
