import type { Command } from 'commander';
import { GOAL_OPTIONS, planExperiment } from '../../analyses/validate/plan-experiment.js';
import { describeExperiment } from '../../present/experiment-summary.js';
import { addOptions, leadHelpWith } from '../command.js';
import { addOutput, deliver, type OutputOptions } from '../output.js';
import { withPotentialFile } from '../potential-file.js';
import { withProgressBar } from '../progress-bar.js';
import { addSimulation, type SimulationFlags } from '../simulation.js';
import { interruptible } from '../stop-requests.js';

const FIRST_SCREEN = `Give a first fit, or a guess of the potential. For example:
  pairfit plan --potential fitted --precision 1%

The options that most people need:
  --potential <file>   a saved fit, or a table of r and u in kT
  --screening-length, --charge, --diameter, --density
                       instead: a screened-Coulomb potential, and the density
  --precision <P%>     the relative error that you want for each parameter
  --well-depth <kT>    also find the frames needed to detect such a well
  --frame-rate <n>     plan a video, instead of nearly independent frames`;

export function define(command: Command): void {
  leadHelpWith(command, FIRST_SCREEN);
  addSimulation(addOptions(command, GOAL_OPTIONS, 'The goal:'), { withModel: false });
  addOutput(command).action(async ({ json, ...flags }: SimulationFlags & OutputOptions) => {
    const options = await withPotentialFile(flags);
    const result = await withProgressBar({ json }, (onProgress) =>
      interruptible((signal) => planExperiment({ ...options, onProgress, signal })),
    );
    await deliver(result, { json }, { describe: (width) => describeExperiment(result, width) });
  });
}
