/**
 * A layer that is not flat, of spheres that are not alike. Two that are Δz apart in height and ρ apart in the picture
 * have the distance √(ρ² + Δz²). If their radii add up to δ more than the mean diameter, they act as mean spheres would
 * at δ less than that. So a dilute layer shows
 *
 *     exp(−u_seen(ρ)) = ⟨ exp(−u(√(ρ² + Δz²) − δ)) ⟩
 *
 * For hard spheres of diameter 1 with exponential heights of 0.1, u_seen(0.8) is 6 kT.
 */
import type { Projection } from './model.js';

export interface Layer {
  /** The standard deviations of the heights and of the diameters, as lengths. */
  heights: number;
  diameters: number;
  /** The heights are Gaussian, as between two walls. Above one wall they are exponential. */
  slit?: boolean;
  /** u is infinite inside this distance. */
  core?: number;
}

interface Rule {
  points: number[];
  weights: number[];
}

const rules = new Map<number, Rule>();

/** The Gauss-Legendre rule on [0, 1]. */
function legendre(count: number): Rule {
  const rule = rules.get(count) ?? { points: [], weights: [] };
  for (let k = rule.points.length; k < count; k++) {
    let [x, slope] = [Math.cos((Math.PI * (k + 0.75)) / (count + 0.5)), 1];
    for (let step = 0; step < 4; step++) {
      let before = 1;
      let value = x;
      for (let n = 2; n <= count; n++) {
        const next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
        before = value;
        value = next;
      }
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    rule.points.push((1 - x) / 2);
    rule.weights.push(1 / ((1 - x * x) * slope * slope));
  }
  rules.set(count, rule);
  return rule;
}

/** In standard deviations of one height, or of δ: how far the means are followed. */
const REACH = { exponential: 18, gaussian: 8, sizes: 5 };

/** Points in each mean. A rough one is good to 1% of what it changes below 3 kT, unless there is a core. */
const POINTS = { fine: { heights: 32, sizes: 16 }, rough: { heights: 12, sizes: 12 } };

/** u_seen is level from this many kT on, where exp(−u) would underflow. */
const HIGHEST = 300;

export function layerProjection({ heights, diameters, slit, core }: Layer, rough = false): Projection {
  const counts = POINTS[rough && core === undefined ? 'rough' : 'fine'];
  const sizes = diameters / Math.SQRT2;
  const overSizes = (weightAt: (r: number) => number, lowest: number): ((r: number) => number) => {
    if (sizes === 0) return (r) => (r < lowest ? 0 : weightAt(r));
    const { points, weights } = legendre(counts.sizes);
    const mean = (r: number, most: number, of: (r: number) => number): number => {
      const least = Math.min(most, 0) - REACH.sizes;
      let sum = 0;
      for (let k = 0; k < points.length; k++) {
        const x = least + (most - least) * points[k];
        sum += weights[k] * Math.exp(-0.5 * x * x) * of(r - sizes * x);
      }
      return sum * (most - least);
    };
    const total = mean(0, REACH.sizes, () => 1);
    return (r) => mean(r, Math.min(REACH.sizes, (r - lowest) / sizes), weightAt) / total;
  };
  const overHeights = (weightAt: (r: number) => number, lowest: number): ((r: number) => number) => {
    if (heights === 0) return weightAt;
    const { points, weights } = legendre(counts.heights);
    const reach = REACH[slit ? 'gaussian' : 'exponential'];
    // x = |Δz| in standard deviations of one height. The points crowd towards its least value, where the weight is.
    const mean = (rho: number, least: number, of: (r: number) => number): number => {
      let sum = 0;
      for (let k = 0; k < points.length; k++) {
        const x = least + reach * points[k] * points[k];
        const density = Math.exp(slit ? -0.25 * x * x : -x);
        sum += weights[k] * points[k] * density * of(Math.sqrt(rho * rho + heights * heights * x * x));
      }
      return sum;
    };
    const total = mean(0, 0, () => 1);
    return (rho) => mean(rho, lowest > rho ? Math.sqrt(lowest ** 2 - rho ** 2) / heights : 0, weightAt) / total;
  };
  const lowest = core ?? -Infinity;
  return (energy) => {
    const weightAt = overHeights(
      overSizes((r) => Math.exp(Math.min(-energy(r), HIGHEST)), lowest),
      lowest - REACH.sizes * sizes,
    );
    return (rho) => -Math.log(weightAt(rho) + Math.exp(-HIGHEST));
  };
}
