/** What the names of numbered pictures say: their channels, slices and positions, and whether any is missing. */
import { InputError, type Warning } from '../../base/errors.js';
import type { Place } from './stack.js';

/** As in img_channel000_position000_time000000012_z003.tif or cell_t012_z03_c2.tif. */
const LABELS: [keyof Place, RegExp][] = [
  ['channel', /(?<![a-z])(c|ch|chan|channel|w)$/i],
  ['slice', /(?<![a-z])(z|slice)$/i],
  ['series', /(?<![a-z])(s|xy|pos|position|series)$/i],
];

interface Name {
  /** The name with * in place of each number. */
  pattern: string;
  numbers: number[];
}

function parse(path: string): Name {
  const name = path.replace(/^.*[\\/]/, '');
  return { pattern: name.replace(/\d+/g, '*'), numbers: (name.match(/\d+/g) ?? []).map(Number) };
}

/** Names such as 001_GFP and 001_RFP are channels, with nothing to say which is wanted. */
function checkOneSequence(groups: Name[][]): void {
  const [first, second] = groups;
  if (!second || second.length < 2) return;
  throw new InputError(
    `The pictures are named in several ways, as for different channels or films: ${first[0].pattern} and ${second[0].pattern}. ` +
      'Name one set, with * for its numbers, or give --planes-as-frames to read them all in turn.',
  );
}

/** Where every pair of two numbers occurs, one of them may count slices or channels. */
function checkOneCount(counters: number[][], pattern: string): void {
  const [slow, fast] = counters.map((numbers) => new Set(numbers).size);
  if (slow * fast !== counters[0].length) return;
  throw new InputError(
    `The names ${pattern} count two things, ${slow} by ${fast}, and one may be slices or channels. Name one set, ` +
      'with * for the number of the frame, or give --planes-as-frames to read them all in turn.',
  );
}

function missingNumbers(numbers: number[]): Warning[] {
  const sorted = [...new Set(numbers)].sort((a, b) => a - b);
  const steps = sorted.slice(1).map((number, i) => number - sorted[i]);
  const usual = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const gap = steps.findIndex((step) => step > usual);
  // Uneven numbers are clock times, and not a count.
  if (gap < 0 || steps.some((step) => step % usual !== 0)) return [];
  const missing = steps.reduce((count, step) => count + step / usual - 1, 0);
  const message = `The numbers of the pictures have gaps: ${missing} missing, the first after number ${sorted[gap]}. The frames are counted without them, so steps across a gap are too long.`;
  return [{ code: 'dropped-frames', message }];
}

/** The place of each file. `single` says that each holds one picture. */
export function placesOfFiles(paths: readonly string[], single: boolean): { places: Place[]; warnings: Warning[] } {
  const names = paths.map(parse);
  const byPattern = new Map<string, Name[]>();
  for (const name of names) {
    if (!byPattern.has(name.pattern)) byPattern.set(name.pattern, []);
    byPattern.get(name.pattern)?.push(name);
  }
  const groups = [...byPattern.values()].sort((a, b) => b.length - a.length);
  const [main] = groups;
  const warnings: Warning[] = [];
  if (single) checkOneSequence(groups);
  if (single && main.length > 1 && groups.length > 1) {
    const message = `${paths[names.indexOf(groups[1][0])]} is not named like the other pictures, and was read as a frame. If it is none, name the frames as ${main[0].pattern}.`;
    warnings.push({ code: 'stray-picture', message });
  }
  const places = names.map((): Place => ({}));
  const counters: number[][] = [];
  const before = main[0].pattern.split('*');
  main[0].numbers.forEach((_, field) => {
    const numbers = main.map((name) => name.numbers[field]);
    const distinct = [...new Set(numbers)].sort((a, b) => a - b);
    if (distinct.length === 1) return;
    const axis = LABELS.find(([, label]) => label.test(before[field]))?.[0];
    if (!axis) counters.push(numbers);
    else {
      const rank = new Map(distinct.map((number, i) => [number, i]));
      names.forEach((name, i) => {
        if (name.pattern === main[0].pattern) places[i][axis] = rank.get(name.numbers[field]);
      });
    }
  });
  if (single && counters.length === 2) checkOneCount(counters, main[0].pattern);
  if (single && counters.length === 1) warnings.push(...missingNumbers(counters[0]));
  return { places, warnings };
}
