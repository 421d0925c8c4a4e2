// Retakes docs/images/page.png. Build first; it needs Chromium.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pageText } from '../dist/src/node/page-text.js';
import { launchChromium, openPage, press } from '../test/support/chromium.js';

const folder = mkdtempSync(join(tmpdir(), 'pairfit-'));
const browser = await launchChromium();
try {
  writeFileSync(join(folder, 'pairfit.html'), await pageText());
  const { page } = await openPage(browser, join(folder, 'pairfit.html'), { viewport: { width: 1280, height: 820 } });
  await press(page, 'Try a simulated example');
  await page.getByLabel('Model', { exact: true }).selectOption('screened-coulomb');
  await press(page, 'Fit');
  await page.screenshot({ path: 'docs/images/page.png' });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
