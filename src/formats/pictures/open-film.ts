/** Joins the planes of one file or many into a film. */
import { InputError, type Warning } from '../../base/errors.js';
import { type Given, resolveOptions } from '../../base/options.js';
import type { Film } from '../../frames/film.js';
import type { ByteSource } from '../input.js';
import { commonPixelSize, timing } from './calibration.js';
import { choosePlanes } from './choose-planes.js';
import { placesOfFiles } from './file-names.js';
import { type ColourChoice, chooseColours, namedColours, toGrey } from './grey.js';
import { kindOf } from './kinds.js';
import { FILM_OPTIONS, type FilmSettings } from './options.js';
import { PictureFile } from './picture-file.js';
import type { Place, PlaneReader, Raster, Stack } from './stack.js';

type Part = Stack & { name: string; file: PictureFile };
type Plane = Place & { part: Part; plane: number };

async function openPart(source: ByteSource, settings: FilmSettings): Promise<Part> {
  const file = new PictureFile(source);
  try {
    await file.hold();
    if (file.size === 0) throw file.damaged('it is empty');
    const open = kindOf(await file.peek(0, Math.min(file.size, 256)));
    if (!open) throw new InputError(`${file.name} is not a picture or a film. Name only the pictures.`);
    return { ...(await open(file, settings)), name: file.name, file };
  } finally {
    await file.release();
  }
}

function checkAlike(first: Part, part: Part): void {
  const describe = ({ width, height, saturation }: Part) =>
    `${width} × ${height} pixels${saturation === undefined ? '' : ` with values up to ${saturation}`}`;
  if (describe(first) === describe(part)) return;
  throw new InputError(
    `${first.name} has ${describe(first)}, but ${part.name} has ${describe(part)}. Name only the pictures of one film.`,
  );
}

/** A file's own labels come before those in its name. */
function planesOf(parts: Part[], { planesAsFrames }: FilmSettings, warnings: Warning[]): Plane[] {
  if (planesAsFrames) return parts.flatMap((part) => part.places.map(({ time }, plane) => ({ part, plane, time })));
  const named = placesOfFiles(
    parts.map(({ name }) => name),
    parts.every(({ places }) => places.length === 1),
  );
  warnings.push(...named.warnings);
  return parts.flatMap((part, i) => {
    const { channel, slice, series } = named.places[i];
    const planes = part.places.map((place, plane) => ({
      channel: place.channel || channel,
      slice: place.slice || slice,
      series: place.series || series,
      frame: place.frame,
      time: place.time,
      part,
      plane,
    }));
    return planes.sort((a, b) => (a.frame ?? 0) - (b.frame ?? 0));
  });
}

/** One pass over some planes, with one file open at a time. */
async function* rastersOf(planes: Iterable<Plane>): AsyncGenerator<Raster, void> {
  let open: { part: Part; reader: PlaneReader } | undefined;
  const close = async () => {
    const last = open;
    open = undefined;
    await last?.reader.close?.();
    await last?.part.file.release();
  };
  try {
    for (const { part, plane } of planes) {
      if (open?.part !== part) {
        await close();
        open = { part, reader: part.reader() };
        await part.file.hold();
      }
      yield await open.reader.read(plane);
    }
  } finally {
    await close();
  }
}

/** The first picture alone may be blank. */
async function colourOf(planes: Plane[], channel: string | undefined): Promise<ColourChoice> {
  const { name, width } = planes[0].part;
  if (channel !== undefined) return namedColours(channel, name);
  const coloured = planes.filter(({ part }) => part.coloured);
  const spread = new Set([coloured[0], coloured[coloured.length >> 1], coloured[coloured.length - 1]]);
  return chooseColours(rastersOf(coloured.length > 0 ? spread : []), width);
}

export async function openFilm(sources: readonly ByteSource[], options: Given<typeof FILM_OPTIONS>): Promise<Film> {
  const settings = resolveOptions(FILM_OPTIONS, options);
  if (sources.length === 0) throw new InputError('Give at least one picture.');
  const parts: Part[] = [];
  for (const source of sources) {
    parts.push(await openPart(source, settings));
    checkAlike(parts[0], parts[parts.length - 1]);
  }
  const [{ width, height, saturation, pixelAspect, timeSource, channelNames }] = parts;
  const warnings = parts.flatMap((part) => part.warnings ?? []);
  const { planes, ...chosen } = choosePlanes(planesOf(parts, settings, warnings), settings, {
    name: parts.length > 1 ? `the film that starts with ${parts[0].name}` : parts[0].name,
    channelNames,
    coloured: parts.some(({ coloured }) => coloured),
  });
  const colour = await colourOf(planes, chosen.colour);
  const pixelSize = commonPixelSize(parts);
  const clock = timing(
    planes.map(({ time }) => time),
    timeSource,
  );
  const notes = [
    ...parts.flatMap((part) => part.notes ?? []),
    ...chosen.notes,
    colour.note,
    pixelSize.note,
    clock.note,
  ];
  const passes = new Set<AsyncGenerator<Raster, void>>();
  return {
    files: parts.map(({ name }) => name),
    format: [...new Set(parts.map(({ format }) => format))].join('; '),
    width,
    height,
    count: planes.length,
    saturation,
    lossy: parts.some(({ lossy }) => lossy),
    pixelSize: pixelSize.value,
    pixelAspect,
    interval: clock.interval,
    notes: [...new Set(notes)].filter((note) => note !== undefined),
    warnings: [...warnings, colour.warning, clock.warning].filter((warning) => warning !== undefined),
    async *pictures(indices = [...planes.keys()]) {
      const outside = indices.find((index) => !planes[index]);
      if (outside !== undefined) throw new RangeError(`The film has no picture ${outside}.`);
      const pass = rastersOf(indices.map((index) => planes[index]));
      passes.add(pass);
      let next = 0;
      try {
        for await (const raster of pass) {
          const index = indices[next++];
          yield { width, height, pixels: toGrey(raster, colour.colours), index, time: clock.times?.[index] };
        }
      } finally {
        passes.delete(pass);
      }
    },
    async close() {
      await Promise.all([...passes].map((pass) => pass.return()));
    },
  };
}
