/** OME-TIFF: XML in the first page, after the OME schema of 2016-06. */
import { micrometres, seconds, trustedPixelSize } from '../calibration.js';
import type { PictureFile } from '../picture-file.js';
import type { Description, Place } from '../stack.js';
import { type Axis, placeOf, planeCount, sizeOf } from './axes.js';

type Attributes = Record<string, string | undefined>;

interface Series {
  pixels: Attributes;
  channels: Attributes[];
  planes: Attributes[];
  /** Each TiffData element, with the identifier and the name of its file. */
  runs: Attributes[];
}

const NAMES = { Z: 'slice', C: 'channel', T: 'frame' } as const;
const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function attributesOf(text: string): Attributes {
  const character = (_: string, name: string) =>
    name[0] === '#' ? String.fromCharCode(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? '');
  const pairs = [...text.matchAll(/\s(\w{1,40}) ?= ?(?:"([^"]*)"|'([^']*)')/g)];
  return Object.fromEntries(
    pairs.map(([, name, a, b]) => [name, (a ?? b).replace(/&(#x?[\da-f]{1,6}|amp|lt|gt|quot|apos);/gi, character)]),
  );
}

/** Only flat lists of elements are needed, and so no tree is built. */
function parse(xml: string): { uuid?: string; series: Series[] } {
  const series: Series[] = [];
  let uuid: string | undefined;
  for (const [, name, inside, after] of xml.matchAll(
    /<(?:\w{1,20}:)?(OME|Pixels|Channel|Plane|TiffData|UUID)(?=[\s/>])([^<>]*)>([^<]*)/g,
  )) {
    const attributes = attributesOf(inside);
    const last = series.at(-1);
    if (name === 'OME') uuid = attributes.UUID;
    if (name === 'Pixels') series.push({ pixels: attributes, channels: [], planes: [], runs: [] });
    if (name === 'Channel') last?.channels.push(attributes);
    if (name === 'Plane') last?.planes.push(attributes);
    if (name === 'TiffData') last?.runs.push(attributes);
    if (name === 'UUID') Object.assign(last?.runs.at(-1) ?? {}, attributes, { UUID: after.trim() });
  }
  return { uuid, series };
}

/** The colours of an RGB plane count as channels in SizeC. */
function axesOf({ pixels, channels }: Series): Axis[] {
  const order = /^XY(ZCT|ZTC|CZT|CTZ|TZC|TCZ)$/.exec(pixels.DimensionOrder ?? '')?.[1] ?? 'ZCT';
  return [...order].map((letter) => {
    const samples = letter === 'C' ? sizeOf(channels[0]?.SamplesPerPixel) : 1;
    return [NAMES[letter as keyof typeof NAMES], Math.ceil(sizeOf(pixels[`Size${letter}`]) / samples)];
  });
}

/** The number of the plane that attributes such as FirstZ or TheZ name. */
function planeNamed(attributes: Attributes, prefix: string, axes: Axis[]): number {
  const letters = { slice: 'Z', channel: 'C', frame: 'T', series: '' };
  return axes.reduceRight((plane, [name, size]) => plane * size + Number(attributes[prefix + letters[name]] ?? 0), 0);
}

export const isOme = (text: string): boolean => /<(\w{1,20}:)?OME[\s>]/.test(text);

/** `promised` is the number of pages that the XML gives this file. Undefined where the XML is kept in another file. */
export function describeOme(
  xml: string,
  file: PictureFile,
  count: number,
): (Description & { promised: number }) | undefined {
  const { uuid, series } = parse(xml);
  const ownName = file.name.replace(/^.*[\\/]/, '');
  const files = new Set(series.flatMap(({ runs }) => runs.map((run) => run.UUID)));
  const isHere = (run: Attributes) =>
    !run.UUID || (uuid ? run.UUID === uuid : files.size === 1 || run.FileName === ownName);
  const places: Place[] = [];
  const used: Series[] = [];
  let [promised, listed, timeSource] = [0, 0, undefined as string | undefined];
  for (const [index, each] of series.entries()) {
    const { pixels, planes, runs } = each;
    const axes = axesOf(each);
    const times = new Map(
      planes.map((plane) => [planeNamed(plane, 'The', axes), seconds(plane.DeltaT, plane.DeltaTUnit ?? 's')]),
    );
    const hasTimes = [...times.values()].some((time) => time > 0);
    const increment = seconds(pixels.TimeIncrement, pixels.TimeIncrementUnit ?? 's');
    for (const run of (runs.length > 0
      ? runs
      : [{ IFD: String(promised), PlaneCount: String(planeCount(axes)) }]
    ).filter(isHere)) {
      const [page, first] = [Number(run.IFD ?? 0), planeNamed(run, 'First', axes)];
      const length = Number(run.PlaneCount ?? run.NumPlanes ?? (run.IFD ? 1 : planeCount(axes) - first));
      listed += length;
      if (![page, first, length].every((value) => Number.isInteger(value) && value >= 0))
        throw file.damaged('its OME description lists an impossible plane');
      file.checkPlaneCount(listed);
      promised = Math.max(promised, page + length);
      for (let i = 0; i < length && page + i < count; i++) {
        const place = placeOf(first + i, axes);
        places[page + i] = {
          ...place,
          series: index,
          time: hasTimes ? times.get(first + i) : (place.frame ?? 0) * increment,
        };
      }
      if (used.at(-1) !== each) used.push(each);
      timeSource ??= hasTimes ? "OME's time of each plane" : increment > 0 ? "OME's time increment" : undefined;
    }
  }
  if (used.length === 0) return undefined;
  if (Object.keys(places).length < count)
    throw file.damaged(`it holds ${count} pictures, but its OME description lists fewer`);
  const sizes = used.map(({ pixels }) =>
    ['X', 'Y'].map((axis) => micrometres(pixels[`PhysicalSize${axis}`], pixels[`PhysicalSize${axis}Unit`] ?? 'um')),
  );
  const [{ pixels, channels }] = used;
  const bits = Number(pixels.SignificantBits);
  return {
    format: 'OME-TIFF',
    places,
    promised,
    channelNames: channels.map(({ Name }) => Name ?? ''),
    saturation: pixels.Type === 'uint16' && bits > 8 && bits < 16 ? 2 ** bits - 1 : undefined,
    pixelSize:
      new Set(sizes.map(String)).size === 1
        ? trustedPixelSize(sizes[0][0], sizes[0][1], 'its OME description')
        : undefined,
    timeSource,
  };
}
