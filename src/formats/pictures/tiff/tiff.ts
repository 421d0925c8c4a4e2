/** A TIFF file as a stack. All its directories are checked when it is opened, and its pixels are read on demand. */
import { InputError, type Warning } from '../../../base/errors.js';
import { keepWholePictures } from '../damage.js';
import type { FilmSettings } from '../options.js';
import type { PictureFile } from '../picture-file.js';
import type { Description, Raster, Stack } from '../stack.js';
import { jsonObject, sizeOf } from './axes.js';
import { JPEG } from './compression.js';
import { Directory, readHeader, TAG, type Tiff } from './directory.js';
import { describeImageJ, type ImageJ, parseImageJ } from './imagej.js';
import { interpretation } from './interpret.js';
import { describeMicroManager, type MicroManagerPage, parseMicroManager } from './micro-manager.js';
import { describeOme, isOme } from './ome.js';
import { type Page, PHOTOMETRIC, readPage } from './page.js';
import { decodePage, isContiguous } from './pixels.js';
import { describeShape } from './tifffile.js';

interface Survey {
  /** Of the directory of each picture. */
  offsets: number[];
  microManager: MicroManagerPage[];
  lossy: boolean;
  /** What ended the survey early. */
  fault?: unknown;
}

const typeOf = ({ width, height, samples, bits, format, photometric }: Page): string =>
  `${width} × ${height} pixels of ${samples} × ${bits} bits (format ${format}, colours ${photometric})`;

/** Follows the chain of directories, past thumbnails and masks. */
async function survey(tiff: Tiff, start: number): Promise<Survey> {
  const { file } = tiff;
  const found: Survey = { offsets: [], microManager: [], lossy: false };
  const seen = new Set<number>();
  let [stored, type] = [0, ''];
  try {
    for (let offset = start; offset !== 0; ) {
      if (seen.has(offset)) throw file.damaged('its list of pages runs in a circle');
      file.checkPlaneCount(seen.add(offset).size);
      const directory = await Directory.at(tiff, offset);
      if (!((await directory.number(TAG.subfileType, 0)) & 5)) {
        const page = await readPage(directory);
        type ||= typeOf(page);
        if (typeOf(page) !== type) {
          throw new InputError(
            `${file.name} has ${type} on its first page, but ${typeOf(page)} on page ${seen.size}. Save the film alone.`,
          );
        }
        const [record] = await directory.texts(TAG.microManager);
        stored += page.sizes.reduce((a, b) => a + b) + (record?.length ?? 0);
        if (record) found.microManager.push(parseMicroManager(record));
        found.lossy ||= page.compression === JPEG;
        found.offsets.push(offset);
      }
      // Pages that share their bytes would let a small file take a long time.
      stored += directory.size;
      if (stored > 2 * file.size) throw file.damaged('its pages claim more bytes than it has');
      offset = directory.next;
    }
  } catch (fault) {
    found.fault = fault;
  }
  if (found.offsets.length === 0) throw found.fault ?? file.damaged('it holds no picture');
  return found;
}

/** The number of pictures that a description states, if it may exceed the number of directories. */
function statedCount(imageJ: ImageJ | undefined, text: string, { width, height, samples }: Page): number {
  if (imageJ) return sizeOf(imageJ.get('images'));
  const { shape, truncated } = jsonObject(text);
  return truncated && Array.isArray(shape)
    ? sizeOf(shape.reduce((size, each) => size * sizeOf(each), 1) / (width * height * samples))
    : 1;
}

