import { combination, dot, factorise, gram, sum } from './algebra.js';
import { mergeCells, varianceScale } from './blocks.js';
import { chiSquaredTail } from './distributions.js';
import type { WhitenedLoss } from './loss.js';

/** The chance that the two halves of the run would differ as much as they do in the strength and the steepness of u. */
export function halvesAgree({ table, blocks, series, jacobian, whitening }: WhitenedLoss): number {
  if (blocks.batches < 2 || blocks.count < 16) return 1;
  const nodes = table.conditions.flatMap(({ part, centre = 0 }) => (part === 'sumRule' ? [centre] : []));
  const changes = [0, 1].map((power) => nodes.map((r, k) => table.linearisedAt[k] * (r / nodes[0] - 1) ** power));
  const amounts = mergeCells(table.weights, blocks);
  const split = (blocks.batches >> 1) * table.tiles;
  const halves = changes.map((change) => {
    const pull = jacobian.map((row) => dot(change, row));
    const terms = combination(combination(pull, whitening), series);
    return [terms.subarray(0, split), terms.subarray(split)];
  });
  const sizes = [amounts.subarray(0, split), amounts.subarray(split)];
  // The series add up to zero, so the first half's total measures the difference. Its noise is the scatter within halves.
  const difference = halves.map(([first]) => sum(first));
  const within = halves.map((both) => {
    return both.flatMap((terms, half) => {
      const mean = sum(terms) / sum(sizes[half]);
      return Array.from(terms, (term, block) => term - mean * sizes[half][block]);
    });
  });
  const share = sum(sizes[0]) / sum(amounts);
  const scale = varianceScale(blocks) * share * (1 - share);
  const z = factorise(gram(within).map((row) => row.map((entry) => entry * scale)))?.whiten(difference);
  return z ? chiSquaredTail(dot(z, z), 2, blocks.count - 1) : 1;
}
