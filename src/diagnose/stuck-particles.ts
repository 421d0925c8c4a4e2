import type { Warning } from '../base/errors.js';
import { median, percent, sum } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { enclosingWindow, type Frames, frameCount, positionCount, spacingOf, windowOf } from '../frames/frames.js';
import { PointGrid } from '../frames/neighbours/point-grid.js';
import { excludedTest } from '../frames/window/regions.js';
import type { Region } from '../frames/window/shape.js';
import { regionText } from '../frames/window/shape-option.js';
import { findStays, type Stay } from './recurring-positions.js';

export interface StuckParticles {
  /** The coordinates of each stuck particle, from the window's origin outward. */
  sites: number[][];
  /** The indices of all positions that belong to stuck particles, ascending. */
  positions: Uint32Array;
  /** The standard deviation of their positions on each axis: an upper estimate of the localisation error. */
  scatter?: number[];
  warning?: Warning;
}

/** The position nearest to a stuck particle's place, in one frame. */
interface Visit {
  frame: number;
  position: number;
  distance: number;
}

/**
 * Finds the particles that are far less mobile than the rest, for all of the frames or a good part of them.
 * `coreDistance` is the distance below which particles hardly ever approach. Those in the excluded `regions` are not reported.
 *
 * Positions decide, because trackers break tracks and some files number rows instead. Where a track number does follow
 * a stuck particle, it names the particle and claims its badly located positions too.
 */
export function findStuck(frames: Frames, coreDistance: number, regions: Region[] = []): StuckParticles {
  const stays = joinStays(frames, findStays(frames, coreDistance));
  if (stays.length === 0) return { sites: [], positions: new Uint32Array(0) };

  // No other particle comes within half the core, so a generous radius costs nothing.
  const radii = stays.map(({ step }) => Math.max(4 * step, coreDistance / 4, 1e-6 * spacingOf(frames)));
  const reach = radii.reduce((most, radius) => Math.max(most, radius), coreDistance / 2);
  const fromOrigin = (site: number[]): number => Math.hypot(...site.map((x, axis) => x - frames.window.origin[axis]));
  const particles = visitsTo(frames, stays, reach)
    .map((visits, index) => {
      const stuck = whileStuck(visits, stays[index]);
      const track = trackOf(frames, stuck);
      const own = stuck.filter(
        ({ position, distance }) => distance <= radii[index] || (track >= 0 && frames.tracks?.[position] === track),
      );
      return { track, own, site: siteOf(frames, own) };
    })
    .filter(({ own }) => own.length > 0)
    .sort((a, b) => fromOrigin(a.site) - fromOrigin(b.site));
  const positions = Uint32Array.from(particles.flatMap(({ own }) => own.map(({ position }) => position))).sort();
  const scatter = frames.window.size.map((_, axis) => median(particles.map(({ own }) => scatterOf(frames, own, axis))));
  const excluded = excludedTest(regions, enclosingWindow(frames));
  const inView = particles.filter(({ site: [x, y, z = 0] }) => !excluded(x, y, z));
  return {
    sites: inView.map(({ site }) => site),
    positions,
    scatter,
    ...(inView.length > 0 && { warning: stuckWarning(frames, inView, coreDistance) }),
  };
}

/** More would bury the advice. */
const MOST_NAMED = 3;

function stuckWarning(
  frames: Frames,
  particles: { track: number; own: Visit[]; site: number[] }[],
  coreDistance: number,
): Warning {
  const shown = particles.slice(0, MOST_NAMED);
  const named = shown.map(({ track, own, site }) => {
    const place = `(${site.map((x) => lengthText(x, frames)).join(', ')})`;
    const [first, last] = [own[0].frame, own[own.length - 1].frame];
    const partly = last - first + 1 < 0.9 * frameCount(frames);
    const when = partly ? ` in frames ${frames.labels[first]} to ${frames.labels[last]}` : '';
    return `${track >= 0 ? `track ${track} ` : ''}at ${place}${when}`;
  });
  const flags = shown.map(({ site }) => `--exclude-region ${regionText(regionAround(site, coreDistance / 2))}`);
  const count = sum(particles.map(({ own }) => own.length));
  const [one, more] = [particles.length === 1, particles.length - shown.length];
  const message =
    `${one ? '1 particle is' : `${particles.length} particles are`} stuck, or far less mobile than the rest: ` +
    `${named.join('; ')}${more ? `; and ${more} more` : ''}. ${one ? 'Its' : 'Their'} ${count} positions ` +
    `(${percent(count / positionCount(frames))} of all) still exert forces, but are not used as test ` +
    `particles. You need not do anything, unless ${one ? 'it is' : 'they are'} dirt or a flaw in the image: then add ` +
    `${flags.join(' ')}${more ? ' and so on' : ''}.`;
  return { code: 'stuck-particles', message };
}

/** A circle, or in 3D a cube, with as many decimals as show two figures of the radius. */
function regionAround(site: number[], radius: number): Region {
  const short = (x: number): number => Number(x.toFixed(Math.max(0, 1 - Math.floor(Math.log10(radius || 1)))));
  if (site.length === 2) return { circle: [short(site[0]), short(site[1]), short(radius)] };
  return site.flatMap((x) => [short(x - radius), short(x + radius)]);
}

