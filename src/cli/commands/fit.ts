import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FIT_OPTIONS } from '../../analyses/fit/fit.js';
import { MODEL_NAMES } from '../../analyses/fit/models.js';
import { ASSESS_OPTIONS } from '../../analyses/sample/options.js';
import { InputError } from '../../base/errors.js';
import { pickOptions } from '../../base/options.js';
import { READ_OPTIONS } from '../../formats/read-options.js';
import { addOptions } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, type OutputOptions } from '../output.js';
import { FIT_FILES, runFit } from '../run-fit.js';

const EXAMPLES = `
Examples:
  pairfit fit tracks.csv --pixel-size 0.212 --out fitted
  pairfit fit run.lammpstrj --model screened-coulomb --diameter 1.58
  pairfit fit data.csv --formula "A*exp(-(r/w)^2)"
  pairfit fit data.csv --compare spline,dipolar,power-law`;

/** In `--compare data.csv`, the second word is a file and not a list of models. */
function withBareCompare(word: string, k: number, words: string[]): string {
  const next = words[k + 1] ?? '';
  const isFile = /[./\\*?]|^-$/.test(next) || (existsSync(next) && !MODEL_NAMES.some((name) => name === next));
  return word === '--compare' && isFile ? '--compare=' : word;
}

export function define(command: Command): void {
  const { orders, ...sample } = ASSESS_OPTIONS;
  const { loss, temperatureWeight, sumRuleWeight, isotropyWeight, structure, ...others } = FIT_OPTIONS;
  const model = Object.fromEntries(Object.entries(others).filter(([name]) => !Object.hasOwn(ASSESS_OPTIONS, name)));
  addOptions(addInput(command), model, 'The model:').option(
    '--compare [name,name]',
    'fit several models, and rank them (default: spline,screened-coulomb,polynomial)',
  );
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (words) => parseOptions(words.map(withBareCompare));
  addOptions(command, sample, 'The sample, and its corrections:');
  addOptions(command, { loss, orders, temperatureWeight, sumRuleWeight, isotropyWeight }, 'The loss:');
  addOptions(addOutput(command, FIT_FILES), { structure }, 'Output:');
  command
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], given: OutputOptions & { compare?: boolean | string }) => {
      const options = pickOptions(FIT_OPTIONS, given);
      const compare = given.compare === '' || given.compare;
      if (compare && options.model) {
        throw new InputError('--compare takes its own list, as in --compare spline,dipolar. Leave out --model.');
      }
      const source = { files, options: pickOptions(READ_OPTIONS, given) };
      await runFit('pairfit fit', { source, options, compare }, given);
    });
}
