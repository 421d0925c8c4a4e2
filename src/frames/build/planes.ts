/** A film that was taken for a stack of planes, as ImageJ takes any series of pictures: its z counts the time. */
import type { Warning } from '../../base/errors.js';
import { allocate } from '../frames.js';
import type { Gathered } from './blocks.js';
import { arePiled, EXCLUSION_SAMPLE, type Grouped, keepApart } from './exclusion.js';

/** With fewer positions in a usual plane, z may be a depth that was merely rounded. */
const FEWEST_IN_A_PLANE = 5;

/** g(0) between two pictures is 1 or more. Between true slices that are one diameter thick it is 0.5. */
const LEAST_OVERLAP = 0.7;

/** The values along one axis in order, if they are few. */
function levelsOf({ coordinates, offsets }: Gathered, axis: number): number[] | undefined {
  const most = offsets[1] / FEWEST_IN_A_PLANE;
  const levels = new Set<number>();
  for (let position = 0; position < offsets[1]; position++) {
    // Rows may come in any order, but a true coordinate gives itself away long before the end.
    if (levels.add(coordinates[3 * position + axis]).size > Math.min(most, 10 * EXCLUSION_SAMPLE)) return undefined;
  }
  return [...levels].sort((a, b) => a - b);
}

/** The first planes of the first frame, two by two. */
function couplesOf({ coordinates, offsets }: Gathered, levels: number[]): Grouped[] {
  const wanted = 2 * Math.ceil((levels.length * EXCLUSION_SAMPLE) / offsets[1] / 2);
  const planes = new Map(levels.slice(0, wanted).map((z): [number, number[][]] => [z, []]));
  for (let at = 0; at < 3 * offsets[1]; at += 3)
    planes.get(coordinates[at + 2])?.push([coordinates[at], coordinates[at + 1]]);
  const all = [...planes.values()];
  return all.flatMap((plane, k) => (k % 2 ? [[all[k - 1], plane]] : []));
}

/** Makes a 2D frame of each plane of each frame, in place. Returns the frame that each came from. */
function splitPlanes(data: Gathered): number[] {
  const { coordinates, offsets, tracks, types, radii } = data;
  const order = new Uint32Array(offsets[offsets.length - 1]).map((_, position) => position);
  const z = (position: number) => coordinates[3 * position + 2];
  const [starts, origins]: number[][] = [[], []];
  for (let frame = 0; frame < offsets.length - 1; frame++) {
    order.subarray(offsets[frame], offsets[frame + 1]).sort((a, b) => z(a) - z(b) || a - b);
    for (let at = offsets[frame]; at < offsets[frame + 1]; at++) {
      if (at > offsets[frame] && z(order[at]) === z(order[at - 1])) continue;
      starts.push(at);
      origins.push(frame);
    }
  }
  const flat = new Float64Array(2 * order.length).map((_, at) => coordinates[3 * order[at >> 1] + (at & 1)]);
  coordinates.set(flat);
  for (const column of [tracks, types, radii]) column?.set(Array.from(order, (position) => column[position]));
  data.dimension = 2;
  data.coordinates = coordinates.subarray(0, flat.length);
  data.offsets = allocate(Uint32Array, starts.length + 1);
  data.offsets.set([...starts, order.length]);
  return origins;
}

interface Table {
  /** The name of the column of z. */
  name: string;
  /** Whether each file has a column of frames, which never changes. */
  timeStandsStill: boolean;
}

/**
 * Reads z as the time where it takes few values, the time stands still, and the particles of one plane take no notice
 * of those in the next. Returns the frame that each new one came from, or else warns of any doubt.
 */
export function readTimeFromZ(
  data: Gathered,
  { name, timeStandsStill }: Table,
  warnings: Warning[],
): number[] | undefined {
  const levels = data.dimension === 3 ? levelsOf(data, 2) : undefined;
  // On a lattice, or in whole voxels of a small picture, the other axes have few values too.
  if (!levels || levels.length < 2 || (levelsOf(data, 0)?.length ?? Infinity) < 2 * levels.length) return undefined;
  const couples = couplesOf(data, levels);
  if (keepApart(couples)) return undefined;
  const seen = `"${name}" takes only ${levels.length} values`;
  if (timeStandsStill && arePiled(couples, LEAST_OVERLAP)) {
    const message =
      `The frame never changes, ${seen}, and particles overlap freely from one to the next. So it was read as the time of a 2D film ` +
      `that was taken for a stack. If it is a depth, add --columns "z=${name}".`;
    warnings.push({ code: 'time-as-z', message });
    return splitPlanes(data);
  }
  const message =
    `${seen}, as if it counted pictures. It was read as a depth. If it is the time of a 2D film, add --columns "frame=${name}". ` +
    'If it counts the slices of a stack, locate the particles in 3D, so that each is found once.';
  warnings.push({ code: 'time-as-z', message });
  return undefined;
}
