import { fitSteps } from '../analyses/steps/fit-steps.js';
import type { StepsOptions } from '../analyses/steps/options.js';
import { readFrames } from '../node/read-frames.js';
import { describeSteps } from '../present/steps-summary.js';
import type { ReadOptions } from '../read/read-data.js';
import { commandLine, deliver, type OutputOptions } from './output.js';
import { withProgressBar } from './progress-bar.js';
import { interruptible } from './stop-requests.js';

export async function runSteps(
  source: { files: string[]; options: ReadOptions },
  options: StepsOptions,
  output: OutputOptions,
): Promise<void> {
  const result = await withProgressBar(output, (onProgress) =>
    interruptible(async (signal) => {
      const frames = await readFrames(source.files, { ...source.options, onProgress, signal });
      return fitSteps(frames, { ...options, onProgress, signal });
    }),
  );
  await deliver(result, output, {
    describe: (width) => describeSteps(result, width),
    files: async () => (await import('../present/fit-files.js')).fitFiles(result, { command: commandLine() }),
  });
}
