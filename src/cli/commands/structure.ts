import type { Command } from 'commander';
import { STRUCTURE_OPTIONS, structure } from '../../analyses/structure/structure.js';
import { definedOptions, pickOptions } from '../../base/options.js';
import { readFrames } from '../../node/read-frames.js';
import { STRUCTURE_FILES, structureTables } from '../../present/structure-csv.js';
import { describeStructure } from '../../present/structure-summary.js';
import { DATA_OPTIONS } from '../../read/options.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, checkOutput, commandLine, deliver, type OutputOptions } from '../output.js';
import { withOverlapFile } from '../overlap-file.js';
import { withProgressBar } from '../progress-bar.js';

const FIRST_SCREEN = `No option is needed. For example:
  pairfit structure tracks.csv --pixel-size 0.212 --out g

The options that most people need:
  --pixel-size <size>  µm per pixel, if the file is in pixels
  --max-distance, --bin-width
                       the range and the resolution of g(r)
  --by-type            also give g(r) for each pair of types
  --out <folder>       save g(r), its inversions and a report with figures`;

export function define(command: Command): void {
  leadHelpWith(command, FIRST_SCREEN);
  addOptions(addInput(command), STRUCTURE_OPTIONS);
  addOutput(command, 'structure.csv, potential.csv and report.html').action(
    async (files: string[], options: OutputOptions & { overlap?: string }) => {
      await checkOutput(options, STRUCTURE_FILES, { data: files, others: [options.overlap] });
      const given = await withOverlapFile(pickOptions(STRUCTURE_OPTIONS, options));
      const result = await withProgressBar(options, async (onProgress) => {
        const reading = {
          ...(given.byType && { channels: 'auto' as const }),
          ...definedOptions(pickOptions(DATA_OPTIONS, options)),
        };
        const frames = await readFrames(files, { ...reading, onProgress });
        return structure(frames, { ...given, onProgress });
      });
      await deliver(result, options, {
        describe: (width) => describeStructure(result, { width }),
        async files() {
          const { structureReport } = await import('../../present/report/structure-report.js');
          return { ...structureTables(result), ...(await structureReport(result, { command: commandLine() })) };
        },
      });
    },
  );
}
