import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FIT_OPTIONS } from '../../analyses/fit/fit.js';
import { MODEL_NAMES } from '../../analyses/fit/models.js';
import { SERIES_OPTIONS } from '../../analyses/fit/samples.js';
import { ASSESS_OPTIONS } from '../../analyses/sample/options.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, pickOptions } from '../../base/options.js';
import { curveFileNames } from '../../formats/potential-csv.js';
import { DATA_OPTIONS } from '../../read/options.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, checkOutput, type OutputOptions } from '../output.js';
import { withOverlapFile } from '../overlap-file.js';
import { FIT_FILES, runFit } from '../run-fit.js';

/** With the lines around it, this fits one screen of 24 lines. */
const FIRST_SCREEN = `Give a film or a file of positions. pairfit prints each setting that it chooses.
  pairfit fit film.tif --pixel-size 0.212 --out fitted

The options that most people need:
  --pixel-size <size>  µm per pixel, if the file is in pixels
  --columns <list>     what the columns hold, if they are misread: x,y,_,frame
  --model <name>       the form of u(r), such as screened-coulomb; by default a
                       spline, which assumes none. --compare fits several
  --diameter <length>  of a particle, for the charge Z: 1.58um
  --noise <length>     the localisation error, if you know it: 30nm
  --samples            each file is a separate sample, as in a salt series
  --out <folder>       save the result, its curves and a report with figures
  --json               print the result as JSON

If a test fails, its warning says what to try. These options add a term:
  --by-type, --radii   a u(r) for each pair of types, or for a spread of sizes
  --angular            an energy that depends on direction, as between dipoles
  --three-body         an energy for each triangle of neighbours
A trap, gravity or another field is found and fitted with no option.`;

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

/** A comparison saves each fit under the name of its model. */
function outputsOf(compare?: boolean | string): string[] {
  if (!compare) return curveFileNames();
  const models = MODEL_NAMES.flatMap((name) => [name, `${name}+*`]);
  return models.flatMap((model) => [`${model}.json`, ...curveFileNames(model)]);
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
  addOptions(command, sample, 'The sample, and its corrections:').option(
    '--samples',
    'each file is a sample with its own window, density and field; fit one u(r) to all, and test whether they agree. One CSV file is a table of samples',
  );
  addOptions(command, SERIES_OPTIONS, 'The sample, and its corrections:');
  command.option(
    '--steps',
    'one pair is released again and again, as in blinking tweezers: fit its steps, and not its positions',
  );
  addOptions(command, { loss, orders, temperatureWeight, sumRuleWeight, isotropyWeight }, 'The loss:');
  leadHelpWith(command, FIRST_SCREEN);
  addOptions(addOutput(command, FIT_FILES), { structure }, 'Output:');
  command.addHelpText('after', EXAMPLES).action(
    async (
      files: string[],
      given: OutputOptions & {
        compare?: boolean | string;
        samples?: boolean;
        separate?: string;
        steps?: boolean;
        overlap?: string;
      },
    ) => {
      const options = await withOverlapFile(pickOptions(FIT_OPTIONS, given));
      const compare = given.compare === '' || given.compare;
      if (compare && options.model) {
        throw new InputError('--compare takes its own list, as in --compare spline,dipolar. Leave out --model.');
      }
      const reading = pickOptions(DATA_OPTIONS, given);
      const source = {
        files,
        options: options.byType && !given.samples ? { channels: 'auto' as const, ...definedOptions(reading) } : reading,
      };
      if (given.steps && (compare || given.samples))
        throw new InputError(`--steps fits one model to one pair. Leave out --${compare ? 'compare' : 'samples'}.`);
      if (compare && given.samples)
        throw new InputError('--compare cannot be combined with --samples. Give each --model in turn.');
      if (given.separate !== undefined && !given.samples)
        throw new InputError('--separate is for a series. Add --samples.');
      const { rows, isTable } = given.samples ? await (await import('../sample-files.js')).samplesIn(files) : {};
      const separate = given.separate ?? (isTable ? 'all' : undefined);
      const tables = [...(given.steps ? ['diffusion.csv'] : []), ...(separate ? ['samples.csv', 'curves.csv'] : [])];
      const data = isTable && rows ? [...files, ...rows.map(({ file }) => file)] : files;
      await checkOutput(given, [...outputsOf(compare), ...tables], { data, others: [given.overlap] });
      if (given.steps) return (await import('../run-steps.js')).runSteps(source, options, given);
      await runFit('pairfit fit', { source, options, compare, samples: rows, separate }, given);
    },
  );
}
