/** The window and the regions on the picture, and the settings that they stand for. */
import { regionsOf } from '../analyses/sample/checks.js';
import { InputError } from '../base/errors.js';
import { flagOf } from '../base/options.js';
import type { Frames } from '../frames/frames.js';
import { boundsOf, cornersOf, type Point, type Region, type Shape } from '../frames/window/shape.js';
import { boundsAndShapes } from '../frames/window/shape-option.js';
import { type Changes, DECLARED, type Settings } from './settings.js';

/** The window, or the index of an excluded region. The index after the last is a new region. */
export type PlaceKey = 'window' | number;

/** In the working unit. A faulty setting has none: its own message says what is wrong. */
export interface Places {
  window?: Region;
  regions: Region[];
}

function attempt<Value>(parse: () => Value): Value | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function parsed(name: string, settings: Settings, frames: Frames): (number | Shape)[] | undefined {
  if (!settings[name]) return undefined;
  return attempt(() => DECLARED[name].parse(settings[name], flagOf(name), frames) as (number | Shape)[]);
}

/** The last is the window. Before a shape there may be bounds that cut it. */
function windowParts(settings: Settings, frames: Frames): Region[] {
  const { bounds, shapes } = boundsAndShapes(parsed('window', settings, frames));
  const isBox = [4, 6].includes(bounds.length) && bounds[1] > bounds[0] && bounds[3] > bounds[2];
  if (shapes.length === 0) return isBox ? [bounds] : [];
  return shapes.length > 1 ? [] : [...(bounds.length > 0 ? [bounds] : []), ...shapes];
}

export function placesIn(settings: Settings, frames: Frames): Places {
  const regions = attempt(() => regionsOf(frames, parsed('excludeRegion', settings, frames))) ?? [];
  return { window: windowParts(settings, frames).at(-1), regions };
}

const mayBeInPixels = ({ lengthUnit, pixelSize }: Frames): boolean => Boolean(pixelSize) || lengthUnit !== 'um';

/** As a setting takes it. One that was `drawn` is rounded to about a ten-thousandth of the picture. */
function textOf(region: Region, frames: Frames, { inPixels, drawn }: { inPixels: boolean; drawn?: boolean }): string {
  const { pixelSize, window } = frames;
  const lengthText = (length: number, axis: number, round = Math.round): string => {
    const size = pixelSize?.[axis] ?? 1;
    const step = 10 ** Math.floor(Math.log10(window.size[axis] / size) - 3);
    const value = drawn ? round(length / size / step) * step : length / size;
    return `${Number(value.toPrecision(10))}${inPixels ? 'px' : ''}`;
  };
  if (Array.isArray(region)) {
    // Depths are rounded outwards, so that a region goes right through the sample.
    const rounding = (i: number) => (i < 4 ? Math.round : i === 4 ? Math.floor : Math.ceil);
    const first = region.length === 2 ? 4 : 0;
    return region.map((bound, i) => lengthText(bound, (first + i) >> 1, rounding(first + i))).join(',');
  }
  if ('circle' in region && pixelSize?.[0] === pixelSize?.[1])
    return `circle:${region.circle.map((length, i) => lengthText(length, i % 2))}`;
  return `polygon:${cornersOf(region).map((corner) => corner.map((length, axis) => lengthText(length, axis)))}`;
}

/**
 * The change that gives a place another outline, or removes it. A new region in 3D spans the whole depth,
 * and takes the place of a faulty setting.
 */
export function withPlace(settings: Settings, frames: Frames, key: PlaceKey, region: Region | undefined): Changes {
  // A periodic box with no unit is a simulation's, which has no pixels.
  const inPixels = mayBeInPixels(frames) && !(frames.lengthUnit === 'file' && frames.window.periodic.includes(true));
  const text = (each: Region, drawn = false): string => textOf(each, frames, { inPixels, drawn });
  if (key === 'window') {
    const cuts = region && !Array.isArray(region) ? windowParts(settings, frames).slice(0, -1) : [];
    return { window: region && [...cuts.map((cut) => text(cut)), text(region, true)].join(';') };
  }
  const { regions } = placesIn(settings, frames);
  if (key === regions.length && Array.isArray(region)) {
    const { origin, size } = frames.window;
    const depth = frames.dimension === 3 ? [origin[2], origin[2] + size[2]] : [];
    const earlier = regions.length > 0 && settings.excludeRegion;
    return { excludeRegion: [earlier, text([...region, ...depth], true)].filter(Boolean).join(';') };
  }
  const texts = regions.flatMap((each, index) => (index !== key ? text(each) : region ? text(region, true) : []));
  return { excludeRegion: texts.join(';') || undefined };
}

/** The places in pixels, so that they stay on their particles under another pixel size. Those in nm or µm are left. */
export function placesInPixels(settings: Settings, frames: Frames): Changes {
  const all = { window: windowParts(settings, frames), excludeRegion: placesIn(settings, frames).regions };
  const bare = Object.entries(all).filter(
    ([name, regions]) => regions.length > 0 && mayBeInPixels(frames) && !/m\b/i.test(String(settings[name])),
  );
  return Object.fromEntries(
    bare.map(([name, regions]) => [name, regions.map((each) => textOf(each, frames, { inPixels: true })).join(';')]),
  );
}

/** The region, moved and stretched to fill x0, x1, y0, y1. A circle stays round. */
export function fittedTo(region: Region, bounds: readonly number[]): Region {
  if (Array.isArray(region)) return [...bounds, ...region.slice(4)];
  const [x0, x1, y0, y1] = bounds;
  if ('circle' in region) return { circle: [(x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0 + y1 - y0) / 4] };
  const old = boundsOf(region);
  const along = (value: number, at: number): number =>
    bounds[at] + ((value - old[at]) * (bounds[at + 1] - bounds[at])) / (old[at + 1] - old[at]);
  return { polygon: region.polygon.map(([x, y]): Point => [along(x, 0), along(y, 2)]) };
}
