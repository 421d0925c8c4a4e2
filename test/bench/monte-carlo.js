// Metropolis Monte Carlo in a periodic square, which shares nothing with the simulator and allows hard cores.
import seedrandom from 'seedrandom';

/** Sweeps before the first frame, and between frames. */
const SWEEPS = { settling: 300, between: 10 };

/** This share of moves go anywhere in the box, which relaxes long waves of density. The rest go up to `STEP`. */
const FAR = 0.5;
const STEP = 0.4;

/**
 * Yields the text of a LAMMPS dump, frame by frame. Types alternate, and have these `diameters`. A pair of mean
 * diameter d has `energy(r / d)` in kT, up to r / d = `range`.
 */
export function* monteCarloDump({ energy, range, density, particles, frames, seed, diameters = [1] }) {
  const random = seedrandom.xor4096(seed);
  const side = Math.sqrt(particles / density);
  const across = Math.floor(side / (range * Math.max(...diameters)));
  const cellOf = (x, y) => Math.floor((x / side) * across) * across + Math.floor((y / side) * across);
  const cells = Array.from({ length: across ** 2 }, () => []);
  const beside = (k) => [k + across - 1, k, k + 1].map((each) => each % across);
  const around = cells.map((_, cell) =>
    beside(Math.floor(cell / across)).flatMap((i) => beside(cell % across).map((j) => cells[i * across + j])),
  );

  const perRow = Math.ceil(Math.sqrt(particles));
  const each = (value) => Float64Array.from({ length: particles }, (_, i) => value(i));
  const xs = each((i) => ((i % perRow) * side) / perRow);
  const ys = each((i) => (Math.floor(i / perRow) * side) / perRow);
  const radii = each((i) => diameters[i % diameters.length] / 2);
  for (let i = 0; i < particles; i++) cells[cellOf(xs[i], ys[i])].push(i);

  function energyAt(i, x, y) {
    let sum = 0;
    for (const cell of around[cellOf(x, y)]) {
      for (const j of cell) {
        const dx = Math.abs(x - xs[j]);
        const dy = Math.abs(y - ys[j]);
        const square = Math.min(dx, side - dx) ** 2 + Math.min(dy, side - dy) ** 2;
        const diameter = radii[i] + radii[j];
        if (square < (range * diameter) ** 2 && j !== i) sum += energy(Math.sqrt(square) / diameter);
      }
    }
    return sum;
  }

  function sweep(times) {
    for (let move = 0; move < times * particles; move++) {
      const i = move % particles;
      const step = random() < FAR ? side / 2 : STEP;
      const x = (xs[i] + side + step * (2 * random() - 1)) % side;
      const y = (ys[i] + side + step * (2 * random() - 1)) % side;
      const after = energyAt(i, x, y);
      if (after === Infinity || random() >= Math.exp(energyAt(i, xs[i], ys[i]) - after)) continue;
      const old = cells[cellOf(xs[i], ys[i])];
      old[old.indexOf(i)] = old.at(-1);
      old.pop();
      cells[cellOf(x, y)].push(i);
      xs[i] = x;
      ys[i] = y;
    }
  }

  const head = `ITEM: NUMBER OF ATOMS\n${particles}\nITEM: BOX BOUNDS pp pp pp\n0 ${side}\n0 ${side}\n-0.5 0.5\n`;
  sweep(SWEEPS.settling);
  for (let frame = 0; frame < frames; frame++) {
    sweep(SWEEPS.between);
    const rows = Array.from(
      xs,
      (x, i) => `${i + 1} ${(i % diameters.length) + 1} ${x.toFixed(5)} ${ys[i].toFixed(5)}\n`,
    );
    yield `ITEM: TIMESTEP\n${frame}\n${head}ITEM: ATOMS id type x y\n${rows.join('')}`;
  }
}
