/** A simulation as the film that a microscope takes of it. */

import { InputError } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import { choice, flagOf, type Given, length, number, resolveOptions } from '../../base/options.js';
import type { Control, StageEvent } from '../../base/progress.js';
import type { Film } from '../../frames/film.js';
import type { Box } from '../../simulate/box.js';
import { windowSeen } from '../../simulate/camera.js';
import { runExperiment } from '../../simulate/experiment.js';
import type { Microscope } from '../../simulate/microscope.js';
import { resolveSimulation, type SimulateOptions, type SimulateSettings } from './options.js';
import { type Plan, planSimulation } from './plan.js';
import { checkMemory } from './simulate.js';

export const MICROSCOPE_OPTIONS = {
  optics: choice('how the particles look (default: bright-field)', ['bright-field', 'fluorescence']),
  photons: number(
    'for each pixel: of the background in bright field (default: 2000), or of a particle in fluorescence (300)',
    { max: 30_000 },
  ),
  opticalResolution: length('λ/(2 NA), the period of the finest detail (default: 2 pixels)'),
};

export type MicroscopeOptions = Given<typeof MICROSCOPE_OPTIONS>;

/** As on Han and Grier's camera, where spheres of 1.58 µm met pixels of 0.212 µm. */
const PIXELS_ACROSS = 7.45;
const [FEWEST_PIXELS, MOST_PIXELS] = [16, 8192];

export function microscopeOf(settings: SimulateSettings, plan: Plan, given: MicroscopeOptions): Microscope {
  if (settings.dimension !== 2)
    throw new InputError('A film shows a monolayer. Give --dimension 2, or write a table, as with --output bulk.xyz.');
  const { noise, missed, twins, stretch, drift, repeats, separation } = settings;
  const flaws = { noise: noise?.some(Boolean), missed, twins, stretch: stretch !== 1, drift, repeats, separation };
  const [flaw] = Object.entries(flaws).find(([, isSet]) => isSet) ?? [];
  if (flaw) {
    throw new InputError(
      `${flagOf(flaw)} imitates a flaw in a table of positions, so leave it out for a film. --photons sets a film's noise, and --pixel-size Sx,Sy its stretch.`,
    );
  }
  const diameter = plan.bondLength;
  if (!diameter) throw new InputError('A film needs --diameter: this potential has no core.');
  const usual = rounded(diameter / PIXELS_ACROSS, 3);
  const [dx = usual, dy = usual] = plan.units.pixelSize ?? [];
  const options = resolveOptions(MICROSCOPE_OPTIONS, given, { ...plan.units, pixelSize: [dx, dy] });
  const { optics: kind = 'bright-field', opticalResolution: resolution = 2 * Math.max(dx, dy) } = options;
  const view = windowSeen(plan.camera, plan.size).size;
  const [width, height] = [dx, dy].map((pixel, axis) => Math.floor(view[axis] / pixel + 1e-6));
  if (Math.min(width, height) < FEWEST_PIXELS || Math.max(width, height) > MOST_PIXELS) {
    throw new InputError(
      `The pictures would have ${width} × ${height} pixels, and a side must have from ${FEWEST_PIXELS} to ${MOST_PIXELS}. Change --pixel-size or --field-of-view.`,
    );
  }
  if (resolution > 5 * Math.max(diameter, dx, dy))
    throw new InputError(
      '--optical-resolution is over 5 diameters and 5 pixels, so no particle would be seen. Check its unit.',
    );
  return {
    kind,
    diameter,
    resolution,
    width,
    height,
    pixelSize: [dx, dy],
    corner: view.map((side, axis) => (plan.size[axis] - side) / 2),
    photons: options.photons ?? (kind === 'bright-field' ? 2000 : 300),
    seed: plan.seed,
  };
}

/** The optics are loaded only for a film. */
const aimed = async (microscope: Microscope) =>
  (await import('../../simulate/microscope.js')).aimMicroscope(microscope);

/** The pixels of each frame. The simulation runs as they are asked for. */
export async function* shoot(
  plan: Plan,
  microscope: Microscope,
  control: Control<StageEvent>,
): AsyncGenerator<Uint16Array> {
  const takePicture = await aimed(microscope);
  let frame = 0;
  for await (const { pictured: box } of runExperiment(plan, control)) yield takePicture(box, frame++);
}

/** A film that keeps only the true positions, and paints each picture when it is asked for. */
export async function simulateFilm(given: SimulateOptions, control: Control<StageEvent>): Promise<Film> {
  const settings = await resolveSimulation(given);
  const plan = planSimulation(settings);
  checkMemory(plan);
  const microscope = microscopeOf(settings, plan, {});
  const { width, height, pixelSize } = microscope;
  const takePicture = await aimed(microscope);
  const boxes: Box[] = [];
  for await (const { pictured: box } of runExperiment(plan, control))
    boxes.push({ ...box, coordinates: box.coordinates.slice() });
  return {
    files: ['a simulated film'],
    format: 'simulated',
    width,
    height,
    count: boxes.length,
    lossy: false,
    pixelSize,
    notes: [],
    warnings: plan.warnings,
    async *pictures(indices = [...boxes.keys()]) {
      for (const index of indices) yield { width, height, pixels: takePicture(boxes[index], index), index };
    },
    close: async () => undefined,
  };
}
