import type { Command } from 'commander';
import { type Declarations, flagOf } from '../options.js';

/** What each file in `commands/` exports. Only the file of the command in use is loaded. */
export interface CommandModule {
  /** Adds the arguments, the options and the action. */
  define(command: Command): void;
}

/** Adds a flag for each declared option. Values stay as text: the analysis checks them and fills in defaults. */
export function addOptions(command: Command, declared: Declarations, heading = 'Options:'): Command {
  command.optionsGroup(heading);
  for (const [name, { placeholder, description, default: fallback }] of Object.entries(declared)) {
    const shown = fallback === undefined || fallback === false ? '' : ` (default: ${fallback})`;
    command.option(`${flagOf(name)}${placeholder ? ` <${placeholder}>` : ''}`, description + shown);
  }
  return command;
}
