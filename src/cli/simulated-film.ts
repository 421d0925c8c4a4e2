/** What `simulate` does when its output is a film. */

import { shoot } from '../analyses/simulate/film.js';
import type { Plan } from '../analyses/simulate/plan.js';
import type { Simulation } from '../analyses/simulate/simulate.js';
import type { Control, StageEvent } from '../base/progress.js';
import { tiffBytes } from '../formats/pictures/tiff/write.js';
import { writeWhole } from '../node/write-whole.js';
import type { Microscope } from '../simulate/microscope.js';

export const isFilmName = (path: string): boolean => /\.tiff?$/i.test(path);

/** Streams the film to a file, whole or not at all. */
export function writeFilm(
  path: string,
  { frameInterval, lengthUnit }: Simulation,
  plan: Plan,
  microscope: Microscope,
  control: Control<StageEvent>,
): Promise<void> {
  const bytes = tiffBytes({
    width: microscope.width,
    height: microscope.height,
    count: plan.frames,
    pixelSize: lengthUnit === 'um' ? microscope.pixelSize : undefined,
    interval: Number(frameInterval.toPrecision(12)),
    pictures: shoot(plan, microscope, control),
  });
  return writeWhole({ [path]: bytes });
}
