import type { Plan } from '../analyses/simulate/plan.js';
import type { Simulation } from '../analyses/simulate/simulate.js';
import type { Control, StageEvent } from '../base/progress.js';
import type { Trajectory } from '../formats/trajectory-writers.js';
import { runExperiment } from '../simulate/experiment.js';

/** Joins a simulation to the writers of files. It runs as its frames are asked for. */
export function trajectoryOf(simulation: Simulation, plan: Plan, control: Control<StageEvent>): Trajectory {
  return {
    ...simulation,
    divisors: simulation.pixelSize ?? simulation.window.size.map(() => 1),
    resolution: 1e-3 * Math.sqrt(plan.step),
    typeNames: plan.mixture?.names,
    stepsPerFrame: plan.stepsPerFrame,
    frames: runExperiment(plan, control),
  };
}
