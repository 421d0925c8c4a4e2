import type { Command } from 'commander';
import { FIT_OPTIONS } from '../../analyses/fit/fit.js';
import { ASSESS_OPTIONS } from '../../analyses/sample/options.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, pickOptions } from '../../base/options.js';
import { READ_OPTIONS } from '../../formats/read-options.js';
import { addOptions } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, checkOutput, type OutputOptions } from '../output.js';
import { withOverlapFile } from '../overlap-file.js';
import { FIT_FILES, runFit } from '../run-fit.js';

const EXAMPLES = `
Examples:
  pairfit fit tracks.csv --pixel-size 0.212 --out fitted
  pairfit fit run.lammpstrj --model screened-coulomb --diameter 1.58`;

export function define(command: Command): void {
  const { orders, ...sample } = ASSESS_OPTIONS;
  const { loss, temperatureWeight, sumRuleWeight, isotropyWeight, structure, ...others } = FIT_OPTIONS;
  const model = Object.fromEntries(Object.entries(others).filter(([name]) => !Object.hasOwn(ASSESS_OPTIONS, name)));
  addOptions(addInput(command), model, 'The model:').option(
    '--compare',
    'fit all three models, and give the verdict of each',
  );
  addOptions(command, sample, 'The sample, and its corrections:').option(
    '--samples',
    'each file is a sample with its own window, density and field; fit one u(r) to all, and test whether they agree',
  );
  addOptions(command, { loss, orders, temperatureWeight, sumRuleWeight, isotropyWeight }, 'The loss:');
  addOptions(addOutput(command, FIT_FILES), { structure }, 'Output:');
  command
    .addHelpText('after', EXAMPLES)
    .action(
      async (files: string[], given: OutputOptions & { compare?: boolean; samples?: boolean; overlap?: string }) => {
        const options = await withOverlapFile(pickOptions(FIT_OPTIONS, given));
        if (given.compare && options.model) throw new InputError('--compare fits every model. Leave out --model.');
        const reading = pickOptions(READ_OPTIONS, given);
        const source = {
          files,
          options:
            options.byType && !given.samples ? { channels: 'auto' as const, ...definedOptions(reading) } : reading,
        };
        await checkOutput(given, [given.overlap]);
        await runFit('pairfit fit', { source, options, compare: given.compare, samples: given.samples }, given);
      },
    );
}
