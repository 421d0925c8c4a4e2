/**
 * Finds a z that is on another scale than x and y. Particles keep out of a sphere around each other, which a wrong scale
 * makes a spheroid, so the closest pairs point along its short axis. The true scale is that at which they point every way.
 */
import type { Warning } from '../base/errors.js';
import { product, rounded } from '../base/numbers.js';
import { stretchFrames } from '../frames/corrections/stretch.js';
import { type Frames, frameCount, positionCount, spacingOf } from '../frames/frames.js';
import { Neighbours } from '../frames/neighbours/neighbours.js';
import { sampleFrames } from './sampling.js';

/** Their 900 or so closest pairs show a gross error of scale, and are quick to find again for each trial factor. */
const POSITIONS = 6000;
/** Bounds the number of neighbour searches where frames are so small that `POSITIONS` would take thousands. */
const MOST_FRAMES = 200;

/** The closest pairs number this share of the positions: few enough to lie near contact, and more than any dimers. */
const CLOSEST = 0.15;

/** Layering at a wall, and more noise in z than in x and y, can pass for a factor up to this. The fit tests smaller ones. */
const SMALLEST_FACTOR = 1.15;
const LARGEST_FACTOR = 64;

/** In standard errors. */
const SIGNIFICANT = 4;

/** A sample thinner than this many distances of close pairs favours some directions by its shape alone. */
const THINNEST = 2.5;

/** A mean of P₄ above this means pairs along z and across it but not between, as in stacked layers. */
const LAYERED = 0.25;

interface Sample {
  frames: Frames;
  /** The sides of an even box with the same interquartile ranges, which a sediment or a cloud has too. */
  sides: number[];
}

/** A few frames, cut down to the middle of the window if they are large, and with every edge open. */
function sampleOf(all: Frames): Sample {
  const { coordinates, offsets, window } = all;
  const chosen = sampleFrames(all, POSITIONS, 1, MOST_FRAMES);
  const half = Math.sqrt((POSITIONS * frameCount(all)) / positionCount(all)) / 2;
  const [x, y] = [0, 1].map((axis) => window.origin[axis] + window.size[axis] / 2);
  const [dx, dy] = window.size.map((side) => (half < 0.5 ? half * side : Infinity));
  const kept: number[] = [];
  const ends = [0];
  for (const frame of chosen) {
    for (let at = 3 * offsets[frame]; at < 3 * offsets[frame + 1] && kept.length < 9 * POSITIONS; at += 3) {
      if (Math.abs(coordinates[at] - x) < dx && Math.abs(coordinates[at + 1] - y) < dy)
        kept.push(coordinates[at], coordinates[at + 1], coordinates[at + 2]);
    }
    ends.push(kept.length / 3);
  }
  const count = kept.length / 3;
  const sorted = [0, 1, 2].map((axis) => new Float64Array(count).map((_, k) => kept[3 * k + axis]).sort());
  const frames: Frames = {
    dimension: 3,
    lengthUnit: all.lengthUnit,
    coordinates: Float64Array.from(kept),
    offsets: Uint32Array.from(ends),
    labels: Float64Array.from(chosen),
    window: {
      origin: sorted.map((values) => values[0]),
      size: sorted.map((values) => values[count - 1] - values[0]),
      periodic: [false, false, false],
    },
    warnings: [],
  };
  return { frames, sides: sorted.map((values) => 2 * (values[(3 * count) >> 2] - values[count >> 2])) };
}

/** How the closest pairs point, with θ their angle to z. */
interface Directions {
  /** The mean of P₂(cos θ), in standard errors. It is positive where z is too short. */
  alongZ: number;
  /** The mean of P₄(cos θ). */
  fourth: number;
  /** That of the farthest of them. */
  distance: number;
}

/** The distance, cos θ and the x, y and z of one end, for each pair within the radius. */
function pairsOf(frames: Frames, search: Neighbours, radius: number): number[] {
  const pairs: number[] = [];
  for (let frame = 0; frame < frameCount(frames); frame++) {
    search.load(frames, frame, radius);
    const { r, ez, other, points, slots } = search;
    for (let slot = 0; slot < slots; slot++) {
      for (let k = search.gather(slot) - 1; k >= 0; k--) {
        if (other[k] > slot) pairs.push(r[k], ez[k], points[3 * slot], points[3 * slot + 1], points[3 * slot + 2]);
      }
    }
  }
  return pairs;
}

