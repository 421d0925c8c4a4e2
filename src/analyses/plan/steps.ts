import { evenly } from '../../../models/potential.js';
import type { Problem } from '../../../search/solve.js';
import type { Control, Loss } from '../../base/progress.js';

/** Adds each step of a search to `convergence`, and reports it. */
export function stepRecorder(convergence: Loss[], { onProgress }: Control): Problem['onStep'] {
  return (loss, { basis, family, potential }, theta) => {
    if (!Number.isFinite(loss.total)) return;
    convergence.push(loss);
    if (!onProgress) return;
    const r = evenly(basis.knots[0], basis.cutoff, 120);
    const parameters = family.kind === 'parametric' ? family.parameters(theta) : {};
    onProgress({
      type: 'iteration',
      iteration: convergence.length,
      loss,
      potential: { r, u: r.map(potential(theta).energy) },
      parameters,
    });
  };
}
