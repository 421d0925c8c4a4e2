import { type Command, Help } from 'commander';
import { InputError } from '../base/errors.js';
import { type Declarations, flagOf } from '../base/options.js';

/** What each file in `commands/` exports. Only the file of the command in use is loaded. */
export interface CommandModule {
  /** Adds the arguments, the options and the action. */
  define(command: Command): void;
}

/** Lists that a repeated flag adds to, and what joins their parts. Any other flag keeps its last value. */
const CUMULATIVE: Record<string, string> = {
  excludeRegion: ';',
  excludeFrames: ',',
  parameters: ',',
  start: ',',
  bounds: ',',
  fix: ',',
};

/** Adds a flag for each declared option. Values stay as text: the analysis checks them and fills in defaults. */
export function addOptions(command: Command, declared: Declarations, heading = 'Options:'): Command {
  command.optionsGroup(heading);
  for (const [name, { placeholder, description, default: fallback }] of Object.entries(declared)) {
    const shown = fallback === undefined || fallback === false ? '' : ` (default: ${fallback})`;
    const option = command.createOption(
      `${flagOf(name)}${placeholder ? ` <${placeholder}>` : ''}`,
      description + shown,
    );
    if (Object.hasOwn(CUMULATIVE, name))
      option.argParser((value, earlier?: string) => (earlier ? `${earlier}${CUMULATIVE[name]}${value}` : value));
    command.addOption(option);
  }
  return command;
}

/** Puts `text` after the usage and the description, ahead of the full list of flags. */
export function leadHelpWith(command: Command, text: string): void {
  command.configureHelp({
    ...command.configureHelp(),
    formatHelp(own, helper) {
      const [usage, description, ...lists] = Help.prototype.formatHelp.call(helper, own, helper).split('\n\n');
      const more = `All options follow. To page through them: pairfit ${own.name()} --help | less`;
      return [`${usage}\n${description}`, text, more, ...lists].join('\n\n');
    },
  });
}

/** In `--out --json`, the second flag would otherwise be taken for the name of a folder. */
export function refuseMissingValues(command: Command): void {
  for (const [name, value] of Object.entries(command.opts())) {
    if (typeof value === 'string' && /^--[a-z]/.test(value)) {
      throw new InputError(`${flagOf(name)} needs a value, but ${value} follows it. Put the value between them.`);
    }
  }
}

/** Commander's complaint as one line, which ends with the command that gives `help`. */
export function usageMessage(complaint: string, help: string): string {
  const [cause, suggestion] = complaint
    .replace(/^error: /, '')
    .trim()
    .split('\n');
  const remedy = suggestion?.replace(/^\((.*)\)$/, '$1') ?? `See "${help}".`;
  return `${cause[0].toUpperCase()}${cause.slice(1).replace(/\.$/, '')}. ${remedy}`;
}
