import type { Command } from 'commander';
import { INSPECT_OPTIONS, inspect } from '../../analyses/inspect.js';
import { pickOptions } from '../../base/options.js';
import { readFrames } from '../../node/read-frames.js';
import { cameraRows } from '../../present/camera-rows.js';
import { describeData } from '../../present/data-summary.js';
import { DATA_OPTIONS } from '../../read/options.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addInput } from '../input.js';
import { addOutput, deliver, type OutputOptions } from '../output.js';
import { withProgressBar } from '../progress-bar.js';

const FIRST_SCREEN = `Run this before a fit, to see whether a file is read correctly:
  pairfit inspect tracks.csv --pixel-size 0.212

The options that most people need:
  --pixel-size <size>  µm per pixel, if the file is in pixels
  --columns <list>     what the columns hold, if they are misread: x,y,_,frame
  --window <bounds>    the field of view: x0,x1,y0,y1
  --periodic           the window is a periodic box`;

export function define(command: Command): void {
  leadHelpWith(command, FIRST_SCREEN);
  addOptions(addInput(command), INSPECT_OPTIONS);
  addOutput(command).action(async (files: string[], options: OutputOptions) => {
    const result = await withProgressBar(options, async (onProgress) => {
      const frames = await readFrames(files, { ...pickOptions(DATA_OPTIONS, options), onProgress });
      return inspect(frames, { ...pickOptions(INSPECT_OPTIONS, options), onProgress });
    });
    const codes = result.warnings.map(({ code }) => code);
    const diagnosis = codes.length > 0 ? `Warnings: ${codes.join(', ')}.` : 'No defects were found.';
    await deliver(result, options, {
      showsNotes: true,
      describe: () => `${describeData(result.data, cameraRows(result)).trimEnd()}\n\n${diagnosis}`,
    });
  });
}
