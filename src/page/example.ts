/** The simulated data that the page offers: the demo's monolayer, as a camera would record it. */
import { flagOf } from '../base/options.js';
import { PRESETS } from '../simulate/presets.js';

const simulation = { preset: 'repulsive', frames: 400, pixelSize: 0.212 } as const;
const name = 'simulated-example.csv';
const flags = Object.entries(simulation).map(([option, value]) => `${flagOf(option)} ${value}`);

export const EXAMPLE = {
  simulation,
  name,
  command: `pairfit simulate ${flags.join(' ')} --output ${name}`,
  /** What its experimenter would know. */
  settings: { pixelSize: String(simulation.pixelSize), diameter: String(PRESETS[simulation.preset].diameter) },
};
