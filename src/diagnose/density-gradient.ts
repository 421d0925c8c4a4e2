import type { Warning } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Frames } from '../frames/frames.js';
import { heightsOf } from '../frames/window/window.js';
import { measureOccupancy, memoryOf, type Occupancy } from './occupancy.js';
import { unfilledWindow } from './unfilled-window.js';

/** In standard deviations, for any of up to nine waves. */
const SIGNIFICANT = 4;
/** The RMS variation of the density that matters: about ±9% from edge to edge. */
const LEAST_VARIATION = 0.05;

/** Warns of a density that varies across the window, or of a window that the particles do not fill. A cloud is known to do both. */
export function densityGradient(frames: Frames): Warning | undefined {
  if (frames.window.cloud) return undefined;
  const occupancy = measureOccupancy(frames);
  if (occupancy.positions === 0) return undefined;
  const code = 'density-gradient';
  const unfilled = unfilledWindow(frames, occupancy);
  if (unfilled) {
    const message =
      `${unfilled} No data were dropped. If that is a wall or the limit of what was imaged, particles near it feel ` +
      'forces that the fit cannot see, which biases u(r): give a --window that lies inside the filled part, as a box, circle:x,y,radius or polygon:x1,y1,... If the ' +
      'particles have gathered by themselves, u(r) holds, but g(r) and the density do not describe the sample.';
    return { code, message };
  }

  const trends = occupancy.profiles.flatMap((profile, axis) => {
    return variesAlong(frames, occupancy, axis) ? `along ${'xyz'[axis]}, ${trendOf(profile)}` : [];
  });
  if (trends.length === 0) return undefined;
  const message =
    `The density is not uniform: ${trends.join('; ')}. No data were dropped. A gentle outside force, such as gravity ` +
    'in a tilted cell, hardly changes u(r), but it distorts g(r); uneven detection or a flow can bias both. Fit the ' +
    'dense and the dilute part separately with --window, and compare.';
  return { code, message };
}

function variesAlong(frames: Frames, occupancy: Occupancy, axis: number): boolean {
  const { waves, power, lasting, correlation } = occupancy;
  const heights = heightsOf(frames.window);
  const crossedSquared = 2 * heights.reduce((sum, height) => sum + (3 / height) ** 2 / heights.length, 0);
  // Less its own standard error, or independent frames would often pass for correlated ones.
  const crossedMemory = memoryOf(correlation - 0.25 / Math.sqrt(occupancy.frames));
  let significant = false;
  let variation = 0;
  waves[axis].forEach(({ mean, variance, persistence }, index) => {
    // A wave relaxes in a time ∝ 1/k², so the longest may outlast a video in which shorter ones come and go.
    const slower = crossedSquared / ((index + 1) / heights[axis]) ** 2;
    const framesAlike = 1 + Math.max(slower * crossedMemory, 2 * memoryOf(persistence));
    const share = Math.min(1, Math.max(framesAlike / occupancy.frames, (3 * lasting) / power));
    const errorSquared = Math.max(power, variance) * share;
    significant ||= mean ** 2 > SIGNIFICANT ** 2 * errorSquared;
    variation += Math.max(0, mean ** 2 - errorSquared);
  });
  return significant && variation > LEAST_VARIATION ** 2;
}

/** The density in each fifth of the window, in words. */
function trendOf(profile: Uint32Array): string {
  const fifths = [0, 0, 0, 0, 0];
  const total = sum(profile);
  // Each slice is shared out in five parts, so that every fifth gets the same number of them.
  for (let part = 0; part < 5 * profile.length; part++) {
    fifths[Math.floor(part / profile.length)] += profile[Math.floor(part / 5)] / total;
  }
  return `successive fifths of the window have ${fifths.map((share) => `${Math.round(100 * share)}%`).join(', ')} of the mean`;
}
