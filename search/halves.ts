import { combination, dot, factorise, gram, times } from './algebra.js';
import { mergeCells, varianceScale } from './blocks.js';
import type { ConditionTable } from './conditions.js';
import { chiSquaredTail } from './distributions.js';
import type { WhitenedLoss } from './loss.js';

/**
 * The chance that the two halves of the run would differ as much as they do in the strength and the steepness of the
 * force, if nothing changed. `force` is at the table's nodes, and is the one at which the loss was frozen.
 */
export function halvesAgree({ nodes, weights, tiles }: ConditionTable, loss: WhitenedLoss, force: number[]): number {
  const { blocks } = loss;
  if (blocks.stretches < 2 || blocks.count < 16) return 1;
  const span = nodes[nodes.length - 1] - nodes[0];
  const changes = [force, force.map((f, node) => (f * (nodes[node] - nodes[0])) / span)];
  const amounts = mergeCells(weights, blocks);
  const split = (blocks.stretches >> 1) * tiles;
  const halves = changes.map((change) => {
    const series = mergeCells(
      combination(combination(times(loss.response, change), loss.whitening), loss.scatter),
      blocks,
    );
    return [series.subarray(0, split), series.subarray(split)];
  });
  const sum = (terms: Float64Array): number => terms.reduce((total, term) => total + term, 0);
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
