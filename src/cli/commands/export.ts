import { extname } from 'node:path';
import type { Command } from 'commander';
import { readResult } from '../../node/read-result.js';
import { writeWhole } from '../../node/write-whole.js';
import { EXPORT_OPTIONS, type ExportOptions, exportWithWarnings } from '../../present/export.js';
import { plain } from '../../present/plain.js';
import { addOptions } from '../command.js';
import { printWarnings } from '../output.js';
import { protectFromFile } from '../protect-inputs.js';

const FORMAT_OF_EXTENSION: Record<string, ExportOptions['to']> = { '.csv': 'csv', '.json': 'hoomd' };

export function define(command: Command): void {
  addOptions(command.argument('<result>', 'a result.json, or the folder that holds one'), EXPORT_OPTIONS)
    .option('--output <file>', 'default: stdout. Without --to, .csv picks csv, .json hoomd, and all else lammps')
    .action(async (path: string, { output, ...options }: ExportOptions & { output?: string }) => {
      if (output !== undefined && output !== '-') await protectFromFile(output, { others: [path] });
      const result = await readResult(path);
      const to = options.to ?? FORMAT_OF_EXTENSION[extname(output ?? '').toLowerCase()];
      const { text: table, warnings } = exportWithWarnings(result, { ...options, to });
      printWarnings(warnings);
      if (output === undefined || output === '-') {
        process.stdout.write(table);
        return;
      }
      await writeWhole({ [output]: table });
      process.stderr.write(`Saved ${plain(output)}.\n`);
    });
}
