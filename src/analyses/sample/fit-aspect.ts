import type { Potential } from '../../../models/potential.js';
import type { Energy } from '../../../models/term.js';
import { stretchedEnergy } from '../../../models/terms/field.js';
import { EVEN_WEIGHTS } from '../../../search/loss.js';
import { withBackground } from '../../../search/nuisance.js';
import { runPilot } from '../../../search/pilot.js';
import type { Scope } from '../../../search/request.js';
import { requestFor } from '../../../search/search.js';
import { measureStretch, type Stretch, undoing } from '../../measure/aspect.js';
import { measureConditions, type Sample } from '../../measure/conditions.js';
import type { Runner } from '../../measure/runner.js';

/** Steps of 6% reach any scale that leaves a core to be seen. */
const MOST_STEPS = 16;

/** After a step this small, or within half its error, what the curvature leaves is well inside the error. */
const SMALL = 0.003;

/** A scale that is known no better than this is not worth correcting by. */
const VAGUEST = 0.1;

/**
 * Newton's method, surveying afresh at each step, since a wrong aspect blurs the core. `nuisance` is in the coordinates
 * as they were read.
 */
export async function fitAspect(
  sampleOf: (factors?: number[]) => Promise<{ sample: Sample; scopes: Scope[] }>,
  nuisance: Energy,
  cutoff: number | undefined,
  run: Runner,
): Promise<Stretch | undefined> {
  let total: number[] | undefined;
  let guesses: Potential[] | undefined;
  for (let round = 0; round < MOST_STEPS; round++) {
    const { sample, scopes } = await sampleOf(total && undoing(total));
    const own = total ? stretchedEnergy(nuisance, undoing(total)) : nuisance;
    const measure = withBackground((request) => measureConditions(sample, request, run), own);
    const pilot = await runPilot(measure, scopes, { weights: EVEN_WEIGHTS, reach: cutoff, guesses });
    guesses = pilot.pairs.map(({ potential }) => potential);
    const step = pilot.detected && (await measureStretch(sample, await requestFor(pilot, scopes, cutoff), own, run));
    if (!step) return undefined;
    const logs = step.logs.map((log, k) => log + (total?.[k] ?? 0));
    const known = step.errors.every((error) => error < VAGUEST);
    // With nothing to lead them, further steps would wander until noise made a root look sharp.
    if (step.met && !known) return undefined;
    if (known && step.logs.every((log, k) => Math.abs(log) < Math.max(step.errors[k] / 2, SMALL)))
      return { logs, errors: step.errors };
    total = logs;
  }
  return undefined;
}
