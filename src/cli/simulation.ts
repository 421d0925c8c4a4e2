import type { Command } from 'commander';
import {
  CAMERA_OPTIONS,
  INTERACTION_OPTIONS,
  SAMPLE_OPTIONS,
  type SimulateOptions,
  TIME_OPTIONS,
} from '../analyses/simulate/options.js';
import { addOptions } from './command.js';

/** On the command line, the potential is a file's name. */
export type SimulationFlags = Omit<SimulateOptions, 'potential'> & { potential?: string };

/** Adds the flags that `simulate` and `validate` share. The second has its own --model, which lists the fits. */
export function addSimulation(command: Command, { withModel = true } = {}): Command {
  const { model: _, ...others } = INTERACTION_OPTIONS;
  addOptions(command, withModel ? INTERACTION_OPTIONS : others, 'The potential:');
  addOptions(command, SAMPLE_OPTIONS, 'The sample:');
  addOptions(command, TIME_OPTIONS, 'Time:');
  return addOptions(command, CAMERA_OPTIONS, 'The camera:');
}
