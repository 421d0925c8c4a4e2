/** A potential that fails may be right but for its unit of energy, as one in a simulation's ε is unless T = 1. */

import { rounded } from '../../base/numbers.js';
import type { HeldPair } from '../estimate/hold-potential.js';
import type { Judgement } from '../judge/judge.js';

/** In standard errors: how far from 1 the temperature must be, and how near to it every order, to be worth a second test. */
const FAR = 3;

/** Every temperature is proportional to u, so theirs is the factor to try. `judged` tests a potential on the same data. */
export async function correctingFactor(
  held: HeldPair[],
  { temperatures: { conF, errors, hyper } }: Judgement['report'],
  judged: (pairs: HeldPair[]) => Promise<Judgement>,
): Promise<string | undefined> {
  const agree = hyper.every(({ value, error }) => Math.abs(value - conF) < FAR * Math.hypot(error, errors.conF));
  if (!(conF > 0 && Math.abs(conF - 1) > FAR * errors.conF && agree)) return undefined;
  if ((await judged(held.map((pair) => divided(pair, conF)))).report.verdict.status !== 'consistent') return undefined;
  const [given] = held;
  const remedy = given.thermalEnergy
    ? `give it with --thermal-energy, here near ${rounded(conF * given.thermalEnergy, 3)}`
    : 'divide its energies by that';
  return (
    `Only the size of u is wrong: divided by ${rounded(conF, 3)} ± ${rounded(errors.conF, 1)}, it is consistent. ` +
    `If u is not in kT but in a simulation's ε, find kT in that unit, and ${remedy}.`
  );
}

function divided(given: HeldPair, factor: number): HeldPair {
  const part = (name: 'energy' | 'force' | 'stiffness') => (r: number) => given.potential[name](r) / factor;
  return {
    ...given,
    potential: {
      cutoff: given.potential.cutoff,
      energy: part('energy'),
      force: part('force'),
      stiffness: part('stiffness'),
    },
  };
}