async function notesOn(first: Directory, page: Page, { pixelSize }: Description): Promise<string[]> {
  const notes: string[] = [];
  if (page.photometric === PHOTOMETRIC.minIsWhite)
    notes.push('The file stores white as 0, so its values were inverted.');
  if ((await first.number(TAG.orientation, 1)) > 1)
    notes.push('The file asks to be shown flipped or turned. It was read as stored, as ImageJ reads it.');
  if (first.has(TAG.microManager) && first.tiff.file.size > 4e9)
    notes.push('Micro-Manager goes on in another file after 4 GB. To read the whole film, name all its files.');
  const perCentimetre = (await first.number(TAG.resolutionUnit, 1)) === 3 ? await first.number(TAG.xResolution, 0) : 0;
  if (!pixelSize && perCentimetre > 1e3 && perCentimetre !== 1e4) {
    const size = Number((1e4 / perCentimetre).toPrecision(5));
    notes.push(
      `The resolution tag suggests ${size} µm a pixel, but is often wrong and was not used. If it is right, give --pixel-size ${size}.`,
    );
  }
  return notes;
}

export async function openTiff(file: PictureFile, settings: FilmSettings): Promise<Stack> {
  const [tiff, start] = await readHeader(file);
  let { offsets, microManager, lossy, fault } = await survey(tiff, start);
  const first = await Directory.at(tiff, offsets[0]);
  if (first.has(TAG.zeissLsm)) throw file.unsupported("is Zeiss's LSM");
  if (first.has(TAG.metaMorph) && (await first.numbers(TAG.metaMorph, 2)).length > 1)
    throw file.unsupported("is MetaMorph's STK");
  const page = await readPage(first);
  const texts = await first.texts(TAG.description);
  const imageJ = texts.map(parseImageJ).find(Boolean);
  const isRecorded = microManager.length === offsets.length;
  const stated = isRecorded ? 1 : statedCount(imageJ, texts[0] ?? '', page);

  // Beyond 4 GB, ImageJ writes one directory, and the other planes follow the first with no gaps.
  const planeBytes =
    offsets.length === 1 && stated > 1 && isContiguous(page) && !fault ? page.rowBytes * page.height : 0;
  const count = planeBytes ? Math.min(stated, Math.floor((file.size - page.offsets[0]) / planeBytes)) : offsets.length;
  file.checkPlaneCount(count);

  const xml = isRecorded ? undefined : texts.find(isOme);
  const ome = xml ? describeOme(xml, file, count) : undefined;
  const promised = ome?.promised ?? stated;
  if (promised > count) fault ??= file.damaged(`it is cut short, with ${count} of its ${promised} pictures`);
  const warnings: Warning[] = fault ? [keepWholePictures(fault, count, settings)] : [];
  if (xml && !ome && count > 1 && !settings.planesAsFrames) {
    throw new InputError(
      `${file.name} keeps its OME description in another file, so its planes may be channels or slices. If they follow each other in time, give --planes-as-frames. Otherwise open it in Fiji, and save it as TIFF.`,
    );
  }
  const description: Description = isRecorded
    ? describeMicroManager(microManager)
    : (ome ??
      (imageJ ? await describeImageJ(imageJ, first, count) : describeShape(texts[0] ?? '', count)) ?? {
        format: 'TIFF',
        places: Array.from({ length: count }, () => ({})),
      });

  const { coloured, saturation, channels, toRaster } = await interpretation(first, page, imageJ);
  file.checkPlaneCount(count * channels);
  const withChannels = (place: Description['places'][0]) =>
    Array.from({ length: channels }, (_, i) => ({ ...place, channel: (place.channel ?? 0) * channels + i }));
  const read = async (plane: number): Promise<Raster> => {
    const index = Math.floor(plane / channels);
    const directory = planeBytes || index === 0 ? first : await Directory.at(tiff, offsets[index]);
    const layout =
      directory === first
        ? { ...page, offsets: page.offsets.map((at) => at + index * planeBytes) }
        : await readPage(directory);
    return toRaster(await decodePage(directory, layout), plane % channels);
  };
  return {
    ...description,
    places: channels > 1 ? description.places.flatMap(withChannels) : description.places,
    width: page.width,
    height: page.height,
    saturation: saturation && Math.min(saturation, description.saturation ?? saturation),
    coloured,
    lossy,
    notes: [...(description.notes ?? []), ...(await notesOn(first, page, description))],
    warnings,
    reader: () => ({ read }),
  };
}
