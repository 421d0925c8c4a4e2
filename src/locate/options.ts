import { choice, integer, number, type Resolved } from '../base/options.js';

export const LOCATOR_OPTIONS = {
  spots: choice("whether the middle of a particle's image is bright or dark (default: automatic)", ['bright', 'dark']),
  imageDiameter: number("the rough width of a particle's image, in pixels (default: automatic)", { min: 2 }),
  kinds: integer('how many kinds of particle there are, 1 or 2 (default: automatic)', { min: 1, max: 2 }),
  minBrightness: number('the faintest particle, as a share of a typical one (default: from their spread)', { max: 1 }),
  minSeparation: number('the least distance between two particles, in pixels (default: from their images)'),
  border: number('leave out particles within so many pixels of the edge (default: from their images)', { min: 0 }),
  background: choice('whether dust and other fixed patterns are subtracted (default: fixed, from 5 pictures)', [
    'fixed',
    'smooth',
  ]),
  threads: integer('the most threads to use (default: all cores, for a long film); the result is the same', { min: 1 }),
};

export type LocatorOptions = Resolved<typeof LOCATOR_OPTIONS>;
