import type { Command } from 'commander';
import { InputError } from '../../base/errors.js';
import { pickOptions } from '../../base/options.js';
import { locatedCsv } from '../../formats/located-csv.js';
import { locate } from '../../node/locate.js';
import { writeWhole } from '../../node/write-whole.js';
import { plain } from '../../present/plain.js';
import { LOCATE_OPTIONS } from '../../read/options.js';
import { addOptions } from '../command.js';
import { printNotes, printWarnings } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { protectFromFile } from '../protect-inputs.js';
import { interruptible } from '../stop-requests.js';

const TABLE = `
The table has frame, from 0; x and y, in pixels from the centre of the first pixel;
ep, their uncertainty; size and brightness; type, if there are two kinds; and
radius, if the film shows that the particles differ in size.
To go straight to u(r): pairfit fit FILM --pixel-size S`;

export function define(command: Command): void {
  command
    .argument('<files...>', 'a film, or a folder of pictures')
    .option('--output <file>', 'the table of positions, as CSV (default: stdout)')
    .option('--json', 'with --output: print what the locator learned, as JSON');
  addOptions(command, LOCATE_OPTIONS)
    .addHelpText('after', TABLE)
    .action(async (files: string[], { output = '-', json, ...options }: { output?: string; json?: boolean }) => {
      if (files.includes('-'))
        throw new InputError('A film is read more than once, so it cannot come from a pipe. Name its file.');
      if (output === '') throw new InputError('--output needs the name of a file.');
      if (json && output === '-') throw new InputError('--json would mix with the table on stdout. Add --output FILE.');
      if (output !== '-') await protectFromFile(output, { data: files });
      const { positions, ...result } = await withProgressBar({ json }, (onProgress) =>
        interruptible((signal) => locate(files, { ...pickOptions(LOCATE_OPTIONS, options), onProgress, signal })),
      );
      const table = locatedCsv(positions, result.locator);
      if (output === '-') for (const chunk of table) process.stdout.write(chunk);
      else await writeWhole({ [output]: table });
      if (json) process.stdout.write(`${JSON.stringify({ ...result, positions: positions.x.length }, null, 2)}\n`);
      printNotes(result.notes);
      printWarnings(result.warnings);
      const { pictures, blank } = result.locator;
      const found = `${positions.x.length} positions from ${pictures - blank} picture${pictures - blank > 1 ? 's' : ''}`;
      if (output !== '-') process.stderr.write(`Saved ${found} in ${plain(output)}.\n`);
    });
}
