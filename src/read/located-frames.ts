/** Located positions as frames, ready for the analyses. */
import { InputError } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import type { Given } from '../base/options.js';
import { buildFrames, type FRAME_OPTIONS } from '../frames/build/build.js';
import { Collector, SLOT } from '../frames/build/collector.js';
import type { Frames } from '../frames/frames.js';
import type { LocateResult } from './locate.js';

/** The number of each picture, with gaps where its times show that the camera dropped some. */
export function numbersOf({ times, interval }: LocateResult): number[] | undefined {
  if (!times || !interval) return undefined;
  let number = -1;
  return times.map((time, k) => {
    number += k ? Math.max(1, Math.round((time - times[k - 1]) / interval)) : 1;
    return number;
  });
}

/** The window is the part of the pictures in which particles are reported. */
export function framesFromLocated(located: LocateResult, options: Given<typeof FRAME_OPTIONS> = {}): Frames {
  const { positions, locator, files, format, pixelAspect = 1 } = located;
  const { bin, kinds, radiusPerSize = 0 } = locator;
  const { border } = locator.settings;
  if (options.periodic)
    throw new InputError('A film shows a part of a sample, not a periodic box. Leave out --periodic.');
  const pixelSize = options.pixelSize ?? located.pixelSize;
  const notes = [...located.notes];
  if (options.pixelSize !== undefined && located.pixelSize)
    notes.push("--pixel-size was used in place of the file's own.");
  const warnings = [...located.warnings];
  const collector = new Collector();
  const size = [locator.width, locator.height].map((side) => side - (side % bin) - 2 * border);
  collector.beginPart({ origin: [border - 0.5, border - 0.5], size, periodic: [false, false] });
  for (const { name } of kinds) collector.typeIndex(name);
  const numbers = numbersOf(located);
  const { row } = collector;
  for (let i = 0; i < positions.x.length; i++) {
    row[SLOT.x] = positions.x[i];
    row[SLOT.y] = positions.y[i];
    row[SLOT.frame] = numbers ? numbers[positions.frame[i]] : positions.frame[i];
    row[SLOT.type] = positions.kind[i];
    row[SLOT.radius] = radiusPerSize * positions.size[i];
    collector.push();
  }
  const frames = buildFrames(
    collector,
    {
      files,
      format,
      notes,
      units: ['px', 'px'],
      unframed: false,
      sizes: radiusPerSize ? { name: 'size', named: false } : undefined,
      warnings,
    },
    { ...options, pixelSize, keepPlaceholders: true },
  );
  const [width, height] = frames.pixelSize ?? [1, 1];
  if (pixelAspect !== 1 && width === height) {
    const message =
      `The file says that its pixels are ${rounded(pixelAspect, 4)} times as wide as they are high, but they were taken ` +
      'to be square. Give both sides with --pixel-size Sx,Sy.';
    frames.warnings.push({ code: 'anisotropy', message });
  }
  if (frames.source) frames.source.locator = { ...locator, noise: locator.uncertainty * Math.sqrt(width * height) };
  return frames;
}
