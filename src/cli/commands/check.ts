import type { Command } from 'commander';
import { CHECK_OPTIONS, check } from '../../analyses/check/check.js';
import { resultIn } from '../../analyses/given-potential/terms.js';
import { pickOptions } from '../../base/options.js';
import { curveFileNames, curveFiles } from '../../formats/potential-csv.js';
import { readFrames } from '../../node/read-frames.js';
import { describeCheck } from '../../present/check-summary.js';
import { DATA_OPTIONS } from '../../read/options.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, checkOutput, commandLine, deliver, type OutputOptions } from '../output.js';
import { withOverlapFile } from '../overlap-file.js';
import { withPotentialFile } from '../potential-file.js';
import { withProgressBar } from '../progress-bar.js';

const FIRST_SCREEN = `Give the potential as a file or by its parameters. For example:
  pairfit check tracks.csv --pixel-size 0.212 --potential u.csv --out checked

The options that most people need:
  --pixel-size <size>  µm per pixel, if the file is in pixels
  --potential <file>   a saved fit, or a table of r and u in kT
  --screening-length, --charge, --diameter
                       instead: a screened-Coulomb potential
  --model, --parameters
                       instead: another model, with all its values
  --out <folder>       save the result and a report with figures`;

export function define(command: Command): void {
  leadHelpWith(command, FIRST_SCREEN);
  addOptions(addInput(command), CHECK_OPTIONS);
  addOutput(command, 'potential.csv and report.html').action(
    async (files: string[], options: OutputOptions & { potential?: string; overlap?: string }) => {
      await checkOutput(options, curveFileNames(), { data: files, others: [options.overlap, options.potential] });
      const given = await withPotentialFile(await withOverlapFile(pickOptions(CHECK_OPTIONS, options)));
      const channels = given.byType || resultIn(given)?.pairs ? 'auto' : undefined;
      const result = await withProgressBar(options, async (onProgress) => {
        const frames = await readFrames(files, { channels, ...pickOptions(DATA_OPTIONS, options), onProgress });
        return check(frames, { ...given, onProgress });
      });
      await deliver(result, options, {
        describe: (width) => describeCheck(result, { width }),
        async files() {
          const { checkReport } = await import('../../present/report/check-report.js');
          return { ...curveFiles(result), ...(await checkReport(result, { command: commandLine() })) };
        },
      });
    },
  );
}
