/**
 * Screened Coulomb in a mixture: u_ab = λ_B q_a q_b exp(−κr)/r, with q = Z exp(κσ/2)/(1 + κσ/2) for each type. So every
 * pair has one κ, and its level ln(r u) + κr is x_a + x_b, where x = ln(q √λ_B).
 */
import type { ParametricFamily } from '../models/model.js';
import { combination, dot, unit } from './algebra.js';

type TypePairs = readonly (readonly [number, number])[];

/** ln(q/Z) */
function logGain(screeningLength: number, diameter: number): number {
  const half = diameter / (2 * screeningLength);
  return half - Math.log1p(half);
}

/** x_a + x_b of one pair at the shared κ⁻¹. Where the family has a charge, λ_B is left out. */
function levelOf(
  { parameters, settings, contact = 0 }: ParametricFamily,
  theta: readonly number[],
  screeningLength: number,
): number {
  const { charge, referenceEnergy, diameter = contact, screeningLength: own } = parameters(theta);
  const distance = settings?.referenceDistance ?? diameter;
  // The pair's own κ⁻¹ gives its energy at a distance that is well measured, and the shared one carries that to r = 0.
  const there =
    charge === undefined
      ? Math.log(Math.max(referenceEnergy, Number.MIN_VALUE) * distance)
      : 2 * (Math.log(charge) + logGain(own, diameter)) - distance / own;
  return there + distance / screeningLength;
}

/**
 * Eliminates the x by Gram-Schmidt on the rows e_a + e_b. `cycles` are the mixes of the pairs' levels in which every x
 * cancels. `mixFor` gives the mix that leaves one type's x, if there is one.
 */
function eliminate(pairs: TypePairs): { cycles: number[][]; mixFor(type: number): number[] | undefined } {
  const count = Math.max(...pairs.flat()) + 1;
  const basis: { row: number[]; mix: number[] }[] = [];
  const reduce = (start: number[], mix: number[]): (typeof basis)[number] & { spanned: boolean } => {
    const shares = [1, ...basis.map(({ row }) => -dot(row, start) / dot(row, row))];
    const row = Array.from(combination(shares, [start, ...basis.map((each) => each.row)]));
    const mixed = Array.from(combination(shares, [mix, ...basis.map((each) => each.mix)]));
    return { row, mix: mixed, spanned: dot(row, row) < 1e-12 };
  };
  const cycles: number[][] = [];
  for (const [n, [a, b]] of pairs.entries()) {
    const left = reduce(Array.from(combination([1, 1], [unit(count, a), unit(count, b)])), unit(pairs.length, n));
    if (left.spanned) cycles.push(left.mix);
    else basis.push(left);
  }
  const none = pairs.map(() => 0);
  return {
    cycles,
    mixFor(type) {
      const left = reduce(unit(count, type), none);
      return type < count && left.spanned ? left.mix.map((share) => -share) : undefined;
    },
  };
}

/** One κ⁻¹ for all pairs and, if the charges are free, u_ab² = u_aa u_bb. */
export function coulombTies(
  families: ParametricFamily[],
  pairs: TypePairs,
  chargesFree: boolean,
): (thetas: number[][]) => number[] {
  const cycles = chargesFree ? eliminate(pairs).cycles : [];
  return (thetas) => {
    const [shared, ...others] = families.map(({ parameters }, n) => parameters(thetas[n]).screeningLength);
    const levels = families.map((family, n) => levelOf(family, thetas[n], shared));
    return [...others.map((length) => Math.log(length / shared)), ...cycles.map((mix) => dot(mix, levels))];
  };
}

/**
 * Z of one type, from the parameters of tied families that have a charge. Undefined if the pairs do not fix it: u_ab
 * alone gives only the product Z_a Z_b.
 */
export function chargeOfType(
  families: ParametricFamily[],
  pairs: TypePairs,
  type: number,
  diameter: number,
): ((thetas: number[][]) => number) | undefined {
  const mix = eliminate(pairs).mixFor(type);
  if (!mix) return undefined;
  return (thetas) => {
    const { screeningLength } = families[0].parameters(thetas[0]);
    const levels = families.map((family, n) => levelOf(family, thetas[n], screeningLength));
    return Math.exp(dot(mix, levels) - logGain(screeningLength, diameter));
  };
}
