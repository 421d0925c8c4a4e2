import { integer, type Option, type Resolved, toggle } from '../../base/options.js';

const channel: Option<string | number, string> = {
  description: 'the channel of a film to read: its number from 1, its name, or red, green, blue or grey',
  placeholder: 'name',
  parse: String,
};

export const FILM_OPTIONS = {
  channel,
  zSlice: integer('the slice of a z-stack to read, from 1', { min: 1 }),
  series: integer('the stage position or series to read, from 1, in a film that holds several', { min: 1 }),
  planesAsFrames: toggle('every picture in a film is a frame, though the file calls it a slice or a channel'),
  untilDamage: toggle('read the whole pictures at the start of a TIFF or AVI file that is cut short'),
};

export type FilmSettings = Resolved<typeof FILM_OPTIONS>;
