/** The two layouts in which pandas keeps a DataFrame in an HDF5 group. */
import { Dataset, Group } from 'h5wasm';
import type { Values } from '../../frames/build/add-columns.js';
import { type Table, unreadable } from '../tables/table.js';
import { arrayOf, attribute, type Budget, type Column, columnsOf } from './hdf5-values.js';

const PICKLED = 'pickled Python objects';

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
  const keys = group.keys();
  const vector = (name: string): Values => (arrayOf(dataset(name), budget) ?? unreadable([], PICKLED)).along(0, []);
  const columns: Column[] = [];
  for (const key of keys.filter((key) => /^block\d+_values$/.test(key))) {
    const block = arrayOf(dataset(key), budget) ?? unreadable([], PICKLED);
    const names = Array.from(vector(key.replace('values', 'items')), String).slice(0, block.shape[1]);
    columns.push(
      ...names.map((name, index) => ({ name, values: () => block.along(0, block.shape[1] ? [0, index] : []) })),
    );
  }
  const counted = ['axis1_label0', 'block0_values', 'block1_values', 'axis1']
    .filter((key) => keys.includes(key))
    .map(dataset);
  // An empty array is stored as one value, with its true shape in an attribute.
  const rows = counted.some((node) => attribute(node, 'shape'))
    ? 0
    : Math.max(0, ...counted.map(({ shape }) => shape?.[0] ?? 0));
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

/** A categorical column holds codes, with −1 for a missing value. Its categories are a table of their own. */
function categorical(codes: () => Values, meta: unknown, budget: Budget): () => Values {
  return () => {
    const table = meta instanceof Group ? meta.get('table') : undefined;
    const categories =
      table instanceof Dataset
        ? columnsOf(table, budget, (field) => [field])
            .at(-1)
            ?.values()
        : [];
    return Array.from(codes(), (code) => categories?.[Number(code)]);
  };
}

/** One dataset of records, whose attributes name the columns in each field. */
function tableLayout(group: Group, budget: Budget): Table {
  const table = group.get('table');
  if (!(table instanceof Dataset)) throw new Error(`${group.path} lacks its table`);
  const indexName = /[VS]'?index_name'?\np\d+\n[VS]'?([^\n']*)/.exec(attribute(group, 'info'))?.[1] ?? 'index';
  const namesOf = (field: string) => {
    if (field === 'index') return [indexName];
    return field.startsWith('values_block_') ? pickledStrings(attribute(table, `${field}_kind`)) : [field];
  };
  const [index, ...columns] = columnsOf(table, budget, namesOf);
  for (const { name: field } of table.metadata.compound_type?.members ?? []) {
    if (attribute(table, `${field}_meta`) !== 'category') continue;
    const column = [index, ...columns].find(({ name }) => name === namesOf(field)[0]);
    if (column) column.values = categorical(column.values, group.get(`meta/${field}/meta`), budget);
  }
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
