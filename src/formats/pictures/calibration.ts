/** The pixel size and the times of a film, and whether to trust them. */
import { InputError, type Warning } from '../../base/errors.js';
import type { Description } from './stack.js';

const MICROMETRES = new Map(
  Object.entries({
    nm: 1e-3,
    nanometer: 1e-3,
    um: 1,
    micron: 1,
    micrometer: 1,
    mm: 1e3,
    millimeter: 1e3,
    cm: 1e4,
    m: 1e6,
  }),
);
const SECONDS = new Map(
  Object.entries({
    ns: 1e-9,
    us: 1e-6,
    usec: 1e-6,
    ms: 1e-3,
    msec: 1e-3,
    s: 1,
    sec: 1,
    second: 1,
    min: 60,
    minute: 60,
    h: 3600,
    hr: 3600,
    hour: 3600,
  }),
);

/** Screens and printers, whose resolution a program may write in any unit. */
const DOTS_PER_INCH = [72, 96, 100, 150, 300, 600];

function factor(table: Map<string, number>, unit: string): number {
  const plain = unit
    .trim()
    .toLowerCase()
    .replace(/^(\\u00b5|[µμ])/, 'u')
    .replace('metre', 'meter');
  return table.get(plain) ?? table.get(plain.replace(/s$/, '')) ?? Number.NaN;
}

/** These two give NaN for a unit that is none of length, or of time. */
export const micrometres = (value: unknown, unit: string): number => Number(value) * factor(MICROMETRES, unit);
export const seconds = (value: unknown, unit: string): number => Number(value) * factor(SECONDS, unit);

const shown = (value: number): number => Number(value.toPrecision(6));

/** Programs that have no pixel size write 0, exactly 1 µm, or dots per inch. */
export function trustedPixelSize(x: number, y: number, source: string): Description['pixelSize'] {
  const trusted = (size: number) =>
    size > 0 &&
    size < Infinity &&
    shown(size) !== 1 &&
    !DOTS_PER_INCH.some((dots) => Math.abs(25400 / size - dots) < 0.1);
  if (!trusted(x) || !trusted(y)) return undefined;
  return { value: [Number(x.toPrecision(12)), Number(y.toPrecision(12))], source };
}

export function commonPixelSize(files: (Description & { name: string })[]): {
  value?: [number, number];
  note?: string;
} {
  const sized = files.filter(({ pixelSize }) => pixelSize);
  if (!sized[0]?.pixelSize) return {};
  const { value, source } = sized[0].pixelSize;
  const other = sized.find(({ pixelSize }) => pixelSize?.value.some((size, i) => Math.abs(size / value[i] - 1) > 1e-3));
  if (other) {
    throw new InputError(
      `${sized[0].name} has ${shown(value[0])} µm a pixel, and ${other.name} has ${shown(other.pixelSize?.value[0] ?? 0)}. Give them as separate films.`,
    );
  }
  const size = [...new Set(value.map(shown))].join(' × ');
  return { value, note: `The file gives a pixel size of ${size} µm, in ${source}.` };
}

interface Timing {
  /** From the first frame. */
  times?: number[];
  /** The median step. */
  interval?: number;
  note?: string;
  warning?: Warning;
}

/** Times are used only if every frame has one, and they rise. */
export function timing(stated: (number | undefined)[], source: string | undefined): Timing {
  if (!source || stated.length < 2) return {};
  const times = stated.map((time) => (time ?? Number.NaN) - (stated[0] ?? Number.NaN));
  const steps = times.slice(1).map((time, i) => time - times[i]);
  if (!steps.every((step) => step > 0 && step < Infinity))
    return { note: `The times in ${source} were not used, since they do not rise from frame to frame.` };
  const interval = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const note = `The frames are ${shown(interval)} s apart, by ${source}.`;
  const gaps = steps.flatMap((step, i) => (step > 1.75 * interval ? [i] : []));
  if (gaps.length === 0) return { times, interval, note };
  const missing = gaps.reduce((count, i) => count + Math.round(steps[i] / interval) - 1, 0);
  const message = `The times have gaps, with room for ${missing} more ${missing > 1 ? 'frames' : 'frame'}; the first is after frame ${gaps[0]}. The camera may have dropped them, which does not change u(r).`;
  return { times, interval, note, warning: { code: 'dropped-frames', message } };
}
