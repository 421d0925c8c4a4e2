/** Simulates a sample's own u(r) in its own window, and records it with the faults of its recording and without them. */

import { withCutoff } from '../../../models/potential.js';
import type { Band } from '../../../search/uncertainty.js';
import { product } from '../../base/numbers.js';
import type { Control, StageEvent } from '../../base/progress.js';
import { createRandom } from '../../base/random.js';
import { allocate, densityOf, type Frames, frameCount, positionCount } from '../../frames/frames.js';
import { hardDiameterOf } from '../../measure/core.js';
import type { Sample } from '../../measure/sample.js';
import { wallWidth } from '../../measure/survey.js';
import { aimCamera, type Camera, type Picture } from '../../simulate/camera.js';
import { runExperiment } from '../../simulate/experiment.js';
import { scalesOf, softened } from '../../simulate/scales.js';
import { delayFor, scanTime } from '../../simulate/scanner.js';
import { measuredPotential } from '../given-potential/resolve.js';

interface Wanted {
  missed?: number;
  scanSpeed?: number;
  diffusion?: number;
  /** About how many to record. */
  positions: number;
  stage: string;
  seed: number;
}

/** In kT. A curve is followed inward as far as this energy or this error, and a steep wall takes over from there. A faint tail is left off. */
const TRUSTED = { energy: 8, error: 1, faintest: 0.01 };

/**
 * In units of the wall's width, as the data show it. A smooth wall has about 1. Noise or a false jump in a measured curve
 * can be a thousand times stiffer, and a time step that resolved it would take hours.
 */
const STIFFEST = 8;

export async function simulateFaults(
  { frames, survey }: Sample,
  sketch: Band,
  { missed = 0, scanSpeed, diffusion = 0, positions, stage, seed }: Wanted,
  { onProgress, signal }: Control<StageEvent>,
): Promise<{ clean: Frames; recorded: Frames }> {
  const { dimension, window } = frames;
  const whole = measuredPotential(trusted(sketch), hardDiameterOf(survey) !== undefined);
  const end = sketch.r.findLast((_, i) => Math.abs(sketch.u[i]) > Math.max(TRUSTED.faintest, sketch.error[i]));
  const potential = withCutoff(whole, Math.min(whole.cutoff, 1.1 * (end ?? Infinity)));
  const density = densityOf(frames) / (1 - missed);
  const scales = softened(scalesOf(potential, density, dimension), STIFFEST / wallWidth(survey) ** 2);
  const delay = scanSpeed && delayFor(diffusion, scanSpeed, scales);
  const none = window.size.map(() => 0);
  const perfect: Camera = {
    fieldOfView: window.size,
    periodic: window.periodic,
    noise: none,
    scale: none.map(() => 1),
    exposure: 0,
    missed: 0,
    twins: 0,
    twinDistance: 0,
  };
  const camera = { ...perfect, missed, ...(delay && { scanDelay: delay }) };
  // Neighbours across an open edge are unseen, so the box need be no larger than the window. But a scan has a seam.
  const seam = delay ? 2 * Math.sqrt(2 * scanTime(camera)) + potential.cutoff : 0;
  const size = window.size.map((side, axis) => Math.max(side + (axis === 2 ? seam : 0), 2.01 * potential.cutoff));
  const interval = Math.max(scales.interval, scanTime(camera));
  const stepsPerFrame = Math.ceil(interval / scales.step);
  const experiment = {
    potential,
    scales,
    size,
    particles: Math.max(2, Math.round(density * product(size))),
    step: interval / stepsPerFrame,
    stepsPerFrame,
    frames: Math.ceil((positions * frameCount(frames)) / positionCount(frames)),
    dimers: 0,
    bondLength: 0,
    stuck: 0,
    camera,
    seed: Math.floor(createRandom(seed, 'faults').uniform() * 2 ** 32),
  };
  const report =
    onProgress &&
    ((event: StageEvent) =>
      onProgress({ ...event, stage, fraction: event.stage === 'Simulating' ? event.fraction : 0 }));
  const [clean, recorded]: Picture[][] = [[], []];
  for await (const exposure of runExperiment(experiment, { onProgress: report, signal })) {
    recorded.push(exposure);
    clean.push(aimCamera(perfect, exposure.box, createRandom(seed))());
  }
  return { clean: framesLike(frames, clean), recorded: framesLike(frames, recorded) };
}

function trusted({ r, u, error, force }: Band): Band {
  const doubtful = r.findLastIndex((_, i) => u[i] > TRUSTED.energy || error[i] > TRUSTED.error);
  const first = Math.min(Math.max(0, doubtful), r.length >> 1);
  return { r: r.slice(first), u: u.slice(first), error: error.slice(first), force: force.slice(first) };
}

function framesLike({ dimension, window, lengthUnit, pixelSize }: Frames, pictures: Picture[]): Frames {
  const offsets = allocate(Uint32Array, pictures.length + 1);
  for (const [frame, { tracks }] of pictures.entries()) offsets[frame + 1] = offsets[frame] + tracks.length;
  const coordinates = allocate(Float64Array, offsets[pictures.length] * dimension);
  for (const [frame, picture] of pictures.entries()) {
    const placed = picture.coordinates.map((x, at) => x + window.origin[at % dimension]);
    coordinates.set(placed, offsets[frame] * dimension);
  }
  const labels = Float64Array.from(pictures.keys());
  return { dimension, lengthUnit, pixelSize, window, coordinates, offsets, labels, warnings: [] };
}
