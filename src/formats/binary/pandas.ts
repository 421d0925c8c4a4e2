/** The two layouts in which pandas keeps a DataFrame in an HDF5 group. */
import { Dataset, type Group } from 'h5wasm';
import type { Values } from '../../frames/add-columns.js';
import type { Table } from '../tables/table.js';
import { arrayOf, type Budget, type Column, columnsOf } from './hdf5-values.js';

export function attribute(node: Group | Dataset, name: string): string {
  return Object.hasOwn(node.attrs, name) && node.attrs[name].shape ? String(node.attrs[name].value) : '';
}

/** The strings in a pickled list, found by the opcodes for text. Nothing is unpickled. */
function pickledStrings(pickle: string): string[] {
  const strings = pickle.matchAll(/(?:^|\n)[(al]*(?:V(.*)|S'(.*)'|I(\d+)|L(\d+)L)(?=\n)/g);
  return Array.from(strings, (match) =>
    match
      .slice(1)
      .join('')
      .replace(/\\u([\da-f]{4})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
  );
}

export function tableOfColumns(columns: Column[], rows: number): Table {
  const names = columns.map(({ name }) => name);
  // pandas names the columns of a plain array by their numbers.
  const numbered = names.filter((name) => name !== 'index').every((name, index) => name === String(index));
  const width = numbered ? names.filter((name) => name !== 'index').length : names.length;
  return { rows, width, names: numbered ? undefined : names, column: (index) => columns[index].values() };
}

/** Columns of one type share a block. The index, which may have several levels, comes last. */
function fixedLayout(group: Group, budget: Budget): Table {
  const dataset = (name: string) => {
    const node = group.get(name);
    if (!(node instanceof Dataset)) throw new Error(`${group.path} lacks ${name}`);
    return node;
  };
  const vector = (name: string): Values => arrayOf(dataset(name), budget)?.along(0, []) ?? [];
  const keys = group.keys();
  const columns: Column[] = [];
  let rows = 0;
  for (const key of keys.filter((key) => /^block\d+_values$/.test(key))) {
    const block = arrayOf(dataset(key), budget);
    // An empty block is stored as one value, with its true shape in an attribute.
    if (block?.shape.length !== 2 || attribute(dataset(key), 'shape')) continue;
    rows = block.shape[0];
    const names = Array.from(vector(key.replace('values', 'items')), String).slice(0, block.shape[1]);
    columns.push(...names.map((name, index) => ({ name, values: () => block.along(0, [0, index]) })));
  }
  const order = keys.includes('axis0') ? Array.from(vector('axis0'), String) : [];
  columns.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  for (const key of keys.filter((key) => /^axis1(_level\d+)?$/.test(key))) {
    const name = attribute(dataset(key), 'name');
    const values = () => {
      const level = vector(key);
      return key === 'axis1'
        ? level
        : Array.from(vector(key.replace('level', 'label')), (code) => level[code as number]);
    };
    columns.push({ name: name === 'N.' ? 'index' : name, values });
  }
  return tableOfColumns(columns, rows);
}

/** One dataset of records, whose attributes name the columns in each field. */
function tableLayout(group: Group, budget: Budget): Table {
  const table = group.get('table');
  if (!(table instanceof Dataset)) throw new Error(`${group.path} lacks its table`);
  const indexName = /[VS]'?index_name'?\np\d+\n[VS]'?([^\n']*)/.exec(attribute(group, 'info'))?.[1] ?? 'index';
  const [index, ...columns] = columnsOf(table, budget, (field) => {
    if (field === 'index') return [indexName];
    return field.startsWith('values_block_') ? pickledStrings(attribute(table, `${field}_kind`)) : [field];
  });
  const order = pickledStrings(attribute(group, 'non_index_axes')).slice(1);
  columns.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  return tableOfColumns([...columns, index], table.shape?.[0] ?? 0);
}

/** Undefined unless pandas wrote the group. */
export function dataFrameOf(group: Group, budget: Budget): Table | undefined {
  const layout = attribute(group, 'pandas_type');
  if (layout === 'frame') return fixedLayout(group, budget);
  return layout === 'frame_table' ? tableLayout(group, budget) : undefined;
}
