import type { Command } from 'commander';
import { GOAL_OPTIONS, planExperiment } from '../../analyses/validate/plan-experiment.js';
import { describeExperiment } from '../../present/experiment-summary.js';
import { addOptions } from '../command.js';
import { addOutput, deliver, type OutputOptions } from '../output.js';
import { withPotentialFile } from '../potential-file.js';
import { withProgressBar } from '../progress-bar.js';
import { addSimulation, type SimulationFlags } from '../simulation.js';
import { interruptible } from '../stop-requests.js';

export function define(command: Command): void {
  addSimulation(addOptions(command, GOAL_OPTIONS, 'The goal:'), { withModel: false });
  addOutput(command).action(async ({ json, ...flags }: SimulationFlags & OutputOptions) => {
    const options = await withPotentialFile(flags);
    const result = await withProgressBar({ json }, (onProgress) =>
      interruptible((signal) => planExperiment({ ...options, onProgress, signal })),
    );
    await deliver(result, { json }, { describe: (width) => describeExperiment(result, width) });
  });
}
