import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { inWorker } from '../../dist/src/cli/in-worker.js';
import { scratchFolder } from '../support/places.js';

const folder = scratchFolder();

/** Runs `body` in a worker, and aborts it at its first event. */
function aborted(name, body) {
  const path = join(folder, `${name}.mjs`);
  writeFileSync(path, `export async function run(input, { onProgress, signal }) { onProgress({}); ${body} }`);
  const controller = new AbortController();
  return inWorker(pathToFileURL(path), 7, { signal: controller.signal, onProgress: () => controller.abort() });
}

test('a worker that hears the abort hands back what it has', async () => {
  const body = 'while (!signal.aborted) await new Promise(setImmediate); return { best: input };';
  expect(await aborted('polite', body)).toEqual({ best: 7 });
});

test('a worker that never yields is ended', async () => {
  await expect(aborted('busy', 'for (;;);')).rejects.toMatchObject({ name: 'AbortError' });
});
