/** The scales of a simulation. Times are multiplied by D, so they are squared lengths and carry no other unit. */

import type { Potential } from '../../models/potential.js';
import { InputError } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { ballVolume } from '../frames/window/window.js';

export interface Scales {
  /** The relaxation rate of a typical close encounter, over D. */
  stiffness: number;
  /** The largest safe DΔt. */
  step: number;
  /** The Dt after which the forces have been forgotten. */
  interval: number;
  /** The distance within which pairs are repelled by more than 4 kT, or 0 if they never are. */
  core: number;
  /** No pair comes closer than this, and the potential is never evaluated there. */
  wall: number;
}

/** DΔt times the stiffness. At an exponential wall this makes T_conF 0.1% too high, and a fitted κ⁻¹ 0.05% too long. */
const STEP_TIMES_STIFFNESS = 0.09;
/** Dt between frames, in squared widths of the range over which the force acts. */
const INTERVAL_IN_WIDTHS = 5;
/** In kT. No run is long enough for a pair to climb so far. */
const UNREACHABLE_ENERGY = 60;
/** It would take 10⁸ pairs to see an energy of this many kT, so a potential that stays below it sets no scale. */
const FAINT = 1e-4;
/** Enough to resolve a wall a thousandth of the range wide. */
const GRID_POINTS = 8000;

/** The distance between neighbours on the triangular or face-centred cubic lattice: the farthest that they can be. */
function latticeSpacing(density: number, dimension: number): number {
  return ((dimension === 2 ? 2 / Math.sqrt(3) : Math.SQRT2) / density) ** (1 / dimension);
}

/** Finds the scales from the potential and the density alone, so they are the same for every seed. */
export function scalesOf(potential: Potential, density: number, dimension: number): Scales {
  const spacing = latticeSpacing(density, dimension);
  refuseJammed(potential, spacing, density);
  const all = reachable(potential, spacing);
  const core = all.r[all.u.findIndex((energy) => energy > 4)] ?? 0;
  const wall = all.r[all.r.length - 1];
  const { r, u } = resolved(all, density, dimension);
  const chance = neighbourDistribution(r, u, spacing);
  const f = r.map((distance) => Math.abs(potential.force(distance)));
  const k = r.map((distance) => Math.abs(potential.stiffness(distance)));
  const shell = r.map((distance) => Math.min(1, distance / spacing) ** (dimension - 1));
  const mean = (of: (i: number) => number): number => chance.reduce((sum, p, i) => sum + p * shell[i] * of(i), 0);

  const force = mean((i) => f[i]);
  if (force === 0 || u.every((energy) => Math.abs(energy) < FAINT)) {
    // Free particles forget their neighbours once they have diffused about one spacing.
    const interval = spacing ** 2 / 4;
    return { stiffness: 0, step: interval, interval, core, wall };
  }
  const centre = mean((i) => f[i] * r[i]) / force;
  // Behind a sharp wall, pairs still take time to come and go.
  const width = Math.max(Math.sqrt(mean((i) => f[i] * (r[i] - centre) ** 2) / force), 0.1 * centre);
  // Beyond the first shell, where g ≈ 1: n ∫ |u″| dV / d.
  const volume = (distance: number): number =>
    2 * Math.PI * (dimension - 1) * distance ** (dimension - 1) * (r[0] - r[1]);
  const crowd = r.reduce((sum, distance, i) => sum + (distance > spacing ? k[i] * volume(distance) : 0), 0);
  const stiffness = Math.max(
    Math.sqrt(mean((i) => k[i] ** 3) / mean((i) => k[i])) || 0,
    // A weak potential is soft, but a step must still resolve its shape.
    mean((i) => k[i] ** 2) / mean((i) => f[i] ** 2),
    1 / width ** 2,
    (density * crowd) / dimension / 4,
  );
  if (!Number.isFinite(stiffness)) throw notFinite();
  return { stiffness, step: STEP_TIMES_STIFFNESS / stiffness, interval: INTERVAL_IN_WIDTHS * width ** 2, core, wall };
}

