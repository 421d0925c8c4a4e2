import type { Command } from 'commander';
import { FIT_OPTIONS } from '../../analyses/fit.js';
import { InputError } from '../../errors.js';
import { READ_OPTIONS } from '../../formats/read-frames.js';
import { pickOptions } from '../../options.js';
import { addOptions } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, type OutputOptions } from '../output.js';
import { FIT_FILES, runFit } from '../run-fit.js';

export function define(command: Command): void {
  addOptions(addInput(command), FIT_OPTIONS).option('--compare', 'fit all three models, and give the verdict of each');
  addOutput(command, FIT_FILES).action(async (files: string[], given: OutputOptions & { compare?: boolean }) => {
    const options = pickOptions(FIT_OPTIONS, given);
    if (given.compare && options.model) throw new InputError('--compare fits every model. Leave out --model.');
    const source = { files, options: pickOptions(READ_OPTIONS, given) };
    await runFit('pairfit fit', { source, options, compare: given.compare }, given);
  });
}
