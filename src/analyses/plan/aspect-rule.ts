import { stretchedEnergy } from '../../../models/terms/field.js';
import { stretchFrames } from '../../frames/corrections/stretch.js';
import { stretchRegion } from '../../frames/window/shape.js';
import { measureStretch, type Stretch, undoing } from '../../measure/aspect.js';
import { PLAN } from '../../measure/plan-constants.js';
import { surveyPairs } from '../../measure/survey.js';
import type { Context } from '../context.js';
import { sampleOf } from '../correct/survey-sample.js';
import type { Decision } from '../decision.js';
import { fitPilot } from './pilot.js';
import type { PlannedSample, PlanOptions, Rule } from './plan.js';
import { requestsAfter, sketchRequest } from './requests.js';

/**
 * One step of Newton's method for the scales of the axes. The pairs are surveyed afresh, since a wrong aspect blurs the
 * core. An oval trap pushes pairs together along one axis, so the rule fires again whenever the nuisance terms change.
 */
export const FIT_ASPECT: Rule = {
  fires: ({ options, aspectSettled }) => options.fitAspect === true && !aspectSettled,
  async apply(draft, context) {
    const {
      samples: [planned],
      pilot,
      options,
      aspectSteps = 0,
    } = draft;
    const { sample, nuisance, selected } = planned;
    const { run } = context;
    const before = planned.aspect?.logs ?? new Array<number>(selected.dimension - 1).fill(0);
    const [request] = await requestsAfter(
      draft,
      pilot.pairs.map((_, n) => sketchRequest(draft, n)),
      run,
    );
    const step =
      pilot.detected && aspectSteps < PLAN.aspectSteps
        ? await measureStretch(sample, request, nuisance, run)
        : undefined;
    const known = isKnown(step);
    // One vague step near the root does not undo what earlier steps have measured.
    if (step?.met && !known && isKnown(planned.aspect)) return { ...draft, aspectSettled: true, aspectSteps: 0 };
    // With nothing to lead them, further steps would wander until noise made a root look sharp.
    const aspect =
      step && (known || !step.met)
        ? { logs: step.logs.map((log, k) => log + before[k]), errors: step.errors }
        : undefined;
    const settled =
      !step ||
      !aspect ||
      (known && step.logs.every((log, k) => Math.abs(log) < Math.max(step.errors[k] / 2, PLAN.smallStretch)));

    const next = {
      ...draft,
      samples: [await rescaled(planned, aspect, options, context)],
      selection: undefined,
      aspectSettled: settled,
      aspectSteps: settled ? 0 : aspectSteps + 1,
    };
    return { ...next, pilot: await fitPilot(next, context, pilot.pairs) };
  },
};

function isKnown(stretch: Stretch | undefined): boolean {
  return stretch?.errors.every((error) => error < PLAN.vaguestAspect) ?? false;
}

/** The sample with another aspect, or with none. */
export async function rescaled(
  planned: PlannedSample,
  aspect: Stretch | undefined,
  options: PlanOptions,
  { run }: Context,
): Promise<PlannedSample> {
  const { sample, nuisance, selected } = planned;
  const none = new Array<number>(selected.dimension - 1).fill(0);
  const [before, logs] = [planned.aspect?.logs ?? none, aspect?.logs ?? none];
  const frames = stretchFrames(selected, undoing(logs));
  const regions = planned.regions.map((region) => stretchRegion(region, undoing(logs)));
  const survey = await surveyPairs(frames, run, regions);
  return {
    ...planned,
    aspect,
    sample: await sampleOf({ ...sample, frames, regions, survey }, planned.stuck, options, run),
    nuisance: stretchedEnergy(nuisance, undoing(logs.map((log, k) => log - before[k]))),
  };
}

export function aspectDecision({ aspect }: PlannedSample): Decision {
  return {
    choice: 'aspect',
    value: aspect ? Math.exp(aspect.logs[0]) : 'not fitted',
    rule: 'The axes are rescaled until the isotropy conditions hold, if that fixes their scales well enough.',
    ...(aspect && { statistic: { name: 'largest relative error', value: Math.max(...aspect.errors) } }),
    threshold: PLAN.vaguestAspect,
  };
}
