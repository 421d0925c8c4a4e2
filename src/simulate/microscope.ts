/** Pictures of a monolayer, as a camera on a microscope counts them. The images of the particles add. */
import { createRandom, type Random } from '../base/random.js';
import type { Box } from './box.js';
import { type Optics, type Profile, profileOf } from './optics.js';

export interface Microscope extends Omit<Optics, 'pixel'> {
  width: number;
  height: number;
  pixelSize: [number, number];
  /** The corner of the picture, in the box. */
  corner: number[];
  /** For each pixel: of the background in bright field, and at the centre of a particle in fluorescence. */
  photons: number;
  seed: number;
}

/** As shares of `photons`: the background, and what a particle adds at its centre. */
const LIGHT = { 'bright-field': { background: 1, particle: 0.6 }, fluorescence: { background: 0.05, particle: 1 } };
/** The share of the light that the corners lack. */
const VIGNETTE = 0.15;
/** In a mixture, the contrast of the last type beside that of the first. */
const FAINTEST = 0.5;
/** In counts, of which there is one for each photon. */
const [OFFSET, READ_NOISE, FULL] = [100, 2, 65535];
/** Above this mean, Poisson's distribution is taken to be normal. */
const MANY_PHOTONS = 30;

/** Adds one image, whose centre is at x and y from the corner of the picture. */
function paint(
  light: Float32Array,
  microscope: Microscope,
  { reach, values }: Profile,
  x: number,
  y: number,
  height: number,
): void {
  const [dx, dy] = microscope.pixelSize;
  const { width } = microscope;
  const scale = (values.length - 2) / reach ** 2;
  const [top, bottom] = [
    Math.max(0, Math.ceil((y - reach) / dy - 0.5)),
    Math.min(microscope.height - 1, (y + reach) / dy - 0.5),
  ];
  for (let row = top; row <= bottom; row++) {
    const down = ((row + 0.5) * dy - y) ** 2;
    const half = Math.sqrt(Math.max(0, reach ** 2 - down));
    const last = Math.min(width - 1, (x + half) / dx - 0.5);
    for (let column = Math.max(0, Math.ceil((x - half) / dx - 0.5)); column <= last; column++) {
      const across = (column + 0.5) * dx - x;
      const at = (across * across + down) * scale;
      const below = at | 0;
      light[row * width + column] += height * (values[below] + (at - below) * (values[below + 1] - values[below]));
    }
  }
}

function poisson(mean: number, random: Random): number {
  let count = 0;
  for (let product = random.uniform(), least = Math.exp(-mean); product > least; count++) product *= random.uniform();
  return count;
}

/** Returns a function that takes a picture of the box. The same frame number gives the same noise. */
export function aimMicroscope(microscope: Microscope): (box: Box, frame: number) => Uint16Array {
  const { kind, width, height, pixelSize, corner, photons, seed } = microscope;
  const profile = profileOf({ ...microscope, pixel: Math.sqrt(pixelSize[0] * pixelSize[1]) });
  const { background, particle } = LIGHT[kind];
  const light = new Float32Array(width * height);
  const lamp = light.map((_, i) => {
    const [x, y] = [(i % width) + 0.5 - width / 2, Math.floor(i / width) + 0.5 - height / 2];
    return photons * (1 - (4 * VIGNETTE * (x * x + y * y)) / (width ** 2 + height ** 2));
  });
  // Looking up a normal number by 16 random bits is several times faster than making one.
  const drawn = createRandom(seed, 'normal numbers');
  const normals = Float32Array.from({ length: 2 ** 16 }, () => drawn.normal());
  const words = new Int32Array(Math.ceil(light.length / 2));
  const draws = new Uint16Array(words.buffer);

  return ({ size, coordinates, types }, frame) => {
    light.fill(background);
    const lastType = types?.reduce((a, b) => Math.max(a, b), 1) ?? 1;
    const { reach } = profile;
    const first = (i: number, axis: number) => {
      const x = coordinates[2 * i + axis] - corner[axis];
      return x - size[axis] * Math.floor((x + reach) / size[axis]);
    };
    // Every periodic image whose light falls on the picture.
    for (let i = 0; i < coordinates.length / 2; i++) {
      const contrast = particle * FAINTEST ** ((types?.[i] ?? 0) / lastType);
      for (let y = first(i, 1); y < height * pixelSize[1] + reach; y += size[1])
        for (let x = first(i, 0); x < width * pixelSize[0] + reach; x += size[0])
          paint(light, microscope, profile, x, y, contrast);
    }
    const random = createRandom(seed, `photons ${frame}`);
    random.fill(words, 0, words.length);
    const counts = new Uint16Array(light.length);
    for (let i = 0; i < counts.length; i++) {
      const mean = Math.max(0, light[i] * lamp[i]);
      const normal = normals[draws[i]];
      const count =
        mean > MANY_PHOTONS
          ? mean + Math.sqrt(mean + READ_NOISE * READ_NOISE) * normal
          : poisson(mean, random) + READ_NOISE * normal;
      counts[i] = Math.min(FULL, OFFSET + count + 0.5);
    }
    return counts;
  };
}
