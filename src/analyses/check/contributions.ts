import type { Potential } from '../../../models/potential.js';
import { finiteOrNull } from '../../base/numbers.js';
import { ballVolume } from '../../frames/window/window.js';
import { edgeIndex } from '../../measure/wall.js';
import type { Structure } from '../result.js';
import type { Contributions } from './result.js';

/** The contribution only fades, so its range needs a threshold: a share of the peak that a plot no longer shows. */
const NEGLIGIBLE = 0.01;

/**
 * The paper's guide to the range of the interaction, T(r)/T. It has a pole wherever ∇²u changes sign, as in a well, so
 * the range is read from the same curve with |u″| + (d − 1)|u′|/r for ∇²u, and from `minDistance` on, past any dimers.
 */
export function contributionsOf(
  potential: Potential,
  structure: Structure,
  { dimension, minDistance, diameter }: { dimension: number; minDistance: number; diameter?: number },
): Contributions {
  const scale = diameter ?? structure.r[edgeIndex(structure)];
  const r = structure.r.filter((distance) => distance < potential.cutoff);
  const points = r.map((distance, bin) => {
    const [force, radial] = [potential.force(distance), potential.stiffness(distance)];
    const transverse = (-(dimension - 1) * force) / distance;
    const top = dimension * ballVolume(dimension, 1) * (distance / scale) ** (dimension - 1) * force ** 2;
    const bounded = distance < minDistance ? 0 : (top * structure.g[bin]) / (Math.abs(radial) + Math.abs(transverse));
    return { perG: top && top / (radial + transverse), bounded: bounded || 0 };
  });
  const peak = Math.max(0, ...points.map(({ bounded }) => bounded));
  const last = points.findLastIndex(({ bounded }) => bounded > NEGLIGIBLE * peak);
  return {
    r,
    value: points.map(({ perG }, bin) => finiteOrNull(perG * structure.g[bin])),
    error: points.map(({ perG }, bin) => finiteOrNull(Math.abs(perG) * (structure.error[bin] ?? Number.NaN))),
    scale,
    range: last < 0 ? null : Math.min(r[last] + r[0], potential.cutoff),
  };
}
