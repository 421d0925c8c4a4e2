/** One true trajectory, filmed with any exposure and noise. The filming is done here, and not by the simulator's camera. */

/** The instants of each frame at which the true positions are kept. */
const INSTANTS = 20;

/** `library` is pairfit's public API, from the source or from dist/. The options are those of `simulate`. */
export async function trajectory(library, { frames, frameRate = 30, stepsEach = 5, ...options }) {
  const rate = frameRate * INSTANTS;
  const fine = await library.simulate({
    ...options,
    frames: frames * INSTANTS,
    frameRate: rate,
    timeStep: 1 / rate / stepsEach,
  });
  const { coordinates, offsets, dimension, window } = fine;
  const width = offsets[1] * dimension;

  /** `normal` gives random numbers. The window is open, as a camera's is, and a particle that leaves it ends its track. */
  return ({ exposure = 0, noise = 0, linked = true }, normal = () => 0) => {
    const open = Math.max(1, Math.round(exposure * INSTANTS));
    const axes = window.size.map(() => new Float64Array(frames * offsets[1]));
    for (let frame = 0; frame < frames; frame++) {
      for (let k = 0; k < width; k++) {
        const [at, side] = [frame * INSTANTS * width + k, window.size[k % dimension]];
        let way = 0;
        for (let instant = 1; instant < open; instant++) {
          const step = coordinates[at + instant * width] - coordinates[at];
          way += step - side * Math.round(step / side);
        }
        const seen = coordinates[at] + way / open + noise * normal();
        axes[k % dimension][(frame * width + k - (k % dimension)) / dimension] = seen - side * Math.floor(seen / side);
      }
    }
    const [x, y, z] = axes;
    return library.framesFromArrays({
      x,
      y,
      ...(z && { z }),
      frame: x.map((_, row) => Math.floor(row / offsets[1])),
      ...(linked && { track: x.map((_, row) => row % offsets[1]) }),
    });
  };
}
