import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { resultIn } from '../../analyses/given-potential/terms.js';
import type { PotentialResult } from '../../analyses/result.js';
import {
  REFIT_OPTIONS,
  REPLICA_OPTIONS,
  VALIDATE_OPTIONS,
  type ValidateOptions,
} from '../../analyses/validate/options.js';
import type { Truth, ValidationEvent, ValidationResult } from '../../analyses/validate/result.js';
import { validate } from '../../analyses/validate/validate.js';
import { VALIDATE_FIT_OPTIONS, validateFit } from '../../analyses/validate-fit/validate-fit.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, flagOf, pickOptions } from '../../base/options.js';
import { columnsCsv } from '../../formats/csv.js';
import { READ_OPTIONS } from '../../formats/read-options.js';
import type { ReadOptions } from '../../formats/read-sources.js';
import { SELECT_OPTIONS } from '../../frames/select.js';
import { boxOf } from '../../frames/window/window.js';
import { readFrames } from '../../node/read-frames.js';
import { describeFitValidation, describeValidation } from '../../present/validation-summary.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addOutput, checkOutput, commandLine, deliver, type OutputOptions, printNotes } from '../output.js';
import { withPotentialFile } from '../potential-file.js';
import { withProgressBar } from '../progress-bar.js';
import { addSimulation, type SimulationFlags } from '../simulation.js';
import { interruptible } from '../stop-requests.js';
import { watch } from '../watch.js';

const FIRST_SCREEN = `To test the error bars, by fitting many simulated samples:
  pairfit validate --potential fitted --frames 400
To test whether a fitted u(r) reproduces the measured g(r):
  pairfit validate tracks.csv --potential fitted --out loop

The options that most people need:
  --potential <file>   a saved fit, or a table of r and u in kT
  --replicas <n>       how many samples to simulate and fit
  --frames <n>         how many frames each sample has
  --frame-rate, --noise, --exposure
                       the camera of your experiment
  --out <folder>       save the result and its tables`;

export function define(command: Command): void {
  leadHelpWith(command, FIRST_SCREEN);
  const { pixelSize, window, periodic, ...reading } = READ_OPTIONS;
  const heading = 'With files (also the potential, --pixel-size, --noise, --frames and --seed):';
  command.argument('[files...]', 'measured positions: test whether the potential reproduces their g(r) instead');
  addSimulation(command, { withModel: false });
  addOptions(command, REPLICA_OPTIONS, 'The replicas:');
  addOptions(command, REFIT_OPTIONS, 'The fit of each:');
  addOptions(command, { window, periodic }, heading).option(
    '--no-periodic',
    'the window is open, even if the file says otherwise',
  );
  addOptions(command, { ...reading, ...SELECT_OPTIONS }, heading);
  addOutput(command, 'and accuracy.csv or, with files, structure.csv and report.html').action(
    async (files: string[], { json, out, ...flags }: SimulationFlags & OutputOptions) => {
      const allowed = files.length > 0 ? { ...READ_OPTIONS, ...VALIDATE_FIT_OPTIONS } : VALIDATE_OPTIONS;
      const stray = Object.keys(flags).find((name) => !Object.hasOwn(allowed, name));
      if (stray) {
        const scope = files.length > 0 ? 'to simulated replicas, and not to' : 'only to';
        throw new InputError(`${flagOf(stray)} applies ${scope} files of positions. Leave it out.`);
      }
      await checkOutput({ out }, ['accuracy.csv', 'structure.csv'], { data: files, others: [flags.potential] });
      const options = await withPotentialFile(flags);
      await (files.length > 0 ? compareWithData(files, options, { json, out }) : replicate(options, { json, out }));
    },
  );
}

