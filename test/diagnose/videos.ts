import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';

const SUBSTEPS = 3;

/**
 * Tracks of free particles in a square, with a Brownian step of `step` a frame on each axis. They leave an open window
 * and come back as new tracks. `swim` is a speed, spread by the share `unequal`; `mass` makes the velocity last so many
 * frames; `trap` is the rate of return to the middle; `flow(x, y)` gives a velocity.
 */
export function video({
  particles = 200,
  frames = 100,
  side = 60,
  step = 0.3,
  seed = 1,
  periodic = false,
  wrapped = false,
  noise = 0,
  blur = false,
  drift = 0,
  stuck = 0,
  dimers = false,
  missed = 0,
  trap = 0,
  mass = 0,
  swim = 0,
  unequal = 0,
  turning = 0.2,
  flow = undefined,
} = {}) {
  const { normal, uniform } = createRandom(seed, 'video');
  const columns = { x: [], y: [], frame: [], track: [] };
  const dt = 1 / SUBSTEPS;
  const stage = Array.from({ length: frames }, (_, frame) =>
    [0.5, 1].map((share) => drift * (share * frame + normal())),
  );
  const record = (point, frame, id) => {
    const seen = point.map((value, axis) => value + stage[frame][axis] + noise * normal());
    const [i, j] = seen.map((value) => Math.floor(value / side));
    if (uniform() < missed) return;
    columns.x.push(seen[0] - i * side);
    columns.y.push(seen[1] - j * side);
    columns.frame.push(frame);
    columns.track.push(periodic || wrapped ? id : id + 2 * particles * ((i & 15) + 16 * (j & 15)));
  };
  const kept = mass && Math.exp(-dt / mass);
  for (let id = 0; id < particles; id++) {
    const at = [0, 1].map(() => (trap ? side / 2 + (step * normal()) / Math.sqrt(2 * trap) : side * uniform()));
    const velocity = [normal(), normal()];
    const speed = swim * Math.exp(unequal * normal());
    let angle = 2 * Math.PI * uniform();
    for (let frame = 0; frame < frames; frame++) {
      const mean = [0, 0];
      for (let substep = 0; substep < SUBSTEPS; substep++) {
        const carried = flow?.(...at.map((value) => value - side * Math.floor(value / side))) ?? [0, 0];
        if (swim) angle += Math.sqrt(2 * turning * dt) * normal();
        for (let axis = 0; axis < 2; axis++) {
          velocity[axis] = kept * velocity[axis] + Math.sqrt(1 - kept ** 2) * normal();
          const pushed = speed * Math.cos(angle - (axis * Math.PI) / 2) + carried[axis] - trap * (at[axis] - side / 2);
          if (id >= stuck * particles) at[axis] += pushed * dt + step * velocity[axis] * (mass ? dt : Math.sqrt(dt));
          mean[axis] += at[axis] / SUBSTEPS;
        }
      }
      const point = blur ? mean : at;
      record(point, frame, id);
      if (dimers) record([point[0] + 1, point[1]], frame, id + particles);
    }
  }
  return framesFromArrays(columns, trap ? {} : { window: [0, side, 0, side], periodic });
}

export const IN_EQUILIBRIUM = {
  'localisation noise': { noise: 0.2 },
  'motion blur': { blur: true },
  'a drifting, shaking stage': { drift: 0.4, blur: true },
  'stuck particles and drift': { stuck: 0.2, drift: 0.1, noise: 0.03 },
  dimers: { dimers: true, particles: 40 },
  'gaps in the tracks': { missed: 0.2 },
  'a trap': { trap: 0.1, particles: 12, frames: 600 },
  'two particles in a trap': { trap: 0.05, particles: 2, frames: 1500 },
  'a periodic box': { periodic: true, side: 10 },
  'wrapped coordinates in an open window': { wrapped: true, side: 10, drift: 0.1 },
  'inertia in a periodic box': { mass: 20, periodic: true },
  'inertia in an open window': { mass: 3 },
  'free flight of a few particles': { mass: 1e6, particles: 12, frames: 300 },
  'four frames': { frames: 4, particles: 1000, blur: true },
};
