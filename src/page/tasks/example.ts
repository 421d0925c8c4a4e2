import { resolveSimulation } from '../../analyses/simulate/options.js';
import { planSimulation } from '../../analyses/simulate/plan.js';
import { simulationOf } from '../../analyses/simulate/simulate.js';
import type { Control } from '../../base/progress.js';
import { CSV, trajectoryText } from '../../formats/trajectory-writers.js';
import { trajectoryOf } from '../../present/trajectory.js';
import { EXAMPLE } from '../example.js';

/** The file that `EXAMPLE.command` writes, so that it is opened like any other and the command can repeat its fit. */
export async function simulateExample(_: undefined, control: Control): Promise<File> {
  const settings = await resolveSimulation(EXAMPLE.simulation);
  const plan = planSimulation(settings);
  const pieces: string[] = [];
  for await (const piece of trajectoryText(CSV, trajectoryOf(simulationOf(settings, plan), plan, control))) {
    pieces.push(piece);
  }
  return new File(pieces, EXAMPLE.name);
}