/** With z multiplied by `factor`. */
function directionsOf(sample: Sample, factor: number, search: Neighbours): Directions {
  const frames = stretchFrames(sample.frames, [1, 1, factor]);
  const wanted = Math.ceil(CLOSEST * positionCount(frames));
  const spacing = Math.min(
    spacingOf(frames),
    Math.cbrt((factor * product(sample.sides) * frameCount(frames)) / positionCount(frames)),
  );
  let pairs: number[] = [];
  for (let radius = 0.75 * spacing; pairs.length < 5 * wanted && radius < 4 * spacing; radius *= 1.3)
    pairs = pairsOf(frames, search, radius);
  if (pairs.length < 5 * wanted) return { alongZ: 0, fourth: 0, distance: Infinity };
  const distance = new Float64Array(pairs.length / 5).map((_, pair) => pairs[5 * pair]).sort()[wanted - 1];
  // A pair that stays put through the frames is one observation, so only different places count towards the error.
  const places = new Set<number>();
  let [count, second, fourth] = [0, 0, 0];
  for (let at = 0; at < pairs.length; at += 5) {
    // Much closer pairs are double detections, which tend to lie along z.
    if (pairs[at] > distance || !(pairs[at] > distance / 2)) continue;
    const squared = pairs[at + 1] ** 2;
    count++;
    second += 1.5 * squared - 0.5;
    fourth += (35 * squared ** 2 - 30 * squared + 3) / 8;
    const cell = (axis: number): number => Math.floor(pairs[at + 2 + axis] / distance);
    places.add(cell(0) + 1024 * (cell(1) + 1024 * cell(2)));
  }
  // Over all directions, P₂ has a variance of 1/5.
  return { alongZ: (second / count) * Math.sqrt(5 * places.size), fourth: fourth / count, distance };
}

/** The factor that z lacks, if it plainly lacks one. Isotropic data cost one search of the sample. */
function missingFactor(frames: Frames): number | undefined {
  const sample = sampleOf(frames);
  if (!sample.sides.every((side) => side > 0)) return undefined;
  const search = new Neighbours();
  const at = (log: number): Directions => directionsOf(sample, Math.exp(log), search);
  const { alongZ } = at(0);
  if (!(Math.abs(alongZ) > SIGNIFICANT)) return undefined;
  const sign = Math.sign(alongZ);
  let near = 0;
  let far = sign * Math.log(SMALLEST_FACTOR);
  for (; sign * at(far).alongZ > 0; far += sign * Math.LN2) {
    if (Math.abs(far) > Math.log(LARGEST_FACTOR)) return undefined;
    near = far;
  }
  if (near === 0) return undefined;
  // The factor is only a start for --fit-aspect, so 1.5% is close enough.
  while (Math.abs(far - near) > 0.015) {
    const middle = (near + far) / 2;
    if (sign * at(middle).alongZ > 0) near = middle;
    else far = middle;
  }
  const log = (near + far) / 2;
  const { fourth, distance } = at(log);
  const [width, height, depth] = sample.sides;
  const isBulk = Math.min(width, height, depth * Math.exp(log)) > THINNEST * distance && fourth < LAYERED;
  // Only a real hole around each particle turns the pairs the other way when the factor is overdone.
  return isBulk && sign * at(log + sign * Math.LN2).alongZ < -SIGNIFICANT ? Math.exp(log) : undefined;
}

function remedyFor({ pixelSize, lengthUnit }: Frames, factor: number): string {
  const [x, y, z] = pixelSize ?? [1, 1, 1];
  const sizes = `--pixel-size ${rounded(x, 6)},${rounded(y, 6)},${rounded(z * factor, 3)}`;
  if (pixelSize) return `Check the spacing of the slices, and try ${sizes}`;
  if (lengthUnit === 'um')
    return `Correct z in the file, or try --file-unit px ${sizes}, each times the µm in the file's unit`;
  return `Try ${sizes}, each times the µm in a pixel of x and y`;
}

export function depthScale(frames: Frames): Warning | undefined {
  const factor = frames.dimension === 3 ? missingFactor(frames) : undefined;
  if (factor === undefined) return undefined;
  return {
    code: 'anisotropy',
    message:
      `z seems to be on another scale than x and y: close pairs point every way only if z is multiplied by about ${rounded(factor, 3)}. ` +
      `Unless the particles or their forces differ along z, that makes u(r) wrong. ` +
      `${remedyFor(frames, factor)}; --fit-aspect then refines the scale.`,
  };
}
