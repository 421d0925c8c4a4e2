/** The two monolayers of Han and Grier (2005), in µm, seen by a camera of 640 × 480 pixels of 0.212 µm. */
import { curveOf, type Potential, withCutoff } from '../../models/potential.js';

const DIAMETER = 1.58;
const MONOLAYER = { dimension: 2, diameter: DIAMETER, fieldOfView: [135.68, 101.76] };

/** A soft core, and a well 0.30 kT deep at r = 2.35 µm. */
function attractiveWell(): Potential {
  const core = (r: number): number => 6 * Math.exp(-(r / DIAMETER - 1) / 0.09);
  const depth = (r: number): number => (r / DIAMETER - 1.47) / 0.2;
  const well = (r: number): number => -0.33 * Math.exp(-(depth(r) ** 2));
  const force = (r: number): number => (core(r) / 0.09 + (2 * depth(r) * well(r)) / 0.2) / DIAMETER;
  return withCutoff(
    curveOf((r) => core(r) + well(r), force),
    2.4 * DIAMETER,
  );
}

export const PRESETS = {
  repulsive: { ...MONOLAYER, density: 0.08 / DIAMETER ** 2, screeningLength: 0.2084, charge: 4123 },
  attractive: { ...MONOLAYER, density: 0.0684 / DIAMETER ** 2, potential: attractiveWell() },
};