function refuseJammed(potential: Potential, spacing: number, density: number): void {
  const energy = potential.energy(spacing);
  // A wall as steep as r⁻⁵⁰ jams as soon as neighbours touch. A soft one can be pressed far up.
  const hard = spacing * potential.force(spacing) > 50 * energy;
  if (energy > (hard ? 5 : 500)) {
    throw new InputError(
      `A density of ${rounded(density, 3)} is impossible for this potential: even on a close-packed ` +
        `lattice, neighbours would repel with ${rounded(energy, 2)} kT. Lower --density, which counts ` +
        'particles per unit area or volume.',
    );
  }
}

/** u on a grid from the cutoff inward, as far as a pair can get. */
function reachable(potential: Potential, spacing: number): { r: number[]; u: number[] } {
  const limit = Math.max(0, potential.energy(spacing)) * 2 + UNREACHABLE_ENERGY;
  const r: number[] = [];
  const u: number[] = [];
  for (let i = GRID_POINTS; i > 0; i--) {
    const distance = (potential.cutoff * i) / GRID_POINTS;
    const energy = potential.energy(distance);
    if (!Number.isFinite(energy + potential.force(distance))) throw notFinite();
    if (energy < -UNREACHABLE_ENERGY) {
      throw new InputError(
        `The potential falls below −${UNREACHABLE_ENERGY} kT at r = ${rounded(distance, 3)}, so particles ` +
          'would stick for good. Check that u is in kT and that it has a repulsive core.',
      );
    }
    r.push(distance);
    u.push(energy);
    if (energy > limit && r.length > 1) break;
  }
  return { r, u };
}

/** Within this share of the range, a part of u that fewer than this share of the particles feel does not set the step. */
const UNRESOLVED = { range: 0.1, particles: 1e-4 };

/**
 * The grid without an innermost part that is both tiny and hardly ever felt, such as the 1/r of a very small charge. Its
 * stiffness has no bound, and the table of drifts keeps the rare encounter with it stable. A pair counts as min(1, u²).
 */
function resolved(
  { r, u }: { r: number[]; u: number[] },
  density: number,
  dimension: number,
): { r: number[]; u: number[] } {
  const within = (distance: number): number => density * ballVolume(dimension as 2 | 3, distance);
  let last = r.length - 1;
  let felt = within(r[last]);
  for (; last > 1 && felt < UNRESOLVED.particles && r[last] < UNRESOLVED.range * r[0]; last--)
    felt += Math.min(1, u[last] ** 2) * (within(r[last - 1]) - within(r[last]));
  return { r: r.slice(0, last + 1), u: u.slice(0, last + 1) };
}

function notFinite(): InputError {
  return new InputError('The potential is not finite at distances that pairs can reach. Give it a smooth core.');
}

/**
 * The chance of a neighbour at each r, up to a factor, as on a line of particles: exp(−u − p r), with the pressure p
 * that gives the mean spacing. Crowding pushes pairs up the wall, where it is stiffer.
 */
function neighbourDistribution(r: number[], u: number[], spacing: number): number[] {
  const chance = new Array<number>(r.length).fill(0);
  // From a near-ideal gas to a jam. The halvings find p to 0.03%.
  let [low, high] = [Math.log(1e-3 / spacing), Math.log(1e5 / spacing)];
  for (let halving = 0; halving < 16; halving++) {
    const pressure = Math.exp((low + high) / 2);
    let least = Infinity;
    for (let i = 0; i < r.length; i++) least = Math.min(least, u[i] + pressure * r[i]);
    // Beyond the cutoff u = 0, and the integrals are closed.
    let total = Math.exp(least - pressure * r[0]) / (pressure * (r[0] - r[1]));
    let moment = total * (r[0] + 1 / pressure);
    for (let i = 0; i < r.length; i++) {
      chance[i] = Math.exp(least - u[i] - pressure * r[i]);
      total += chance[i];
      moment += chance[i] * r[i];
    }
    if (moment > total * spacing) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return chance;
}

/** The scales once the step must also resolve a field of this stiffness. */
export function stiffened(scales: Scales, stiffness: number): Scales {
  if (stiffness <= scales.stiffness) return scales;
  return { ...scales, stiffness, step: Math.min(scales.step, STEP_TIMES_STIFFNESS / stiffness) };
}

/** The scales if the step need resolve no more than this stiffness. The table of drifts softens what is stiffer. */
export function softened(scales: Scales, stiffness: number): Scales {
  return stiffness < scales.stiffness ? { ...scales, stiffness, step: STEP_TIMES_STIFFNESS / stiffness } : scales;
}
