import { evenly } from '../../models/potential.js';
import { NO_ENERGY } from '../../models/term.js';
import { allocate, type Frames, frameCount } from '../frames/frames.js';
import { heightsOf, reciprocalVectors } from '../frames/window/window.js';
import { correctedSums } from './corrected.js';
import { NODES, PART, WINDOWS } from './kernels/breakdown.js';
import { packEnergy } from './kernels/features.js';
import { FRAME } from './kernels/temperatures.js';
import { cellCount, tileCount } from './layout.js';
import type { Runner } from './runner.js';
import type { SumCorrection } from './sample.js';
import { forcesOf, radiusOf, type TemperatureRequest, type TemperatureSums } from './temperatures.js';

/** In each of these, `byCell` is laid out as `PART` says, and `byFrame` covers one window or one axis. */
export interface Breakdown {
  /** The first is the whole window. */
  windows: TemperatureSums[];
  axes: TemperatureSums[];
  /** The distances at which the sum rule is resolved. */
  nodes: number[];
}

/** The sums of the temperatures by nested window, by axis, and by pair distance from `minDistance` to the cutoff. */
export async function measureBreakdown(
  frames: Frames,
  request: TemperatureRequest & { minDistance: number; corrections: SumCorrection[] },
  run: Runner,
): Promise<Breakdown> {
  const { potential, layout, minDistance, corrections, weighting, tapers = [] } = request;
  const { dimension, window } = frames;
  const reciprocal = reciprocalVectors(window);
  const spans = heightsOf(window).flatMap((height, axis) => {
    const margin = window.periodic[axis] ? 0 : Math.max(0, weighting.edge.inner);
    return [...reciprocal[axis], 0.5].map((term) => term / (0.5 - margin / height));
  });
  const nodes = evenly(minDistance, potential.cutoff, NODES);
  const rows = frameCount(frames) * tileCount(layout) * FRAME.size;
  const forces = forcesOf(request);
  const fixed = {
    dimension,
    force: forces[0],
    forces,
    nuisance: packEnergy(request.nuisance ?? NO_ENERGY),
    tapers,
    spans: Float64Array.from(spans),
    firstNode: nodes[0],
    nodeStep: nodes[1] - nodes[0],
  };
  const measure = async (positions: Frames): Promise<Float64Array[]> => {
    const cells = allocate(Float64Array, cellCount(layout) * PART.size);
    const work = {
      ...fixed,
      cells,
      frames: Array.from({ length: WINDOWS + dimension }, () => allocate(Float64Array, rows)),
    };
    await run('Measuring nested windows', {
      kernel: 'sumBreakdown',
      work,
      frames: positions,
      layout,
      weighting,
      radius: radiusOf(request),
    });
    return [cells, ...work.frames];
  };
  const [byCell, ...byFrames] = (await correctedSums({ frames, corrections }, await measure(frames), measure)).sums;
  const parts = byFrames.map((byFrame) => ({ frames, layout, orders: [], byCell, byFrame }));
  return { windows: parts.slice(0, WINDOWS), axes: parts.slice(WINDOWS), nodes };
}
