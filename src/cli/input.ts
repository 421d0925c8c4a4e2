import type { Command } from 'commander';
import { READ_OPTIONS } from '../formats/read-options.js';
import { addOptions } from './command.js';

/** Adds the files and the flags for reading them: `readFrames(files, pickOptions(READ_OPTIONS, options))`. */
export function addInput(command: Command): Command {
  const { pixelSize, window, periodic, ...choices } = READ_OPTIONS;
  const heading = 'Reading the positions:';
  command.argument('<files...>', 'files or a folder of positions; - is standard input');
  addOptions(command, { pixelSize, window, periodic }, heading);
  command.option('--no-periodic', 'the window is open, whatever the file says');
  return addOptions(command, choices, heading).optionsGroup('Options:');
}
