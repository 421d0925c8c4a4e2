/** A pair in blinking tweezers, by Brownian dynamics that owes nothing to the library. One particle has D = 1. */

/** The share of its mobility that the distance keeps, as the liquid between two spheres would have it. */
export const mobilityAt = (r) => 1 - 0.9 / r;

/**
 * The columns of `releases` releases of `length` frames each. `marks` says how the file shows a reset: by a `gap` in
 * the frame numbers, by new `tracks`, or not at all. `trap` is the stiffness of one that is left on.
 */
export function releasedPair(
  { energy, releases, length = 6, marks = 'gap', noise = 0, exposure = false, trap = 0 },
  { uniform, normal },
) {
  const [interval, substeps] = [0.006, 20];
  const step = interval / substeps;
  const columns = { x: [], y: [], frame: [], ...(marks === 'tracks' && { track: [] }) };
  // The distance in 2D is a walk in u − ln r.
  const free = (r) => energy(r) - Math.log(r);
  const spread = (r) => Math.sqrt(4 * mobilityAt(r) * step);
  const drift = (r) => 2 * step * ((-mobilityAt(r) * (free(r + 1e-5) - free(r - 1e-5))) / 2e-5 + 0.9 / r ** 2);
  const logChance = (from, to) =>
    -(((to - from - drift(from)) / spread(from)) ** 2) / 2 - Math.log(spread(from)) - free(from);
  for (let release = 0; release < releases; release++) {
    let [r, angle] = [1.5 + 1.1 * uniform(), 0];
    const middle = [0.02 * normal(), 0.02 * normal()];
    for (let frame = 0; frame < length; frame++) {
      const seen = [0, 0, 0, 0];
      for (let k = 0; k < substeps; k++) {
        const [dx, dy] = [(r * Math.cos(angle)) / 2, (r * Math.sin(angle)) / 2];
        const now = [middle[0] - dx, middle[1] - dy, middle[0] + dx, middle[1] + dy];
        if (exposure || k === 0) for (const at of now.keys()) seen[at] += now[at] / (exposure ? substeps : 1);
        // Metropolis's rule makes the balance exact at any step.
        const next = r + drift(r) + spread(r) * normal();
        if (next > 1 && Math.log(uniform()) < logChance(next, r) - logChance(r, next)) r = next;
        angle += (Math.sqrt(4 * step) * normal()) / r;
        for (const axis of [0, 1]) middle[axis] += Math.sqrt(step) * normal() - trap * step * middle[axis];
      }
      for (const particle of [0, 1]) {
        columns.x.push(10 + seen[2 * particle] + noise * normal());
        columns.y.push(10 + seen[2 * particle + 1] + noise * normal());
        columns.frame.push(release * (marks === 'gap' ? 2 * length : length) + frame);
        columns.track?.push(2 * release + particle);
      }
    }
  }
  return columns;
}

export const SILICA = { energy: (r) => (330 * Math.exp(-(r - 1) / 0.132)) / r, screeningLength: 0.132 };
