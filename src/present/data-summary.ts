import type { DataSummary } from '../analyses/result.js';
import { percent } from '../base/numbers.js';
import { shapeText } from '../frames/window/window-text.js';
import { plain } from './plain.js';
import type { Row } from './rows.js';

const UNIT_SYMBOLS = { um: ' µm', px: ' px', file: '' };
const WINDOW_SOURCES = { option: 'from --window', file: "the file's box", extent: "the data's extent" };

function figure(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

function unitsText({ lengthUnit, pixelSize }: DataSummary): string {
  if (pixelSize)
    return `µm, at ${[...(new Set(pixelSize).size > 1 ? pixelSize : [pixelSize[0]])].map((size) => figure(size)).join(' × ')} µm a pixel`;
  return {
    um: 'µm',
    px: 'pixels (--pixel-size converts them to µm)',
    file: 'not stated (if they are pixels, give --pixel-size)',
  }[lengthUnit];
}

function windowText({ window, lengthUnit, source }: DataSummary): string {
  const ranges = window.origin.map(
    (low, axis) => `${'xyz'[axis]} ${figure(low)} to ${figure(low + window.size[axis])}`,
  );
  return ranges.join(', ') + UNIT_SYMBOLS[lengthUnit] + (source ? ` (${WINDOW_SOURCES[source.windowFrom]})` : '');
}

function edgesText({ window: { periodic } }: DataSummary): string {
  const axes = (wanted: boolean) => [...'xyz'].filter((_, axis) => periodic[axis] === wanted).join(' and ');
  if (!axes(true)) return 'open';
  return axes(false) ? `periodic in ${axes(true)}, open in ${axes(false)}` : 'periodic';
}

function radiiText({ radii, lengthUnit }: DataSummary): string | undefined {
  if (!radii) return undefined;
  const { min, max, mean, spread } = radii;
  const range = `${figure(min, 4)} to ${figure(max, 4)}${UNIT_SYMBOLS[lengthUnit]}`;
  return `${range}, ${figure(mean, 4)} on average, spread by ${percent(spread / mean)}`;
}

/** How the data were understood. */
export function readingRows(data: DataSummary): Row[] {
  const { source, dimension, particlesPerFrame, window } = data;
  const { min, mean, max } = particlesPerFrame;
  const files = source?.files ?? [];
  const unit = UNIT_SYMBOLS[data.lengthUnit];
  const tilts = window.tilt
    ?.slice(0, dimension === 2 ? 1 : 3)
    .map((tilt, k) => `${['xy', 'xz', 'yz'][k]} ${figure(tilt)}`);
  const facts: [string, string | undefined][] = [
    files.length > 1 ? ['Files', `${files.length}, from ${files[0]} to ${files.at(-1)}`] : ['File', files[0]],
    ['Format', source?.format],
    [
      'Columns',
      Object.entries(source?.columns ?? {})
        .map(([role, name]) => (role === name ? role : `${role} = ${name}`))
        .join(', '),
    ],
    ['Units', unitsText(data)],
    ['Frames', String(data.frames)],
    ['Positions', `${data.positions}, in ${dimension}D`],
    ['Particles', min === max ? `${min} a frame` : `${min} to ${max} a frame, ${mean.toFixed(1)} on average`],
    ['Radii', radiiText(data)],
    ['Window', windowText(data)],
    ['Shape', shapeText(window, data)],
    ['Tilt', tilts?.join(', ')],
    ['Edges', edgesText(data)],
    [
      'Density',
      `${figure(data.density, 4)} per${unit ? unit + (dimension === 2 ? '²' : '³') : dimension === 2 ? ' unit area' : ' unit volume'}`,
    ],
    [
      'Noise',
      source?.noiseEstimate
        ? `${figure(source.noiseEstimate, 2)}${unit}, by the tracker's own estimate, which can be too low`
        : undefined,
    ],
    ...(source?.notes ?? []).map((note, index): [string, string] => [index ? '' : 'Notes', note]),
  ];
  return facts.flatMap(([label, text]): Row[] => (text ? [[label, text]] : []));
}

/** How the data were understood, one fact a line. */
export function describeData(data: DataSummary, more: Row[] = []): string {
  const lines = [...readingRows(data), ...more].map(([label, text]) => label.padEnd(11) + text.replaceAll('\n', ' '));
  return plain(lines.join('\n'));
}
