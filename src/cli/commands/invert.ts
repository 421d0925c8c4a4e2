import type { Command } from 'commander';
import { INVERT_OPTIONS, invert } from '../../analyses/invert/invert.js';
import { pickOptions } from '../../base/options.js';
import { readCorrelationTable } from '../../formats/correlation-table.js';
import { columnsCsv } from '../../formats/csv.js';
import { curveFiles } from '../../formats/potential-csv.js';
import { fileSource } from '../../node/file-source.js';
import { describeInversion } from '../../present/inversion-summary.js';
import { addOptions } from '../command.js';
import { addOutput, checkOutput, commandLine, deliver, type OutputOptions } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { interruptible } from '../stop-requests.js';

export function define(command: Command): void {
  addOptions(command.argument('<file>', 'a table with the columns r and g, and perhaps error'), INVERT_OPTIONS);
  addOutput(command, 'potential.csv, g-simulated.csv and report.html').action(
    async (file: string, given: OutputOptions) => {
      await checkOutput(given, ['potential.csv', 'g-simulated.csv'], { others: [file] });
      const table = await readCorrelationTable(fileSource(file));
      const result = await withProgressBar(given, (onProgress) =>
        interruptible((signal) => invert(table, { ...pickOptions(INVERT_OPTIONS, given), onProgress, signal })),
      );
      await deliver(result, given, {
        describe: (width) => describeInversion(result, width),
        files: async () => ({
          ...curveFiles(result),
          'g-simulated.csv': columnsCsv(result.structure),
          ...(await (await import('../../present/report/simulated-reports.js')).inversionReport(result, commandLine())),
        }),
      });
    },
  );
}
