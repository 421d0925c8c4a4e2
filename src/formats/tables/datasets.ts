/** Finds the positions among the variables of a file that can hold several. */

import { InputError } from '../../base/errors.js';
import { SLOT } from '../../frames/collector.js';
import { naturalOrder } from '../../frames/natural-order.js';
import type { Reading } from '../reading.js';
import { namesCoordinates, recognise } from './names.js';
import { addStack, addTable, type NdArray, type Table, tableOf } from './table.js';

export interface Dataset {
  /** A path, with / between its parts. */
  name: string;
  content: Table | NdArray;
}

/** A dataset, or a numbered series of tables with one frame in each. */
interface Candidate {
  name: string;
  members: Dataset[];
}

const SOUNDS_LIKE_POSITIONS = /pos|coord|track|traj|xy|cent(er|re|roid)|points/i;

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}

/** The axis of an array that has only one of any length, or else −1. */
function vectorAxis({ shape }: NdArray): number {
  return shape.length > 0 && shape.filter((size) => size !== 1).length <= 1 ? shape.indexOf(Math.max(...shape)) : -1;
}

/** Equally long vectors side by side are the columns of a table; so are the x, y and z of a matrix beside them. */
function asTables(siblings: Dataset[], reading: Reading): Dataset[] {
  const arrays = siblings.flatMap(({ name, content }) => ('shape' in content ? [{ name, content }] : []));
  const isVector = ({ name, content }: (typeof arrays)[0]) => vectorAxis(content) >= 0 && !name.endsWith('}');
  const tables: Dataset[] = siblings.filter(({ content }) => !('shape' in content));
  const lists = [...groupBy(arrays.filter(isVector), ({ content }) => String(Math.max(...content.shape)))].map(
    ([rows, vectors]): Table => ({
      rows: Number(rows),
      width: vectors.length,
      names: vectors.map(({ name }) => name.slice(name.lastIndexOf('/') + 1)),
      column: (index) => vectors[index].content.along(vectorAxis(vectors[index].content), []),
    }),
  );
  for (const list of lists) {
    const wanted = reading.options.columns?.roles.x ?? '';
    if (namesCoordinates(list.names ?? []) || list.names?.includes(wanted))
      tables.push({ name: parentOf(siblings[0].name) || list.names?.join(',') || '', content: list });
  }
  for (const { name, content } of arrays.filter((array) => !isVector(array))) {
    if (content.shape.length === 3) tables.push({ name, content });
    if (content.shape.length !== 2) continue;
    const matrix = tableOf(content);
    const labels = lists.find(
      ({ rows, names = [] }) => rows === matrix.rows && recognise(names).frame && !namesCoordinates(names),
    );
    if (!labels || matrix.width > 3) tables.push({ name, content: matrix });
    else {
      const names = [...'xyz'.slice(0, matrix.width), ...(labels.names ?? [])];
      const column = (index: number) =>
        index < matrix.width ? matrix.column(index) : labels.column(index - matrix.width);
      tables.push({ name, content: { rows: matrix.rows, width: names.length, names, column } });
    }
  }
  return tables;
}

function candidatesOf(datasets: Dataset[], reading: Reading): Candidate[] {
  const tables = [...groupBy(datasets, ({ name }) => parentOf(name)).values()].flatMap((group) =>
    asTables(group, reading),
  );
  const patternOf = ({ name, content }: Dataset) => ('shape' in content ? name : name.replace(/\d+(?=\D*$)/, '*'));
  return [...groupBy(tables, patternOf)].flatMap(([name, members]) => {
    // Two arrays numbered alike may as well be positions and velocities.
    if (members.length < (/frame|\*[})]/i.test(name) ? 2 : 3))
      return members.map((one) => ({ name: one.name, members: [one] }));
    return { name, members: members.sort((a, b) => naturalOrder(a.name, b.name)) };
  });
}

export function listNames(items: { name: string }[]): string {
  return (
    items
      .slice(0, 12)
      .map(({ name }) => `"${name}"`)
      .join(', ') + (items.length > 12 ? ', …' : '')
  );
}

/** The one that `--dataset` names, or else the one that looks most like positions. `size` is 0 without named columns. */
export function chooseDataset<T extends { name: string }>(all: T[], size: (item: T) => number, reading: Reading): T {
  const { dataset } = reading.options;
  if (dataset !== undefined) {
    const wanted = dataset.replace(/^\//, '');
    const found =
      all.find(({ name }) => name === wanted) ??
      all.find(({ name }) => name.replace(/[_{(]?\*[})]?$/, '').toLowerCase() === wanted.toLowerCase());
    if (!found) throw new InputError(`--dataset: ${reading.name} has no "${dataset}". It has ${listNames(all)}.`);
    return found;
  }
  const named = all.filter((item) => size(item) > 0).sort((a, b) => size(b) - size(a));
  const likely = all.length > 1 ? all.filter(({ name }) => SOUNDS_LIKE_POSITIONS.test(name)) : all;
  if (named.length > 1) {
    const message = `${reading.name} has several tables of positions: ${listNames(named)}. Only "${named[0].name}" was read; --dataset chooses another.`;
    reading.warn({ code: 'several-datasets', message });
  }
  if (named.length > 0 || likely.length === 1) return named[0] ?? likely[0];
  throw new InputError(
    `${reading.name} holds ${listNames(all)}. Say which has the positions, as in --dataset "${(likely[0] ?? all[0]).name}".`,
  );
}

export async function addDatasets(datasets: Dataset[], reading: Reading, fromMatlab = false): Promise<void> {
  const all = candidatesOf(datasets, reading);
  if (all.length === 0) {
    const found = datasets.some(({ name }) => name) ? ` It has ${listNames(datasets)}.` : '';
    throw new InputError(
      `${reading.name} holds no table of numbers, no x and y, and no array of frames × particles × coordinates.${found}`,
    );
  }
  const namedRows = ({ members }: Candidate) =>
    members.reduce(
      (sum, { content }) => sum + ('rows' in content && namesCoordinates(content.names ?? []) ? content.rows : 0),
      0,
    );
  const single = all.flatMap(({ members }) => members).find(({ name }) => name === reading.options.dataset);
  const { name, members } = single ? { name: single.name, members: [single] } : chooseDataset(all, namedRows, reading);
  if (name) reading.notes.add(`The positions come from "${name}".`);
  if (datasets.some((dataset) => /(^|\/)(box\w*|cell)$/i.test(dataset.name))) {
    reading.warn({
      code: 'box-ignored',
      message: `The box in ${reading.name} follows no standard, and was not read. Give --window and --periodic.`,
    });
  }
  if (members.length > 1) reading.framed = true;
  for (const [index, { name, content }] of members.entries()) {
    reading.collector.beginPart();
    reading.collector.clearRow();
    reading.collector.row[SLOT.frame] = index;
    if ('shape' in content) await addStack(content, reading, fromMatlab);
    else await addTable(content, reading, name ? `"${name}" in ${reading.name}` : reading.name);
  }
}
