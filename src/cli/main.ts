import '../node/platform.js';
import { Command, CommanderError } from 'commander';
import { VERSION } from '../base/version.js';
import { plain } from '../present/plain.js';
import { type CommandModule, refuseMissingValues, usageMessage } from './command.js';
import { protectFromStdout } from './protect-inputs.js';

const COMMANDS: Record<string, [description: string, load: () => Promise<CommandModule>]> = {
  fit: ['infer u(r) from a film or from positions', () => import('./commands/fit.js')],
  locate: ['find the positions of the particles in a film', () => import('./commands/locate.js')],
  check: ['test a given u(r) against the data', () => import('./commands/check.js')],
  structure: ['measure g(r), and invert it by HNC and PY', () => import('./commands/structure.js')],
  invert: ['infer u(r) from a table of g(r)', () => import('./commands/invert.js')],
  inspect: ['show how a file is read, and any problems in it', () => import('./commands/inspect.js')],
  simulate: ['simulate positions or a film by Brownian dynamics', () => import('./commands/simulate.js')],
  validate: ['test the error bars, or a fit, by simulation', () => import('./commands/validate.js')],
  plan: ['estimate how many frames an experiment needs', () => import('./commands/plan.js')],
  export: ['write u(r) as a table for LAMMPS or HOOMD', () => import('./commands/export.js')],
  page: ['write an HTML file that runs the fit in a browser', () => import('./commands/page.js')],
  demo: ['simulate a film, fit it, and compare with the true u(r)', () => import('./commands/demo.js')],
};

const LENGTHS = `
A length may have a unit: 180nm, 1.58um or 7.4px. Without one it is in µm, or
in the unit of the data if neither the file nor --pixel-size converts to µm.`;

export async function main(given: string[]): Promise<void> {
  // A -- before the command is npm's habit, and ends no options of ours.
  const named = given.findIndex((word) => word !== '--' && word !== 'help');
  const words = given.filter((word, k) => word !== '--' || (named >= 0 && k > named));
  const wanted = words[0] === 'help' ? words[1] : words[0];
  const help = `pairfit ${Object.hasOwn(COMMANDS, wanted) ? `${wanted} ` : ''}--help`;
  const program = new Command('pairfit')
    .description('Infer the pair potential of colloidal particles from a film or positions.')
    .version(VERSION)
    .showSuggestionAfterError()
    .configureHelp({ minWidthToWrap: 25 })
    .configureOutput({ outputError: (text, write) => write(`pairfit: ${plain(usageMessage(text, help))}\n`) })
    .addHelpText('after', '\nStart with "pairfit demo", or with "pairfit fit FILE" for your own data.')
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
