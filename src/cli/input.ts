import type { Command } from 'commander';
import { READ_OPTIONS } from '../formats/read-options.js';
import { LOCATE_OPTIONS } from '../read/options.js';
import { addOptions } from './command.js';

/** Adds the files and the flags for reading them: `readFrames(files, pickOptions(DATA_OPTIONS, options))`. */
export function addInput(command: Command): Command {
  const { pixelSize, window, periodic, ...choices } = READ_OPTIONS;
  const heading = 'Reading the positions:';
  command.argument('<files...>', 'files or a folder of positions, or a film; - is standard input');
  addOptions(command, { pixelSize, window, periodic }, heading);
  command.option('--no-periodic', 'the window is open, even if the file says otherwise');
  addOptions(command, choices, heading);
  // The commands that use threads declare that flag themselves.
  const { threads, ...locating } = LOCATE_OPTIONS;
  return addOptions(command, locating, 'Reading a film, and locating its particles:').optionsGroup('Options:');
}
