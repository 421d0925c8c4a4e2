/**
 * Whether a lone pair is put back again and again, as in blinking tweezers. In equilibrium its motion looks the same
 * backwards, so a quantity that changes its sign with the direction of time has a mean of zero.
 */
import { chiSquaredTail } from '../../search/distributions.js';
import { sidak } from '../../search/tests.js';
import type { Frames } from '../frames/frames.js';
import { blockMean, pairTrackOf } from '../tracks/pair.js';

const FEWEST_STEPS = 100;

/** Undefined unless the frames hold one pair, with enough steps. */
export function testResets(frames: Frames): { pValue: number; evidence: string } | undefined {
  const track = pairTrackOf(frames);
  if (!track || track.steps.length < FEWEST_STEPS) return undefined;
  const { steps, distances, middles, shifts, period } = track;
  const squareAt = (axes: Float64Array[], frame: number): number =>
    axes.reduce((total, own) => total + own[frame] ** 2, 0);
  const rise = (frame: number): number => distances[frame + 1] - distances[frame];
  const spread = (frame: number): number => squareAt(middles, frame + 1) - squareAt(middles, frame);
  // The first two see resets that were left out, and the others see those that are still among the steps.
  const terms = [
    rise,
    spread,
    (frame: number) => rise(frame) ** 3,
    (frame: number) => spread(frame) * squareAt(shifts, frame),
  ];
  const chances = terms.map((term) => {
    const { value, error, blocks } = blockMean(steps.map(term));
    return error > 0 ? chiSquaredTail((value / error) ** 2, 1, blocks) : 1;
  });
  const when = period ? `every ${period} frames` : 'again and again';
  const evidence = `The pair is reset ${when}, as in blinking tweezers, so its positions show where it was put. Add --steps, which gets u(r) from its free steps.`;
  return { pValue: sidak(Math.min(...chances), chances.length), evidence };
}
