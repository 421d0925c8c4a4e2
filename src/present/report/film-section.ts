/** How the particles were located in a film: what the locator saw, learned and left unexplained. */
import type { Analysis } from '../../analyses/result.js';
import { percent } from '../../base/numbers.js';
import { latin1 } from '../../formats/bytes.js';
import { pngBytes } from '../../formats/pictures/write-png.js';
import type { LocatorSummary } from '../../frames/locator.js';
import { countText, numberText } from '../numbers.js';
import { facts, type Html, html, section } from './html.js';
import { COLOURS, type Series } from './plot.js';
import type { Drawing, Figure, Report } from './report.js';

/** For each kind of particle. Both show on black and on white. */
const KIND_COLOURS = [COLOURS.red, COLOURS.blue];
/** The width of a picture, in px. */
const SHOWN_WIDTH = 420;
/** The residual is shown from black to white over this many times its RMS, either way. */
const RESIDUAL_RANGE = 5;

const bytesOf = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** A picture in the pixels of the whole film, with the centre of the first at 0. */
function pictureOf({ crop, bin }: LocatorSummary, values: Uint8Array, marks: Html[] = []): Html {
  const [x, y, width, height] = [crop.left - 0.5, crop.top - 0.5, crop.width * bin, crop.height * bin];
  const png = btoa(latin1(pngBytes(values, crop.width)));
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${SHOWN_WIDTH}" height="${Math.round((SHOWN_WIDTH * height) / width)}" viewBox="${x} ${y} ${width} ${height}" fill="none" stroke-width="${numberText((1.3 * width) / SHOWN_WIDTH)}"><image x="${x}" y="${y}" width="${width}" height="${height}" style="image-rendering:pixelated" href="data:image/png;base64,${png}"/>${marks}</svg>`;
}

function markedFrame(locator: LocatorSummary): Drawing {
  const { crop, kinds, bin } = locator;
  const marks = crop.marks.x.map((x, i) => {
    const [y, kind] = [crop.marks.y[i], crop.marks.kind[i]];
    return html`<circle cx="${x}" cy="${y}" r="${kinds[kind].diameter / 2}" stroke="${KIND_COLOURS[kind]}"/>`;
  });
  const isWhole = crop.width * bin > locator.width - bin && crop.height * bin > locator.height - bin;
  return {
    name: 'film-marks',
    label: 'A frame with the particles marked',
    caption: [
      `Frame ${crop.frame}${isWhole ? '' : `, ${crop.width * bin} × ${crop.height * bin} pixels from (${crop.left}, ${crop.top})`}.`,
      `Each particle that was located has a ring${kinds.length > 1 ? `: red for ${kinds[0].name}, and blue for ${kinds[1].name}` : ''}.`,
      `Those within ${numberText(locator.settings.border)} px of the film's edge are fitted, but not kept.`,
    ].join(' '),
    svg: pictureOf(locator, bytesOf(crop.pixels), marks),
  };
}

/** The residual is stored on the scale of the picture, where little of it would show. */
function residual(locator: LocatorSummary): Drawing {
  const stored = bytesOf(locator.crop.residual);
  const rms = Math.sqrt(stored.reduce((sum, value) => sum + (value - 128) ** 2, 0) / stored.length);
  const gain = Math.max(1, Math.floor(128 / (RESIDUAL_RANGE * Math.max(1, rms))));
  const values = Uint8ClampedArray.from(stored, (value) => 128 + gain * (value - 128));
  return {
    name: 'film-residual',
    label: 'What is left after the particles are subtracted',
    caption: `The same, minus the particles and the background${gain > 1 ? `, at ${gain} times the contrast` : ''}. It should be noise. A spot is a particle that was missed, and a pattern at close pairs can bias their distance.`,
    svg: pictureOf(locator, new Uint8Array(values.buffer)),
  };
}

function profileFigure({ kinds }: LocatorSummary): Figure {
  return {
    name: 'film-profile',
    caption: 'The image of a typical particle, as learned from the film and averaged over all directions.',
    x: { title: 'distance from the centre / px' },
    y: { title: 'grey level above the background' },
    series: kinds.map(
      ({ name, profile }, kind): Series => ({
        name: kinds.length > 1 ? name : undefined,
        mark: 'line',
        colour: KIND_COLOURS[kind],
        x: profile.r,
        y: profile.level,
      }),
    ),
    levels: [0],
  };
}

function shiftFigure({ check: { pairs } }: LocatorSummary): Figure | undefined {
  if (pairs.r.length === 0) return undefined;
  return {
    name: 'film-pair-shift',
    caption: 'The mean error in the distance of pairs that were simulated with the learned image, and located again.',
    x: { title: 'true distance / px' },
    y: { title: 'error of the distance / px' },
    series: [{ mark: 'circle', colour: COLOURS.blue, x: pairs.r, y: pairs.shift, error: pairs.error }],
    levels: [0],
  };
}

/** Nothing, if the positions did not come from a film. */
export async function filmSection(report: Report, { data }: Analysis): Promise<Html | undefined> {
  const locator = data.source?.locator;
  if (!locator) return undefined;
  const { width, height, pictures, blank, kinds, uncertainty, check, settings } = locator;
  const images = kinds.map(
    ({ name, share, diameter }) =>
      `${numberText(diameter)} px wide${kinds.length > 1 ? ` (${name}, ${percent(share)})` : ''}`,
  );
  return section(
    'Locating the particles',
    facts([
      [
        'Film',
        `${countText(pictures, 'picture')} of ${width} × ${height} pixels${blank ? `, ${countText(blank)} of them blank` : ''}`,
      ],
      [
        'Images',
        `${settings.spots}, ${images.join(' and ')}; each position is uncertain by ${numberText(uncertainty, 2)} px`,
      ],
      [
        'Check',
        `of ${countText(check.particles, 'simulated test image')}, ${percent(check.missed)} were missed and ${percent(check.false)} more were false; the others scatter by ${numberText(check.scatter, 2)} px`,
      ],
    ]),
    await report.figures(markedFrame(locator), residual(locator), profileFigure(locator), shiftFigure(locator)),
  );
}
