import { type Warp, warpScale } from '../../../models/warp.js';
import type { ForceTable } from '../force-table.js';
import type { TestParticles } from '../test-particles.js';
import type { Ramp } from '../weighting.js';

/** The test fields that depend on a potential, frozen at the current estimate. */
export interface FrozenFields {
  force: ForceTable;
  /** At most 16. */
  orders: number[];
  /** The temperatures' own weight in the distance to each neighbour. */
  core: Ramp;
  /** The isotropy field's h(r), as a coefficient for each sum-rule field. */
  isotropy: number[];
}

export interface ConditionWork {
  warp: Warp;
  /** The number of sum-rule fields, at most 28: cubic B-splines, even in the warped distance, that vanish at its end. */
  fields: number;
  /** The number of nodes at which a force is sampled, even in the warped distance. */
  nodes: number;
  /** Adds one condition for each axis but the last, then one for each order. */
  frozen?: FrozenFields;
  conditions: number;
  /** [cell][condition][node], [cell][condition] and [cell]. */
  response: Float64Array;
  constant: Float64Array;
  weights: Float64Array;
}

export function sumConditions(particles: TestParticles, work: ConditionWork): void {
  const { warp, fields, nodes, frozen, conditions } = work;
  const { kernel } = particles;
  kernel.useGrid(warp.first, warp.knee, warpScale(warp), fields, nodes);
  if (frozen) {
    const { force, orders, core, isotropy } = frozen;
    particles.useForce(force);
    kernel.useFrozen(
      particles.share([...isotropy, 0, 0, 0]),
      particles.share(orders),
      orders.length,
      core.inner,
      core.outer,
    );
  }
  const response = particles.tally(work.response, conditions * nodes);
  const constant = particles.tally(work.constant, conditions);
  const weights = particles.tally(work.weights, 1);
  particles.forEachFrame(() => kernel.sumConditions(conditions, response.address, constant.address, weights.address));
  for (const tally of [response, constant, weights]) tally.moveTo(particles.task.slice);
}
