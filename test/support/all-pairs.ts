/** Plain sums over all pairs of a periodic box, which share no code with the simulator or the neighbour search. */

/** Calls `visit(i, j, r, separation)` once for each pair of a frame within the radius. */
export function forEachPair({ coordinates, offsets, dimension: d, window }, frame, radius, visit) {
  const separation = new Float64Array(d);
  for (let i = offsets[frame]; i < offsets[frame + 1]; i++) {
    for (let j = i + 1; j < offsets[frame + 1]; j++) {
      let squared = 0;
      for (let axis = 0; axis < d && squared < radius * radius; axis++) {
        const x = coordinates[i * d + axis] - coordinates[j * d + axis];
        separation[axis] = x - window.size[axis] * Math.floor(x / window.size[axis] + 0.5);
        squared += separation[axis] * separation[axis];
      }
      if (squared < radius * radius) visit(i, j, Math.sqrt(squared), separation);
    }
  }
}

/** The net forces, T_conF = ΣF²/ΣK and βP/n. */
export function sumOverPairs(frames, potential) {
  const d = frames.dimension;
  const forces = new Float64Array(frames.coordinates.length);
  let [stiffness, virial] = [0, 0];
  for (let frame = 0; frame + 1 < frames.offsets.length; frame++) {
    forEachPair(frames, frame, potential.cutoff, (i, j, r, separation) => {
      const f = potential.force(r);
      for (let axis = 0; axis < d; axis++) {
        forces[i * d + axis] += (f * separation[axis]) / r;
        forces[j * d + axis] -= (f * separation[axis]) / r;
      }
      stiffness += 2 * (potential.stiffness(r) - ((d - 1) * f) / r);
      virial += r * f;
    });
  }
  const temperature = forces.reduce((sum, force) => sum + force * force, 0) / stiffness;
  return { forces, temperature, compressibilityFactor: 1 + virial / forces.length };
}
