/** HDF5: pandas and trackpy stores, MATLAB's -v7.3, and plain arrays. */

import { Dataset, File, Group, type Reference, ready } from 'h5wasm';
import { InputError } from '../../base/errors.js';
import { product } from '../../base/numbers.js';
import { latin1 } from '../bytes.js';
import type { Input } from '../input.js';
import { unpackedLimit } from '../limits.js';
import { NETCDF } from '../not-read.js';
import type { Reading } from '../reading.js';
import { addDatasets } from '../tables/datasets.js';
import type { Dataset as Found } from '../tables/series.js';
import { unreadable } from '../tables/table.js';
import { addH5md, particleGroups } from './h5md.js';
import { writerOf } from './hdf5-headers.js';
import { checkHeaps } from './hdf5-heaps.js';
import { arrayOf, attribute, type Budget, columnsOf } from './hdf5-values.js';
import { dataFrameOf, tableOfColumns } from './pandas.js';

/** Groups can hold themselves, so the search is bounded. */
const MAX_DEPTH = 8;
const MAX_NODES = 1_000_000;

let opened = 0;

function findDatasets(file: File, budget: Budget, fromMatlab: boolean): Found[] {
  const found: Found[] = [];
  let nodes = Math.min(MAX_NODES, budget.limit / 2000);
  const visit = (node: unknown, name: string, depth: number): void => {
    if (--nodes < 0) throw new InputError(`${budget.name} has too many groups and datasets. Save the positions apart.`);
    if (depth > MAX_DEPTH) return;
    if (node instanceof Group) {
      const content = dataFrameOf(node, budget);
      if (content) found.push({ name, content });
      // MATLAB keeps the contents of cells under names that begin with #.
      for (const key of content ? [] : node.keys().filter((key) => !key.startsWith('#'))) {
        visit(node.get(key), name ? `${name}/${key}` : key, depth + 1);
      }
    } else if (node instanceof Dataset && node.shape && !node.metadata.virtual_sources) {
      const count = product(node.shape);
      if (node.metadata.ref_type === 'object' && fromMatlab && count < nodes) {
        for (const [index, cell] of (node.value as Reference[]).entries()) {
          const cellName = attribute(node, 'MATLAB_class')
            ? `${name}{${index + 1}}`
            : name.replace(/(?=\/[^/]*$)/, `(${index + 1})`);
          visit(file.dereference(cell), cellName, depth + 1);
        }
      } else if (node.metadata.compound_type) {
        found.push({
          name,
          content: tableOfColumns(
            columnsOf(node, budget, (field) => [field]),
            count,
          ),
        });
      } else if (
        !fromMatlab ||
        (!attribute(node, 'MATLAB_empty') && /^(double|single|u?int)/.test(attribute(node, 'MATLAB_class')))
      ) {
        const content = arrayOf(node, budget, fromMatlab);
        if (content || node.shape.length === 1)
          found.push({ name, content: content ?? unreadable(node.shape, 'objects') });
      }
    }
  };
  visit(file, '', 0);
  return found;
}

export async function readHdf5(input: Input, reading: Reading): Promise<void> {
  const bytes = await input.whole();
  checkHeaps(bytes, input.name);
  const writer = writerOf(bytes);
  if (writer === 'exclusive') {
    throw new InputError(
      `${input.name} is still open in the program that writes it, or that program was stopped. Wait until it ends, or run h5clear -s on a copy.`,
    );
  }
  const fromMatlab = latin1(bytes, 0, 6) === 'MATLAB';
  if (fromMatlab) reading.format = 'MATLAB v7.3';
  // The library sees only a file system in memory, so links in the file cannot reach other files.
  const library = await ready;
  library.activate_throwing_error_handler();
  const path = `/positions-${opened++}.h5`;
  library.FS.writeFile(path, bytes);
  let file: File | undefined;
  try {
    file = new File(path, writer === 'swmr' ? 'Sr' : 'r');
    const { fillValues } = reading.collector;
    const budget = { name: input.name, bytes, fillValues, limit: unpackedLimit(bytes.length), used: 0 };
    if (attribute(file, 'Conventions').includes('AMBER')) throw new InputError(`${input.name} ${NETCDF}`);
    if (particleGroups(file).length > 0) await addH5md(file, budget, reading);
    else await addDatasets(findDatasets(file, budget, fromMatlab), reading, fromMatlab);
    // No column can be read once the file is closed.
    const piling = await reading.findPiling?.();
    reading.findPiling &&= async () => piling;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const text = String((error as Error).message ?? error);
    const cause = [...text.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? text.split('\n')[0];
    throw new InputError(`${input.name} is a damaged or incomplete HDF5 file (${cause}). Copy or save it again.`);
  } finally {
    file?.close();
    library.FS.unlink(path);
  }
}
