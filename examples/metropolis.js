// Makes snapshots for the examples that are run without a file.

/** Samples exp(−U) in a square. `energyOf(i, place, all)` is the energy in kT of particle i if it were at `place`. */
export function snapshots({ particles, side, frames, energyOf }) {
  // Park and Miller's generator, so that every run prints the same.
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const anywhere = () => [side * random(), side * random()];
  const all = Array.from({ length: particles }, anywhere);
  const after = (sweeps) => {
    for (let move = 0; move < sweeps * particles; move++) {
      const [i, place] = [move % particles, anywhere()];
      if (energyOf(i, place, all) - energyOf(i, all[i], all) < -Math.log(random())) all[i] = place;
    }
    return [...all];
  };
  after(40);
  return Array.from({ length: frames }, () => after(5));
}

/** Σ u(r, j) over the particles j within `range` of `place`, but for i itself. */
export function pairEnergy(i, [x, y], all, range, u) {
  let sum = 0;
  for (let j = 0; j < all.length; j++) {
    const squared = (x - all[j][0]) ** 2 + (y - all[j][1]) ** 2;
    if (j !== i && squared < range * range) sum += u(Math.sqrt(squared), j);
  }
  return sum;
}
