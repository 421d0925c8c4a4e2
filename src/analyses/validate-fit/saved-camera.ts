import type { Distortion, Frames } from '../../frames/frames.js';
import { addVariance } from '../../measure/noise.js';
import type { PotentialResult } from '../result.js';

/**
 * Makes a simulation and the data alike, where a result was corrected for the camera. Noise is added to the simulation.
 * Blur is undone in the data, since independent frames have no exposure.
 */
export function savedCamera(
  result: PotentialResult | undefined,
  { dimension }: Frames,
  seed: number,
): { noise?: number[]; distortion?: Distortion } {
  const values = result?.corrections?.find(({ values, sample }) => values?.netVariance && !sample)?.values;
  const axial = result?.corrections?.find(({ name, sample }) => name === 'axial-blur' && !sample)?.values.blur.value;
  if (axial && dimension === 3) {
    const [shared = 0] = [result?.settings.noise ?? []].flat() as number[];
    return { noise: [shared, shared, Math.hypot(shared, axial)] };
  }
  if (!values || (result?.settings.noise !== undefined && result.settings.exposure === undefined)) return {};
  const { netVariance, netVarianceZ = netVariance } = values;
  const net = [netVariance, netVariance, netVarianceZ].slice(0, dimension).map(({ value }) => value);
  const lost = net.map((each) => Math.max(0, -each));
  return {
    noise: net.map((each) => Math.sqrt(Math.max(0, each))),
    ...(lost.some(Boolean) && { distortion: addVariance({ axes: lost }, seed, 0)[0].distortion }),
  };
}

/** The faults that a result was corrected for by simulation, as options of the simulator. */
export function savedFaults(result: PotentialResult | undefined): {
  missed?: number;
  scanSpeed?: number;
  diffusion?: number;
} {
  const values = result?.corrections?.find(({ name, sample }) => name === 'by-simulation' && !sample)?.values ?? {};
  return Object.fromEntries(Object.entries(values).map(([name, { value }]) => [name, value]));
}
