#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../errors.js';
import { VERSION } from '../version.js';
import type { CommandModule } from './command.js';

const COMMANDS: Record<string, [description: string, load: () => Promise<CommandModule>]> = {
  fit: ['infer u(r) from snapshots', () => import('./commands/fit.js')],
  check: ['test a given u(r) against the data', () => import('./commands/check.js')],
  structure: ['g(r), the potential of mean force, HNC and PY', () => import('./commands/structure.js')],
  inspect: ['what was read, and what is wrong with it', () => import('./commands/inspect.js')],
  simulate: ['Brownian dynamics to a file', () => import('./commands/simulate.js')],
  validate: ['simulate, fit and compare with the truth, many times', () => import('./commands/validate.js')],
  export: ['u(r) as a table for a simulator', () => import('./commands/export.js')],
  demo: ['simulate a monolayer, fit it and show the answer beside the truth', () => import('./commands/demo.js')],
};

async function main(argv: string[]): Promise<void> {
  const program = new Command('pairfit')
    .description('Infer the pair potential of colloidal particles from snapshots of their positions.')
    .version(VERSION)
    .showSuggestionAfterError()
    .exitOverride();
  const wanted = argv[2] === 'help' ? argv[3] : argv[2];
  for (const [name, [description, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description);
    if (name === wanted) (await load()).define(command);
  }
  await program.parseAsync(argv);
}

// A reader that stops early, such as `head`, is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await main(process.argv);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError) {
    const { plain } = await import('../present/plain.js');
    process.stderr.write(`pairfit: ${plain(error.message)}\n`);
    process.exitCode = 2;
  } else if (error instanceof Error && error.name === 'AbortError') {
    process.stderr.write('pairfit: stopped before there was a result.\n');
    process.exitCode = 130;
  } else {
    throw error;
  }
}
