import '../node/platform.js';
import { Command, CommanderError } from 'commander';
import { VERSION } from '../base/version.js';
import { plain } from '../present/plain.js';
import { type CommandModule, refuseMissingValues, usageMessage } from './command.js';
import { protectFromStdout } from './protect-inputs.js';

const COMMANDS: Record<string, [description: string, load: () => Promise<CommandModule>]> = {
  fit: ['infer u(r) from snapshots', () => import('./commands/fit.js')],
  locate: ['positions from a film', () => import('./commands/locate.js')],
  check: ['test a given u(r) against the data', () => import('./commands/check.js')],
  structure: ['g(r), the potential of mean force, HNC and PY', () => import('./commands/structure.js')],
  invert: ['u(r) from a table of g(r) alone', () => import('./commands/invert.js')],
  inspect: ['what was read, and what is wrong with it', () => import('./commands/inspect.js')],
  simulate: ['Brownian dynamics to a file', () => import('./commands/simulate.js')],
  validate: ['simulate, fit and compare with the truth, many times', () => import('./commands/validate.js')],
  plan: ['the frames that an experiment needs', () => import('./commands/plan.js')],
  export: ['u(r) as a table for a simulator', () => import('./commands/export.js')],
  page: ['one HTML file that does the fit in a browser', () => import('./commands/page.js')],
  demo: [
    'simulate a film of a monolayer, fit it and show the answer beside the truth',
    () => import('./commands/demo.js'),
  ],
};

const LENGTHS = `
A bare length is in µm, unless the data have an unknown unit or are in pixels
with no --pixel-size: then it is in theirs. 180nm, 1.58um and 7.4px work too.`;

export async function main(given: string[]): Promise<void> {
  // A -- before the command is npm's habit, and ends no options of ours.
  const named = given.findIndex((word) => word !== '--' && word !== 'help');
  const words = given.filter((word, k) => word !== '--' || (named >= 0 && k > named));
  const wanted = words[0] === 'help' ? words[1] : words[0];
  const help = `pairfit ${Object.hasOwn(COMMANDS, wanted) ? `${wanted} ` : ''}--help`;
  const program = new Command('pairfit')
    .description('Infer the pair potential of colloidal particles from snapshots of their positions.')
    .version(VERSION)
    .showSuggestionAfterError()
    .configureHelp({ minWidthToWrap: 25 })
    .configureOutput({ outputError: (text, write) => write(`pairfit: ${plain(usageMessage(text, help))}\n`) })
    .addHelpText('after', '\nStart with "pairfit demo", or with "pairfit fit FILE" for your own positions.')
    .hook('preAction', (_, command) => refuseMissingValues(command))
    .hook('preAction', (_, command) =>
      protectFromStdout([...command.args, command.opts().potential, command.opts().overlap]),
    )
    .exitOverride();
  for (const [name, [description, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description);
    if (name !== wanted) continue;
    (await load()).define(command);
    if (command.options.some(({ flags }) => flags.endsWith('<length>'))) command.addHelpText('after', LENGTHS);
  }
  await program.parseAsync(words, { from: 'user' }).catch((error) => {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  });
}
