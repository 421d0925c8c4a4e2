/** Finds the positions among the variables of a file that can hold several. */
import { InputError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { naturalOrder } from '../../base/natural-order.js';
import { sum } from '../../base/numbers.js';
import { wildcard } from '../../base/wildcard.js';
import type { Reading } from '../reading.js';
import { addSeries, type Dataset } from './series.js';
import { combineSiblings, parentOf } from './siblings.js';
import { namesPositions } from './wide.js';

interface Named {
  name: string;
}

/** One item, or a numbered series of them. */
interface Candidate<T> extends Named {
  members: T[];
}

const SOUNDS_LIKE_POSITIONS = /pos|coord|track|traj|xy|cent(er|re|roid)|points|(^|\/)x\w*,y/i;
const SOUNDS_LIKE_A_BOX = /(^|\/)(box\w*|(unit_?)?cell(_?(lengths|vectors|size))?|lattice)(\/|$)/i;

function listNames(items: Named[]): string {
  const names = items.slice(0, 12).map(({ name }) => `"${name}"`);
  return names.join(', ') + (items.length > 12 ? ', …' : '');
}

function candidatesOf<T extends Named>(
  items: T[],
  size: (item: T) => number,
  isTable: (item: T) => boolean,
): Candidate<T>[] {
  const patternOf = (item: T) => (isTable(item) ? item.name.replace(/\d+(?=\D*$)/, '*') : item.name);
  return [...groupBy(items, patternOf)].flatMap(([name, all]) => {
    // Tables with named columns stand apart from the notes or settings that are numbered alike.
    const named = all.filter((item) => size(item) > 0);
    const members = named.length > 0 ? named : all;
    // Two plain arrays numbered alike may as well be positions and velocities.
    const isSeries = members.length >= (named.length > 0 || /frame|track|\*[})]/i.test(name) ? 2 : 3);
    const singly = (isSeries ? [] : all).map((one) => ({ name: one.name, members: [one] }));
    return isSeries ? { name, members: members.sort((a, b) => naturalOrder(a.name, b.name)) } : singly;
  });
}

function matching<T extends Named>(pattern: string, items: T[]): T[] {
  const fits = wildcard(pattern);
  return items.filter(({ name }) => fits(name));
}

function findWanted<T extends Named>(dataset: string, items: T[], all: Candidate<T>[], file: string): Candidate<T> {
  const name = dataset.replace(/^\//, '');
  const stem = (candidate: Named) => candidate.name.replace(/[_{(]?\*[})]?$/, '').toLowerCase();
  const series = all.find((candidate) => candidate.name === name);
  const members = matching(name, items).sort((a, b) => naturalOrder(a.name, b.name));
  const found =
    series ?? (members.length > 0 ? { name, members } : all.find((each) => stem(each) === name.toLowerCase()));
  if (!found) throw new InputError(`--dataset: ${file} has no "${dataset}". It has ${listNames(all)}.`);
  return found;
}

function findLikeliest<T>(all: Candidate<T>[], size: (item: T) => number, reading: Reading): Candidate<T> {
  const sizes = new Map(all.map((candidate) => [candidate, sum(candidate.members.map(size))]));
  const named = all.filter((each) => sizes.get(each)).sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
  const likely = all.length > 1 ? all.filter(({ name }) => SOUNDS_LIKE_POSITIONS.test(name)) : all;
  if (named.length > 1) {
    const message = `${reading.name} has several tables of positions: ${listNames(named)}. Only "${named[0].name}" was read; --dataset chooses another, or several with *.`;
    reading.warn({ code: 'several-datasets', message });
  }
  if (named.length > 0 || likely.length === 1) return named[0] ?? likely[0];
  throw new InputError(
    `${reading.name} holds ${listNames(all)}. Say which has the positions, as in --dataset "${(likely[0] ?? all[0]).name}".`,
  );
}

/**
 * What `--dataset` names, or else the item or the numbered series that looks most like positions. `size` is 0 without
 * named columns. Only tables can form a series.
 */
export function chooseDatasets<T extends Named>(
  items: T[],
  size: (item: T) => number,
  reading: Reading,
  isTable: (item: T) => boolean = () => true,
  dataset = reading.options.dataset,
): T[] {
  const all = candidatesOf(items, size, isTable);
  if (all.length > 1) reading.offer.datasets ??= all.map(({ name }) => name);
  const { name, members } =
    dataset === undefined ? findLikeliest(all, size, reading) : findWanted(dataset, items, all, reading.name);
  const left = members.length > 1 ? matching(name, items).length - members.length : 0;
  if (left > 0) {
    const message = `${left} of the tables "${name}" in ${reading.name} have no columns named x and y, and were not read.`;
    reading.warn({ code: 'several-datasets', message });
  }
  const others = dataset === undefined && members.length < items.length ? '; --dataset chooses others' : '';
  const from = members.length > 1 ? `the ${members.length} tables "${name}"` : `"${members[0].name}"`;
  if (name) reading.notes.add(`The positions come from ${from}${others}.`);
  return members;
}

function namedRows({ content }: Dataset): number {
  return 'rows' in content && namesPositions(content.names ?? []) ? content.rows : 0;
}

export async function addDatasets(datasets: Dataset[], reading: Reading, fromMatlab = false): Promise<void> {
  const groups = [...groupBy(datasets, ({ name }) => parentOf(name)).values()];
  const all = groups.flatMap((group) => combineSiblings(group, reading));
  if (all.length === 0) {
    const found = datasets.some(({ name }) => name) ? ` It has ${listNames(datasets)}.` : '';
    throw new InputError(
      `${reading.name} holds no table of numbers, no x and y, and no array of frames × particles × coordinates.${found}`,
    );
  }
  const members = chooseDatasets(
    all,
    namedRows,
    reading,
    ({ content }) => 'rows' in content || content.shape.length === 2,
  );
  if (!reading.options.window && datasets.some(({ name }) => SOUNDS_LIKE_A_BOX.test(name))) {
    const message = `The box in ${reading.name} follows no standard, and was not read. Give --window and --periodic.`;
    reading.warn({ code: 'box-ignored', message });
  }
  await addSeries(members, reading, fromMatlab);
}
