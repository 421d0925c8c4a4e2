import type { Command } from 'commander';
import { InputError } from '../../base/errors.js';
import { pageText } from '../../node/page-text.js';
import { writeWhole } from '../../node/write-whole.js';
import { plain } from '../../present/plain.js';

export function define(command: Command): void {
  command
    .option('--output <file>', 'the file to write, or - for stdout', 'pairfit.html')
    .action(async ({ output }: { output: string }) => {
      if (output === '') throw new InputError('--output needs the name of a file, such as pairfit.html.');
      const page = await pageText();
      if (output === '-') {
        process.stdout.write(page);
        return;
      }
      await writeWhole({ [output]: page });
      const size = (Buffer.byteLength(page) / 1e6).toFixed(1);
      process.stderr.write(`Saved ${plain(output)} (${size} MB). Open it in a browser; it needs no network.\n`);
    });
}
