/** Variables that lie side by side in a file, and together make one table or one stack. */
import { groupBy } from '../../base/group-by.js';
import type { Reading } from '../reading.js';
import { namesCoordinates, recognise } from './names.js';
import type { Dataset } from './series.js';
import { type NdArray, type Table, tableOf, unreadable } from './table.js';

interface Variable {
  name: string;
  content: NdArray;
}

export function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}

const ownName = ({ name }: Variable) => name.slice(name.lastIndexOf('/') + 1);
const lengthOf = ({ content }: Variable) => Math.max(...content.shape);

/** A cell of one row is a table all the same. */
function isVector({ name, content: { shape } }: Variable): boolean {
  return shape.length > 0 && shape.filter((size) => size !== 1).length <= 1 && !name.endsWith('}');
}

/** Equally long vectors are the columns of a table. A z of another length stays in it, to be refused if it is used. */
function listsOf(vectors: Variable[]): Table[] {
  const depths = vectors.filter((vector) => lengthOf(vector) > 1 && recognise([ownName(vector)]).z);
  return [...groupBy(vectors, (vector) => String(lengthOf(vector))).values()].map((group) => {
    const rows = lengthOf(group[0]);
    const misfits = depths
      .filter((depth) => rows > 1 && lengthOf(depth) !== rows)
      .map((depth) => ({ ...depth, content: unreadable([rows], `${lengthOf(depth)} values for ${rows} rows`) }));
    const all = [...group, ...misfits];
    const column = (index: number) => all[index].content.along(all[index].content.shape.indexOf(rows), []);
    return { rows, width: all.length, names: all.map(ownName), column };
  });
}

/** Matrices of one shape whose names differ in x, y and perhaps z, with any beside them for the frame, the type or the size. */
function layersOf(matrices: Variable[]): Variable[][] {
  const byName = new Map(matrices.map((matrix) => [ownName(matrix).toLowerCase(), matrix]));
  return [...byName].flatMap(([name, x]) => {
    const along = (at: number, axis: string) => byName.get(name.slice(0, at) + axis + name.slice(at + 1)) ?? [];
    const at = [...name].findIndex((letter, index) => letter === 'x' && 'name' in along(index, 'y'));
    if (at < 0) return [];
    const { frame = [], track = [], type = [], radius = [], diameter = [] } = recognise(matrices.map(ownName));
    const others = [frame, track, type, radius, diameter].flat().map((index) => matrices[index]);
    return [[x, along(at, 'y'), along(at, 'z'), others].flat()];
  });
}

function stackOf(layers: Variable[]): Dataset {
  const own = layers.map(ownName);
  const depth = own.filter((name) => name.length === own[0].length && /z/i.test(name)).length > 0 ? 3 : 2;
  const names = namesCoordinates(own) ? own : own.map((name, index) => (index < depth ? 'xyz'[index] : name));
  const along = (axis: number, [row, column, layer]: number[]) => layers[layer].content.along(axis, [row, column]);
  const parent = parentOf(layers[0].name);
  return {
    name: `${parent && `${parent}/`}${own.slice(0, depth)}`,
    content: { shape: [...layers[0].content.shape, layers.length], names, along },
  };
}

/** A matrix of x, y and perhaps z takes in the vectors beside it that give its rows a frame. */
function withLabels({ name, content }: Variable, lists: Table[]): Dataset {
  const [rows, width] = content.shape;
  const labels = lists.find(
    (list) => list.rows === rows && recognise(list.names ?? []).frame && !namesCoordinates(list.names ?? []),
  );
  if (!labels || width > 3) return { name, content };
  const matrix = tableOf(content, false);
  const names = [...'xyz'.slice(0, width), ...(labels.names ?? [])];
  const column = (index: number) => (index < width ? matrix.column(index) : labels.column(index - width));
  return { name, content: { rows, width: names.length, names, column } };
}

/** The tables, matrices and stacks that the variables of one group make. */
export function combineSiblings(siblings: Dataset[], reading: Reading): Dataset[] {
  const arrays = siblings.flatMap(({ name, content }) => ('shape' in content ? [{ name, content }] : []));
  const lists = listsOf(arrays.filter(isVector));
  const wanted = reading.options.columns?.roles.x ?? '';
  const named = lists.filter(({ names = [] }) => namesCoordinates(names) || names.includes(wanted));
  const withAxes = (count: number) =>
    arrays.filter((array) => !isVector(array) && array.content.shape.length === count);
  const layered = [...groupBy(withAxes(2), ({ content }) => String(content.shape)).values()].flatMap(layersOf);
  const used = new Set(layered.flat());
  return [
    ...siblings.filter(({ content }) => !('shape' in content)),
    ...named.map((content) => ({ name: parentOf(siblings[0].name) || String(content.names), content })),
    ...layered.map(stackOf),
    ...withAxes(2).flatMap((matrix) => (used.has(matrix) ? [] : withLabels(matrix, lists))),
    ...withAxes(3),
  ];
}
