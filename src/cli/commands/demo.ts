import type { Command } from 'commander';
import { SAMPLE_OPTIONS } from '../../analyses/simulate/options.js';
import { pickOptions, resolveOptions } from '../../base/options.js';
import { repulsiveTruth } from '../../present/preset-truth.js';
import { PRESETS } from '../../simulate/presets.js';
import { addOptions } from '../command.js';
import { addOutput, checkOutput, type OutputOptions } from '../output.js';
import { FIT_FILES, runFit } from '../run-fit.js';

const DEMO_OPTIONS = { frames: SAMPLE_OPTIONS.frames, seed: SAMPLE_OPTIONS.seed };

export function define(command: Command): void {
  addOutput(addOptions(command, DEMO_OPTIONS), FIT_FILES).action(async (given: OutputOptions) => {
    const { diameter } = PRESETS.repulsive;
    const simulation = {
      preset: 'repulsive' as const,
      ...resolveOptions(DEMO_OPTIONS, pickOptions(DEMO_OPTIONS, given)),
    };
    await checkOutput(given, [], {});
    await runFit(
      'pairfit demo (simulated film)',
      { source: { simulation }, options: { model: 'screened-coulomb', diameter } },
      given,
      repulsiveTruth(),
    );
  });
}
