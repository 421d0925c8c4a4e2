/** Confocal stacks of charged spheres of diameter 1. Only the scan comes from the library's simulator. */
import { chain } from './replicas.js';

export const CHARGED = { screeningLength: 0.25, energy: (r) => (79 * Math.exp(-(r - 1) / 0.25)) / r, range: 3.6 };
const DENSITY = 0.06;

/**
 * Returns what gives the next replica: `frames` stacks, with `blur` along z, a `stretch` of z, and a share `missed`.
 * They are too far apart to link, since tracks would show the blur as localisation noise.
 */
export function stacksOf(library, { particles = 1500, seed = 1, sweeps = 12 }, { normal, uniform }) {
  const next = chain({ ...CHARGED, dimension: 3, density: DENSITY, particles, sweeps, seed });
  return ({ frames, blur = 0, stretch = 1, missed = 0, depth = Infinity }) => {
    const snapshots = Array.from({ length: frames }, next).map(({ points, side }) =>
      points
        .filter(() => uniform() >= missed)
        .map(([x, y, z]) => [x, y, z + blur * normal()])
        .filter(([, , z]) => z > 0.5 && z < Math.min(side - 0.5, depth))
        .map(([x, y, z]) => [x, y, stretch * z]),
    );
    return library.framesFromArrays(snapshots, { lengthUnit: 'um' });
  };
}

export const SCAN = { scanSpeed: 50, diffusion: 1 };

export async function scannedStacks(library, { frames, seed }) {
  const charge = Math.sqrt(79 / 0.714e-3) * (1 + 0.5 / CHARGED.screeningLength);
  const potential = { screeningLength: CHARGED.screeningLength, charge, diameter: 1, truncation: CHARGED.range };
  return library.simulate({ ...potential, ...SCAN, density: DENSITY, fieldOfView: [32, 32, 20], frames, seed });
}
