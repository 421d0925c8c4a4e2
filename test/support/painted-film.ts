/** Films with known positions, painted from formulas that share nothing with the locator. */
import seedrandom from 'seedrandom';

export const gaussian = (sigma, height) => (r) => height * Math.exp(-0.5 * (r / sigma) ** 2);
export const ring = (radius, width, height) => (r) => height * Math.exp(-0.5 * ((r - radius) / width) ** 2);

/** Up to `count` points that keep `distance` apart, some of them just outside the picture. */
function scatter(random, width, height, distance, count) {
  const points = [];
  for (let tries = 0; tries < 20 * count && points.length < count; tries++) {
    const [x, y] = [width, height].map((side) => random() * (side + 2 * distance) - distance);
    if (points.every((point) => (point.x - x) ** 2 + (point.y - y) ** 2 > distance ** 2)) points.push({ x, y });
  }
  return points.map((point, k) => ({ ...point, k }));
}

/**
 * `image(r, k)` is the light of particle k; or, with `wave`, its scattered wave as [real, imaginary], and the waves add.
 * `change(level, x, y, frame)` is what the optics and the camera then do.
 */
export function paintFilm({
  width = 128,
  height = 96,
  frames = 1,
  distance = 8,
  count = 100,
  reach = 1.5 * distance,
  image = gaussian(2, 100),
  wave = false,
  background = 100,
  noise = 2,
  change = (level) => level,
  seed = 1,
} = {}) {
  const random = seedrandom.xor4096(String(seed));
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const truth = Array.from({ length: frames }, () => scatter(random, width, height, distance, count));
  const pictures = truth.map((points, frame) => {
    const [real, imaginary] = [new Float64Array(width * height), new Float64Array(width * height)];
    for (const { x, y, k } of points) {
      for (let row = Math.max(0, Math.ceil(y - reach)); row < Math.min(height, y + reach); row++) {
        for (let column = Math.max(0, Math.ceil(x - reach)); column < Math.min(width, x + reach); column++) {
          const value = image(Math.sqrt((column - x) ** 2 + (row - y) ** 2), k);
          real[row * width + column] += wave ? value[0] : value;
          if (wave) imaginary[row * width + column] += value[1];
        }
      }
    }
    const pixels = new Uint16Array(width * height);
    for (let at = 0; at < pixels.length; at++) {
      const level = wave ? background * ((1 + real[at]) ** 2 + imaginary[at] ** 2) : background + real[at];
      pixels[at] = Math.max(0, Math.round(change(level, at % width, Math.floor(at / width), frame) + noise * normal()));
    }
    return { width, height, pixels };
  });
  return { pictures, truth, width, height, distance };
}

/**
 * Away from the edge: how many were missed and false, and in units of the film's least distance the RMS error of a
 * coordinate and the mean error of the distance of pairs within 1.15. `matches` pairs each true point with its row.
 */
export function compare({ positions }, { truth, width, height, distance }) {
  const isInner = (x, y) => Math.min(x, y, width - 1 - x, height - 1 - y) > distance;
  const [matches, shifts] = [[], []];
  let [missed, extra, squares] = [0, 0, 0];
  for (const [frame, points] of truth.entries()) {
    const rows = new Set([...positions.frame.keys()].filter((i) => positions.frame[i] === frame));
    const found = [];
    for (const point of points) {
      const offset = (i) => Math.sqrt((positions.x[i] - point.x) ** 2 + (positions.y[i] - point.y) ** 2);
      const row = [...rows].find((i) => offset(i) < 0.3 * distance);
      rows.delete(row);
      if (!isInner(point.x, point.y)) continue;
      if (row === undefined) missed++;
      else {
        squares += offset(row) ** 2 / 2;
        found.push({ ...point, row });
      }
    }
    extra += [...rows].filter((i) => isInner(positions.x[i], positions.y[i])).length;
    for (const [n, a] of found.entries()) {
      for (const b of found.slice(0, n)) {
        const apart = Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
        if (apart < 1.15 * distance)
          shifts.push(
            Math.hypot(positions.x[a.row] - positions.x[b.row], positions.y[a.row] - positions.y[b.row]) - apart,
          );
      }
    }
    matches.push(...found);
  }
  const shift = shifts.reduce((sum, value) => sum + value, 0) / Math.max(1, shifts.length) / distance;
  return { missed, false: extra, scatter: Math.sqrt(squares / matches.length) / distance, shift, matches };
}
