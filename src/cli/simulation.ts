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

/** Adds the flags that `simulate` and `validate` share. */
export function addSimulation(command: Command): Command {
  addOptions(command, INTERACTION_OPTIONS, 'The potential:');
  addOptions(command, SAMPLE_OPTIONS, 'The sample:');
  addOptions(command, TIME_OPTIONS, 'Time:');
  return addOptions(command, CAMERA_OPTIONS, 'The camera:');
}