/** Joins the stays of one particle that was lost for a while. */
function joinStays(frames: Frames, stays: Stay[]): Stay[] {
  if (stays.length < 2) return stays;
  stays.sort((a, b) => a.sightings[0].frame - b.sightings[0].frame);
  const starts = placesOf(frames, stays, ({ sightings }) => sightings[0].position);
  const grid = new PointGrid(starts, 0, stays.length, enclosingWindow(frames), spacingOf(frames));
  const joined = new Set<Stay>();
  for (const stay of stays) {
    if (joined.has(stay)) continue;
    const found = new Map<number, number>();
    const end = (): Stay['sightings'][number] => stay.sightings[stay.sightings.length - 1];
    grid.nearest(frames.coordinates, end().position, Math.max(4 * stay.step, 0.02 * spacingOf(frames)), found);
    for (const index of [...found.keys()].sort((a, b) => a - b)) {
      if (joined.has(stays[index]) || stays[index].sightings[0].frame <= end().frame) continue;
      stay.sightings.push(...stays[index].sightings);
      joined.add(stays[index]);
    }
  }
  return stays.filter((stay) => !joined.has(stay));
}

function placesOf({ coordinates, dimension }: Frames, stays: Stay[], pick: (stay: Stay) => number): Float64Array {
  const places = new Float64Array(dimension * stays.length);
  stays.forEach((stay, index) => {
    const at = dimension * pick(stay);
    places.set(coordinates.subarray(at, at + dimension), dimension * index);
  });
  return places;
}

/** For each stay, the nearest position within `reach` of its latest sighting, frame by frame. That follows a drift. */
function visitsTo(frames: Frames, stays: Stay[], reach: number): Visit[][] {
  const { coordinates, offsets, dimension } = frames;
  const visits = stays.map((): Visit[] => []);
  const seen = new Set(stays.flatMap(({ sightings }) => sightings.map(({ frame }) => frame)));
  const bounds = [...seen.add(0).add(frameCount(frames))].sort((a, b) => a - b);
  bounds.slice(0, -1).forEach((start, k) => {
    const places = placesOf(frames, stays, ({ sightings }) => {
      return (sightings.findLast(({ frame }) => frame <= start) ?? sightings[0]).position;
    });
    const window = windowOf(frames, start);
    const grid = new PointGrid(places, 0, stays.length, window, 2 * reach);
    // Most positions are ruled out by their last coordinate alone, which no tilt affects.
    const last = dimension - 1;
    const near = new Uint8Array(4096);
    const scale = near.length / window.size[last];
    const margin = Math.min(near.length, Math.ceil(reach * scale) + 1);
    const low = window.origin[last];
    for (let at = last; at < places.length; at += dimension) {
      const slice = (places[at] - low) * scale;
      for (let shift = -margin; shift <= margin; shift++) near[(slice + shift) & 4095] = 1;
    }
    for (let frame = start; frame < bounds[k + 1]; frame++) {
      for (const position of inSlices(frames, offsets[frame], offsets[frame + 1], near, low, scale)) {
        const stay = grid.nearest(coordinates, position, reach);
        if (stay < 0) continue;
        const { distance } = grid;
        const previous = visits[stay].at(-1);
        if (previous?.frame !== frame) visits[stay].push({ frame, position, distance });
        else if (distance < previous.distance) Object.assign(previous, { position, distance });
      }
    }
  });
  return visits;
}

function inSlices(frames: Frames, first: number, end: number, near: Uint8Array, low: number, scale: number): number[] {
  const { coordinates, dimension } = frames;
  const found: number[] = [];
  for (let position = first; position < end; position++) {
    if (near[((coordinates[dimension * (position + 1) - 1] - low) * scale) & 4095]) found.push(position);
  }
  return found;
}

/** The visits between the first and the last sighting, and beyond them for as long as the particle is mostly there. */
function whileStuck(visits: Visit[], { sightings, step }: Stay): Visit[] {
  const close = visits.filter(({ distance }) => distance <= 3 * step).map(({ frame }) => frame);
  const edge = (start: number, beyond: number[]): number => {
    let best = { frame: start, score: -1 };
    beyond.forEach((frame, index) => {
      // A frame with the particle gains 0.7 and one without loses 0.3, so the stay goes on through missed detections.
      const score = index + 1 - 0.3 * Math.abs(frame - start);
      if (score > best.score) best = { frame, score };
    });
    return best.frame;
  };
  const [start, end] = [sightings[0].frame, sightings[sightings.length - 1].frame];
  const first = edge(start, close.filter((frame) => frame <= start).reverse());
  const last = edge(
    end,
    close.filter((frame) => frame >= end),
  );
  return visits.filter(({ frame }) => frame >= first && frame <= last);
}

/** The track that holds nearly all of the visits, or −1. */
function trackOf({ tracks }: Frames, visits: Visit[]): number {
  if (!tracks) return -1;
  const numbers = visits.map(({ position }) => tracks[position]);
  const track = median(numbers);
  return numbers.filter((number) => number === track).length > 0.9 * numbers.length ? track : -1;
}

/** The median, unlike the mean, stays at the particle when that lies across a periodic boundary. */
function siteOf({ coordinates, dimension, window }: Frames, visits: Visit[]): number[] {
  return window.size.map((_, axis) => median(visits.map(({ position }) => coordinates[dimension * position + axis])));
}

/** From successive differences, which a drift hardly affects. For normal noise their median size is 0.954 σ. */
function scatterOf({ coordinates, dimension }: Frames, visits: Visit[], axis: number): number {
  const places = visits.slice(0, 1000).map(({ position }) => coordinates[dimension * position + axis]);
  return places.length < 2 ? 0 : median(places.slice(1).map((x, k) => Math.abs(x - places[k]))) / 0.954;
}
