/**
 * What the locator learned from a film, as plain data. Lengths are in the film's pixels, from the centre of the first,
 * except for `noise`. Levels are in the film's grey values.
 */
export interface LocatorSummary {
  width: number;
  height: number;
  /** How many pictures the film has, and how many of them showed no particle. */
  pictures: number;
  blank: number;
  /** The RMS uncertainty of a position along one axis, in the working unit. */
  noise: number;
  /** The same, in pixels. */
  uncertainty: number;
  /** The value of each option of the locator, whether given or chosen. */
  settings: LocatorSettings;
  /** So many pixels along each side were averaged into one. */
  bin: number;
  /** The standard deviation of a pixel, after that. */
  pixelNoise: number;
  /** The shares of the pixels that hold dust or another fixed pattern, and of the particles that have a saturated pixel. */
  fixed: number;
  saturated: number;
  /** The shares of the particles with under 0.6 of the typical brightness, and of those left out for their poor fit. */
  faint: number;
  rejected: number;
  kinds: LocatedKind[];
  /** A particle's radius over the width of its image. Present only where the film shows that the widths are sizes. */
  radiusPerSize?: number;
  check: LocatorCheck;
  crop: LocatorCrop;
}

export interface LocatorSettings {
  spots: 'bright' | 'dark';
  imageDiameter: number;
  kinds: number;
  minBrightness: number;
  minSeparation: number;
  border: number;
  background: 'fixed' | 'smooth';
}

export interface LocatedKind {
  name: string;
  /** Of all positions. */
  share: number;
  /** The width of its image. */
  diameter: number;
  /** Relative standard deviations over the particles. */
  sizeSpread: number;
  brightnessSpread: number;
  /** The level of a typical image above the background, averaged over all directions. */
  profile: { r: number[]; level: number[] };
}

/** Known particles were painted with the learned images and the film's own noise, and located again. */
export interface LocatorCheck {
  particles: number;
  /** Shares of them. */
  missed: number;
  false: number;
  /** The RMS error of a position along one axis. */
  scatter: number;
  /** The distance below which the film has almost no pairs. Absent if it has too few pairs to say. */
  closest?: number;
  /** Against the true distance `r` of a pair, with one entry for each range of it that holds enough pairs. */
  pairs: {
    r: number[];
    /** The mean error of the distance, and its standard error. */
    shift: number[];
    error: number[];
    /** The share of the pairs of which a particle was missed. */
    missed: number[];
    /** In the film itself the light of two particles interferes, which painting cannot show. This error was undone. */
    interference: number[];
    /** The standard deviation of what may be left of it. */
    unexplained: number[];
  };
}

/** A part of one picture. */
export interface LocatorCrop {
  frame: number;
  /** The first pixel. Each of its `width` × `height` values stands for `bin` × `bin` pixels. */
  left: number;
  top: number;
  width: number;
  height: number;
  /** The levels that the bytes 0 and 255 of `pixels` stand for. */
  low: number;
  high: number;
  /** One byte for each value, row after row, in base64. */
  pixels: string;
  /** What is left after the particles and the background are subtracted: on the same scale, with 128 for none. */
  residual: string;
  /** The particles in it, in the pixels of the whole picture, each with its index in `kinds`. */
  marks: { x: number[]; y: number[]; kind: number[] };
}

/** One entry for each particle in each picture. Lengths are in pixels, from the centre of the first. */
export interface LocatedPositions {
  /** The place of the picture in the film, from 0. */
  frame: Uint32Array;
  x: Float32Array;
  y: Float32Array;
  /** The standard deviation of x or y. */
  uncertainty: Float32Array;
  /** The width of the image. It follows the particle's size, but also its height. */
  size: Float32Array;
  /** The amplitude of the image, where a typical one of its kind has 1. */
  brightness: Float32Array;
  /** An index into the locator's `kinds`. */
  kind: Uint8Array;
}
