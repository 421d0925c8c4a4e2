import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../base/errors.js';

/** The page as built, with the installed nlopt-js put in unchanged: whoever replaces that package gets a page with theirs. */
export async function pageText(): Promise<string> {
  const { resolve } = createRequire(import.meta.url);
  const template = await readFile(join(dirname(resolve('pairfit/package.json')), 'dist/page/template.html'), 'utf8');
  const path = resolve('nlopt-js');
  const nlopt = await readFile(path, 'utf8');
  if (/<\/script|<!--|\0/i.test(nlopt)) {
    throw new InputError(`${path} holds "</script", "<!--" or a null byte, which a page cannot. Escape those in it.`);
  }
  return template.replace('@nlopt@', () => nlopt);
}
