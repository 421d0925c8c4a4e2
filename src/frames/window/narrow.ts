/** Samples that have one dimension in effect: particles on an exact line, or on a ring. */
import { factorise, gram, sum, times } from '../../../search/algebra.js';
import { InputError } from '../../base/errors.js';
import { median, rounded } from '../../base/numbers.js';
import { type Positions, pooledFrames } from './density-map.js';

const POSITIONS = 4000;

/** Noise of this share of the spacing along a line changes a distance by about the square of that. */
const THICKNESS = 0.01;

/** On a ring this share of the positions are within that share of its radius from it. */
const RING = { share: 0.95, width: 0.15 };

function valuesOf(data: Positions, axis: number): Float64Array {
  const values = pooledFrames(data, POSITIONS).map((points) => points.filter((_, at) => at % data.dimension === axis));
  return Float64Array.from(values.flatMap((some) => [...some])).sort();
}

/** Refuses frames of several particles that all have the same x, or the same y. */
export function refuseLine(data: Positions): void {
  const { coordinates, dimension, offsets } = data;
  const perFrame = offsets[offsets.length - 1] / (offsets.length - 1);
  if (dimension === 3 || perFrame < 2) return;
  const flat = [0, 1].filter((axis) => coordinates.every((x, at) => at % 2 !== axis || x === coordinates[axis]));
  if (flat.length !== 1) return;
  const [name, along] = ['xy'[flat[0]], valuesOf(data, 1 - flat[0])];
  const noise = rounded((THICKNESS * (along[along.length - 1] - along[0])) / perFrame, 1);
  throw new InputError(
    `The positions span no range of ${name}: it is ${coordinates[flat[0]]} throughout, and a fit needs two or three dimensions. If that is the wrong column, name the coordinates with --columns. ` +
      `If the particles do lie on a line, add Gaussian noise of ${noise} to ${name} (in the unit after any --pixel-size), and give no --window: they are then fitted as in a narrow trap, with the same u(r).`,
  );
}

export interface Ring {
  x: number;
  y: number;
  radius: number;
}

/** A quick look at evenly spaced rows. A ring has none near the middle of its extent, and an even sample has a fifth. */
function fillsItsMiddle({ coordinates }: Positions): boolean {
  const rows = Array.from({ length: 200 }, (_, k) => Math.floor((k * coordinates.length) / 400));
  const [xs, ys] = [0, 1].map((axis) => {
    const values = rows.map((row) => coordinates[2 * row + axis]);
    const sorted = Float64Array.from(values).sort();
    const [low, high] = [sorted[10], sorted[189]];
    return values.map((value) => (value - (low + high) / 2) / (high - low));
  });
  return xs.filter((x, k) => Math.hypot(x, ys[k]) < 0.25).length > 2 * (1 - RING.share) * rows.length;
}

/** The circle of least squares, if nearly all positions lie within `width` times its radius of it. */
export function ringOf(data: Positions, width: number): Ring | undefined {
  if (data.dimension === 3 || fillsItsMiddle(data)) return undefined;
  const points = pooledFrames(data, POSITIONS).flatMap((some) => [...some]);
  const count = points.length / 2;
  const columns = [0, 1].map((axis) => new Float64Array(count).map((_, k) => points[2 * k + axis]));
  const means = columns.map((column) => sum(column) / count);
  const [xs, ys] = columns.map((column, axis) => column.map((value) => value - means[axis]));
  const squares = xs.map((x, k) => (x * x + ys[k] ** 2) / 2);
  const [x, y] = factorise(gram([xs, ys]))?.solve(times([xs, ys], squares)) ?? [];
  const radii = Array.from(xs, (own, k) => Math.hypot(own - x, ys[k] - y));
  const radius = median(radii);
  const onRing = radii.filter((each) => Math.abs(each - radius) < width * radius).length;
  // A short arc, or a line, lies on a large circle too.
  const around = Math.hypot(x, y) < radius / 2;
  return count >= 100 && around && onRing >= RING.share * count
    ? { x: x + means[0], y: y + means[1], radius }
    : undefined;
}

/** The cause of a refusal and its remedy, if the particles lie on a ring that is too small or too wide to be unrolled. */
export function ringAdvice(data: Positions): string | undefined {
  const ring = ringOf(data, RING.width);
  if (!ring) return undefined;
  const [x, y, r] = [ring.x, ring.y, ring.radius].map((value) => rounded(value, 5));
  return (
    `The particles lie on a ring of radius ${r} about (${x}, ${y}), and a trap that is so narrow and curved cannot be fitted. ` +
    `Unroll it: with the angle θ in radians and the distance ρ from that centre, fit x = ${r} θ and y = ρ, with no --window. That holds for distances well below the radius.`
  );
}
