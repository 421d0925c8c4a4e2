import type { Frames } from '../../frames/frames.js';
import { typePairs, typeShares } from '../../frames/labels.js';
import { ofType } from '../../frames/of-types.js';
import { positionsInView } from '../../frames/window/regions.js';
import { measurePairCorrelation, type PairCorrelationRequest } from '../../measure/pair-correlation.js';
import type { Runner } from '../../measure/runner.js';

/** g_ab(r) on the bins of the pooled g(r). It is null if no frame holds such a pair, and an empty bin has no error. */
export interface PartialCorrelation {
  types: [string, string];
  g: (number | null)[];
  error: (number | null)[];
}

/** The bins of a g(r) that has been measured. */
export function binsOf({ r }: { r: readonly number[] }): Pick<PairCorrelationRequest, 'bins' | 'binWidth'> {
  return { bins: r.length, binWidth: 2 * r[0] };
}

/** g_ab(r) for every pair of the types that occur. */
export async function measurePartials(
  frames: Frames,
  request: PairCorrelationRequest,
  run: Runner,
): Promise<PartialCorrelation[]> {
  const shares = typeShares(frames);
  const parts = shares.map((share, type) =>
    share > 0 ? positionsInView(ofType(frames, type), request.regions ?? []) : undefined,
  );
  const partials: PartialCorrelation[] = [];
  for (const { types } of typePairs(shares)) {
    const [a, b] = types.map((type) => parts[type] as Frames);
    const none = new Array<null>(request.bins).fill(null);
    const { g, error } = holdPairs(a, b)
      ? await measurePairCorrelation(a, { ...request, partners: a === b ? undefined : b }, run)
      : { g: none, error: none };
    partials.push({ types: types.map((type) => frames.typeNames?.[type]) as [string, string], g, error });
  }
  return partials;
}

function holdPairs(a: Frames, b: Frames): boolean {
  const countIn = ({ offsets }: Frames, frame: number): number => offsets[frame + 1] - offsets[frame];
  return a.labels.some((_, frame) => countIn(a, frame) > 0 && countIn(b, frame) > Number(a === b));
}
