import type { Layer } from '../../models/layer.js';
import type { Potential } from '../../models/potential.js';
import { InputError } from '../base/errors.js';
import type { Control, StageEvent } from '../base/progress.js';
import { createRandom, type Random } from '../base/random.js';
import type { Window } from '../frames/window/window.js';
import { type Box, particleCount } from './box.js';
import { aimCamera, type Camera, inView, type Picture, randomDirection, windowSeen } from './camera.js';
import { Dynamics } from './dynamics.js';
import type { Container } from './field.js';
import { spheresOf } from './layer.js';
import { type Blend, typesFor } from './mixture.js';
import { Placement } from './placement.js';
import { type Recording, recorderOf, windowRecorded } from './recording.js';
import type { Scales } from './scales.js';
import { Scanner } from './scanner.js';
import { Shutter } from './shutter.js';

/** Everything that decides a simulated experiment. */
export interface Experiment {
  potential: Potential;
  scales: Scales;
  /** Its pairs take the place of `potential`, which is then the first. */
  mixture?: Blend;
  container?: Container;
  layer?: Layer;
  /** The sides of the periodic box. */
  size: number[];
  particles: number;
  /** DΔt */
  step: number;
  stepsPerFrame: number;
  frames: number;
  dimers: number;
  /** The distance between the centres in a dimer. */
  bondLength: number;
  stuck: number;
  camera: Camera;
  recording?: Recording;
  seed: number;
}

/** A picture, and the box that it was taken of. The box moves on when the next is asked for. */
export interface Exposure extends Picture {
  box: Box;
  /** The mean positions while the shutter was open. */
  pictured: Box;
  /** For each particle in a dimer, the other. */
  partners: ReadonlyMap<number, number>;
}

/** The window that holds every frame of the experiment. */
export function windowOfFrames({ camera, size, recording = {} }: Experiment): Window {
  return windowRecorded(recording, windowSeen(camera, size));
}

/** Reports progress, and lets a signal be heard. */
type Pause = (stage: string, fraction: number) => Promise<void>;

/** Particle-steps between chances to pause. A jump costs about twenty. */
const BATCH = 500_000;
const SWEEPS = 8;
/** The most rounds of those. In a field, jumps must also carry the particles from an even start to their profile. */
const ROUNDS = { even: 3, inField: 60 };

/** Equilibrates the box, and then yields its frames one by one. */
export async function* runExperiment(experiment: Experiment, control: Control<StageEvent>): AsyncGenerator<Exposure> {
  const { potential, scales, size, particles, step, stepsPerFrame, frames, bondLength, camera, seed } = experiment;
  const pause = pauser(control);
  const random = createRandom(seed, 'dynamics');
  const types = experiment.mixture && typesFor(experiment.mixture.shares, particles);
  const spheres = experiment.layer && spheresOf(experiment.layer, particles, random);
  const box = { size, coordinates: new Float64Array(particles * size.length), types, spheres };
  const settled = await place(box, experiment, random, pause);
  // Fast video takes short steps, which would only slow the equilibration.
  let dynamics = new Dynamics(box, potential, scales.step, scales, random, experiment);
  const advance = async (steps: number, stage: string, before: number, parts: number): Promise<void> => {
    for (let done = 0; done < steps; ) {
      const batch = Math.min(Math.ceil(BATCH / particles), steps - done);
      dynamics.advance(batch);
      done += batch;
      await pause(stage, (before + done / steps) / parts);
    }
  };

  const taken = new Set<number>();
  const dimers = Array.from({ length: experiment.dimers }, () =>
    [0, 1].map(() => takeInView(box, camera, taken, random)),
  );
  for (const [i, j] of dimers) {
    dynamics.moveBeside(
      j,
      i,
      randomDirection(size.length, random).map((component) => component * bondLength),
    );
    dynamics.bond(i, j, bondLength);
  }
  // Where jumps have not equilibrated the sample, diffusion must, which takes far longer.
  await advance(Math.ceil(((settled ? 2 : 60) * scales.interval) / scales.step), 'Equilibrating', 0, 1);
  dynamics = new Dynamics(box, potential, step, scales, random, experiment);
  for (const [i, j] of dimers) dynamics.bond(i, j, bondLength);
  for (let stuck = 0; stuck < experiment.stuck; stuck++) dynamics.pin(takeInView(box, camera, taken, random));

  const shutter = camera.scanDelay
    ? new Scanner(box, camera, experiment)
    : new Shutter(box, camera.exposure, stepsPerFrame);
  // The camera has its own random numbers, so that one seed gives the same motion through any camera.
  const takePicture = aimCamera(camera, shutter.pictured, createRandom(seed, 'camera'));
  const record = recorderOf(experiment.recording ?? {}, windowSeen(camera, size), createRandom(seed, 'recording'));
  const partners = new Map(
    dimers.flatMap(([i, j]): [number, number][] => [
      [i, j],
      [j, i],
    ]),
  );
  for (let frame = 0; frame < frames; frame++) {
    let done = 0;
    for (const instant of [...shutter.instants, undefined]) {
      const steps = (instant ?? stepsPerFrame) - done;
      const share = steps / stepsPerFrame;
      await advance(steps, 'Simulating', (frame + done / stepsPerFrame) / share, frames / share);
      done += steps;
      if (instant === undefined) shutter.close();
      else shutter.sample();
    }
    yield { ...record(takePicture()), box, pictured: shutter.pictured, partners };
  }
  control.onProgress?.({ type: 'stage', stage: 'Simulating', fraction: 1 });
}

/** Fills the box, and tells whether jumps alone have equilibrated it. In a dense sample few are accepted. */
async function place(
  box: Box,
  { potential, scales, mixture, container }: Experiment,
  random: Random,
  pause: Pause,
): Promise<boolean> {
  const placement = new Placement(box, mixture?.pairs ?? [{ potential, scales }], random, container);
  const rounds = container ? ROUNDS.inField : ROUNDS.even;
  const count = particleCount(box);
  let settled = false;
  for (let round = 0; round < rounds; round++) {
    for (let sweep = round * SWEEPS; sweep < (round + 1) * SWEEPS; sweep++) {
      for (let from = 0; from < count; from += BATCH / 20) {
        placement.offerJumps(from, Math.min(count, from + BATCH / 20));
        await pause('Placing the particles', (sweep + from / count) / (rounds * SWEEPS));
      }
    }
    settled = placement.unmoved() < 0.05;
    if (settled && round > 0) break;
  }
  placement.finish();
  return settled;
}

/** A random particle in the field of view that has no other part to play. */
function takeInView(box: Box, camera: Camera, taken: Set<number>, random: Random): number {
  const count = particleCount(box);
  // So many draws miss a particle that is there with a chance of e⁻³⁰.
  for (let attempt = 0; attempt < 30 * count; attempt++) {
    const i = Math.floor(random.uniform() * count);
    if (taken.has(i) || !inView(camera, box, i)) continue;
    taken.add(i);
    return i;
  }
  throw new InputError('There are too few particles in view for so many --dimers and --stuck. Ask for fewer.');
}

export function pauser({ onProgress, signal }: Control<StageEvent>): Pause {
  let last = 0;
  return async (stage, fraction) => {
    // Often enough for a smooth bar and a prompt stop.
    if (Date.now() - last >= 80) {
      onProgress?.({ type: 'stage', stage, fraction });
      await new Promise((resume) => setTimeout(resume));
      last = Date.now();
    }
    signal?.throwIfAborted();
  };
}
