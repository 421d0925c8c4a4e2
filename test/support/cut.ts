import { createRandom } from '../../src/base/random.js';

/** Fields of view in a square of side 100: which points each keeps, its area, and how an option gives it. */
export const VIEWS = {
  disc: { keeps: ([x, y]) => Math.hypot(x - 50, y - 50) < 50, area: 2500 * Math.PI, window: 'circle:50,50,50' },
  L: { keeps: ([x, y]) => x < 50 || y < 50, area: 7500, window: 'polygon:0,0,100,0,100,50,50,50,50,100,0,100' },
  annulus: {
    keeps: ([x, y]) => Math.abs(Math.hypot(x - 50, y - 50) - 35) < 15,
    area: 2100 * Math.PI,
    window: 'circle:50,50,50',
    excludeRegion: 'circle:50,50,20',
  },
};

export const cut = (points, keeps) => points.map((frame) => frame.filter(keeps));

/** Independent particles in a harmonic trap, with these standard deviations. */
export function trapped(widths, particles, frames, seed = 1) {
  const { normal } = createRandom(seed, 'trap');
  return Array.from({ length: frames }, () =>
    Array.from({ length: particles }, () => widths.map((width) => width * normal())),
  );
}
