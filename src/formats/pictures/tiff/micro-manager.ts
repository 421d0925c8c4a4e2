/** Micro-Manager's JSON on each page. It says what was recorded; the other descriptions say what was asked for. */
import { trustedPixelSize } from '../calibration.js';
import type { Description, Place } from '../stack.js';
import { jsonObject } from './axes.js';

export interface MicroManagerPage {
  place: Place;
  channelName: string;
  pixelSize: number;
  bits: number;
}

export function parseMicroManager(text: string): MicroManagerPage {
  const tags = jsonObject(text);
  const number = (key: string) => (['number', 'string'].includes(typeof tags[key]) ? Number(tags[key]) : Number.NaN);
  const index = (key: string) => (Number.isInteger(number(key)) ? Math.max(0, number(key)) : 0);
  return {
    place: {
      channel: index('ChannelIndex'),
      slice: index('SliceIndex'),
      series: index('PositionIndex'),
      frame: index('FrameIndex'),
      time: number('ElapsedTime-ms') / 1000,
    },
    channelName: typeof tags.Channel === 'string' ? tags.Channel : '',
    pixelSize: number('PixelSizeUm'),
    bits: number('BitDepth'),
  };
}

export function describeMicroManager(pages: MicroManagerPage[]): Description {
  const [{ pixelSize, bits }] = pages;
  const channelNames: string[] = [];
  for (const { place, channelName } of pages)
    if ((place.channel ?? 0) < pages.length) channelNames[place.channel ?? 0] = channelName;
  return {
    format: 'Micro-Manager TIFF',
    places: pages.map(({ place }) => place),
    channelNames,
    saturation: bits > 8 && bits < 16 ? 2 ** bits - 1 : undefined,
    pixelSize: trustedPixelSize(pixelSize, pixelSize, "Micro-Manager's record"),
    timeSource: pages.some(({ place }) => Number.isFinite(place.time))
      ? "Micro-Manager's time of each picture"
      : undefined,
  };
}