async function replicate(options: ValidateOptions, output: OutputOptions): Promise<void> {
  const { result, picture } = await watch<ValidationEvent, ValidationResult>(
    output,
    async () => new (await import('../../present/dashboard/validation-board.js')).ValidationBoard(),
    (control) => validate({ ...options, ...control }),
  );
  const columns = stacked<Truth & Typed>(result.truth.pairs ?? [result.truth], (truth, n) => {
    const curves = result.models.flatMap((each) => {
      const { potential } = each.pairs?.[n] ?? each;
      return potential
        ? (['bias', 'scatter', 'errorBar'] as const).map((name) => [`${each.model} ${name}`, potential[name]])
        : [];
    });
    return { ...truth.potential, ...Object.fromEntries(curves) };
  });
  await deliver(result, output, {
    describe: (width) => describeValidation(result, width),
    picture,
    files: async () => ({ 'accuracy.csv': columnsCsv(columns) }),
  });
}

async function compareWithData(files: string[], options: ValidateOptions, output: OutputOptions): Promise<void> {
  const misplaced = files.find(
    (file) =>
      /\.json$/i.test(file) ||
      (!options.potential &&
        !options.screeningLength &&
        !options.parameters &&
        !options.formula &&
        existsSync(join(file, 'result.json'))),
  );
  if (misplaced)
    throw new InputError(`${misplaced} is taken for positions. Give a result as --potential ${misplaced}.`);
  const given = definedOptions(pickOptions(READ_OPTIONS, options));
  const saved = definedOptions(readingOf(files, resultIn(options)));
  const reading = { ...saved, ...given };
  const reused = Object.keys(saved).filter((name) => !Object.hasOwn(given, name));
  if (reused.length > 0) printNotes([`Taken from the saved fit: ${reused.map(flagOf).join(', ')}.`]);
  const result = await withProgressBar(output, (onProgress) =>
    interruptible(async (signal) => {
      const frames = await readFrames(files, { ...reading, onProgress, signal });
      return validateFit(frames, { ...pickOptions(VALIDATE_FIT_OPTIONS, options), onProgress, signal });
    }),
  );
  const columns = stacked<Pick<typeof result, 'comparison'> & Typed>(
    result.pairs ?? [result],
    ({ comparison: { r, measured, simulated, z } }) => ({
      r,
      measured: measured.g,
      measuredError: measured.error,
      simulated: simulated.g,
      simulatedError: simulated.error,
      z,
    }),
  );
  await deliver(result, output, {
    describe: (width) => describeFitValidation(result, width),
    files: async () => ({
      'structure.csv': columnsCsv(columns),
      ...(await (await import('../../present/report/simulated-reports.js')).fitValidationReport(result, commandLine())),
    }),
  });
}

type Typed = { types?: [string, string] };
type Columns = Record<string, (number | string | null)[]>;

/** The tables of several pairs one below the other, each row with its types. */
function stacked<Pair extends Typed>(pairs: Pair[], columnsOf: (pair: Pair, n: number) => Columns): Columns {
  const tables = pairs.map((pair, n): Columns => {
    const [own, { types }] = [columnsOf(pair, n), pair];
    return { ...(types && { type1: own.r.map(() => types[0]), type2: own.r.map(() => types[1]) }), ...own };
  });
  const names = new Set(tables.flatMap(Object.keys));
  return Object.fromEntries(
    [...names].map((name) => [name, tables.flatMap((table) => table[name] ?? table.r.map(() => null))]),
  );
}

/** The calibration, the window and the channels that a fit was given. Its own files are read just as it read them. */
function readingOf(files: string[], result?: PotentialResult): ReadOptions {
  if (!result) return {};
  const { data, pairs } = result;
  const { periodic, outline } = data.window;
  const window = [...boxOf(data.window), ...(outline?.edge ? [outline.edge] : [])];
  const namesOf = (paths: string[] = []): string => paths.map((path) => basename(path)).join('/');
  const given = data.source?.options;
  if (given && namesOf(files) === namesOf(data.source?.files)) return pickOptions(READ_OPTIONS, given);
  return {
    pixelSize: data.pixelSize,
    channels: data.source?.channels ?? (pairs && 'auto'),
    ...(data.source?.windowFrom === 'option' && { window, periodic: periodic.every(Boolean) }),
  };
}
