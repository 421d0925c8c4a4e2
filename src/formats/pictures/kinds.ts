/** The kinds of picture file, by their first bytes. */
import { InputError } from '../../base/errors.js';
import { latin1 } from '../bytes.js';
import type { OpenStack } from './picture-file.js';

const BIO_FORMATS =
  'Convert it with Bio-Formats (bfconvert -series 0 -bigtiff FILE out.ome.tif), or open it in Fiji and save it as TIFF.';

const notRead =
  (format: string, remedy = BIO_FORMATS): OpenStack =>
  ({ name }) => {
    throw new InputError(`${name} is ${format}, which is not read. ${remedy}`);
  };

const video: OpenStack = (file, settings) => file.openVideo(settings);

/** Each pattern sees the bytes as Latin-1, with ␀ in place of each control character. */
const KINDS: [RegExp, OpenStack][] = [
  [/^(II[*+]␀|MM␀[*+])/, async (...given) => (await import('./tiff/tiff.js')).openTiff(...given)],
  [/^\x89PNG/, async (file) => (await import('./png.js')).openPng(file)],
  [/^\xff\xd8\xff/, async (file) => (await import('./jpeg.js')).openJpeg(file)],
  [/^BM.{4}␀{4}.{2}␀{2}.␀{3}/, async (file) => (await import('./bmp.js')).openBmp(file)],
  [/^P[2356][␀ ]+(#|\d+[␀ ]+\d+[␀ ]+[#\d])/, async (file) => (await import('./pgm.js')).openPgm(file)],
  [/^RIFF.{4}AVI /, async (...given) => (await import('./avi.js')).openAvi(...given)],
  [
    /^(␀␀.{2}(ftyp|moov|wide|free)|[␀\x80-\xff].{3}mdat|␀E\xdf\xa3|GIF8[79]a|0&\xb2u\x8ef\xcf|␀{3}\xba|YUV4MPEG2 )/,
    video,
  ],
  [/^\xda\xce\xbe␀/, notRead("Nikon's ND2")],
  [/^ZISRAWFILE/, notRead("Zeiss's CZI")],
  [/^p␀{3}.{4}\*/, notRead("Leica's LIF")],
  [/^␀{4}jP {2}/, notRead('JPEG 2000, or an early ND2')],
  [/^SIMPLE {2}=/, notRead('FITS')],
  [/^RIFF.{4}WEBP/, notRead('WebP', 'Save it as PNG.')],
];

export function kindOf(head: Uint8Array): OpenStack | undefined {
  const text = latin1(head).replace(/[^ -\xff]/g, '␀');
  return KINDS.find(([pattern]) => pattern.test(text))?.[1];
}
