/** H5MD: under /particles, each group has a box and elements such as `position`, each fixed or given for every step. */
import { Dataset, type File, Group } from 'h5wasm';
import { InputError } from '../../base/errors.js';
import type { Values } from '../../frames/build/add-columns.js';
import { MAX_FRAMES, SLOT } from '../../frames/build/collector.js';
import { beginFrame, type Cell } from '../cell.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { chooseDatasets } from '../tables/datasets.js';
import { unitOf } from '../tables/names.js';
import { addAssigned, checkSize, type NdArray } from '../tables/table.js';
import { arrayOf, attribute, type Budget } from './hdf5-values.js';

/** The values of an element at one step. */
interface Element {
  shape: number[];
  unit: string;
  /** Undefined if it is fixed. */
  steps?: number[];
  /** `frame` counts the steps of the positions. */
  at(frame: number, step: number): NdArray;
}

function invalid(budget: Budget, what: string): InputError {
  return new InputError(`${budget.name} is not a valid H5MD file: ${what}. Copy or save it again.`);
}

/** A list of steps, or one interval with an offset. */
function stepsOf(node: unknown, frames: number, budget: Budget): number[] {
  if (frames > MAX_FRAMES) throw new InputError(`${budget.name} claims ${frames} frames; the limit is ${MAX_FRAMES}.`);
  if (!(node instanceof Dataset)) return [...Array(frames).keys()];
  if (node.shape?.length === 0) {
    const [interval, offset] = [Number(node.value), Number(attribute(node, 'offset'))];
    return Array.from({ length: frames }, (_, frame) => offset + frame * interval);
  }
  const steps = Array.from(arrayOf(node, budget)?.along(0, []) ?? [], Number);
  if (steps.length < frames || !steps.every(Number.isFinite))
    throw invalid(budget, `${node.path} does not list ${frames} steps`);
  return steps.slice(0, frames);
}

function elementOf(parent: Group, name: string, budget: Budget): Element | undefined {
  if (!parent.keys().includes(name)) return undefined;
  const node = parent.get(name);
  const value = node instanceof Group ? node.get('value') : node;
  const array = value instanceof Dataset ? arrayOf(value, budget) : undefined;
  if (!(value instanceof Dataset) || !array?.shape.length)
    throw invalid(budget, `${parent.path}/${name} has no values`);
  const unit = attribute(value, 'unit');
  if (!(node instanceof Group)) return { shape: array.shape, unit, at: () => array };
  const [frames, ...shape] = array.shape;
  const steps = stepsOf(node.get('step'), frames, budget);
  const indices = new Map(steps.map((step, index) => [step, index]));
  const at = (frame: number, step: number): NdArray => {
    const index = steps[frame] === step ? frame : frames === 1 ? 0 : indices.get(step);
    if (index === undefined) throw invalid(budget, `${node.path} has no value for step ${step}`);
    return { shape, along: (axis, from) => array.along(axis + 1, [index, ...from]) };
  };
  return { shape, unit, steps, at };
}

/** Gives the cell at a step. Its edges are a vector of sides, or a matrix with an edge in each row. */
function cellsOf(group: Group, position: Element, budget: Budget): (frame: number, step: number) => Cell | undefined {
  const dimension = position.shape[1];
  const box = group.get('box');
  const element = box instanceof Group ? elementOf(box, 'edges', budget) : undefined;
  if (!(box instanceof Group) || !element) return () => undefined;
  const { shape } = element;
  if (![1, 2].includes(shape.length) || shape.some((size) => size !== dimension))
    throw invalid(budget, `its box has edges of ${shape.join(' × ')}`);
  const boundary = attribute(box, 'boundary').toLowerCase().split(',');
  if (boundary.length !== dimension || !boundary.every((kind) => /^(periodic|none|nonperiodic)$/.test(kind))) {
    throw invalid(budget, `its box does not have ${dimension} boundaries that are periodic or none`);
  }
  const periodic = [0, 1, 2].map((axis) => boundary[axis] === 'periodic');
  const scale = Number(unitOf(element.unit)) / Number(unitOf(position.unit)) || 1;
  return (frame, step) => {
    const values = element.at(frame, step);
    const entry = (row: number, k: number) => {
      if (row >= dimension || k >= dimension || (shape.length === 1 && row !== k)) return 0;
      return scale * Number((shape.length === 1 ? values.along(0, []) : values.along(1, [row, 0]))[k]);
    };
    const edges = [0, 1, 2].map((row) => [0, 1, 2].map((k) => entry(row, k)));
    if (!edges.flat().every(Number.isFinite)) throw invalid(budget, `its box at step ${step} is not finite`);
    return { edges, periodic, cell: 'floating' };
  };
}

async function addGroup(group: Group, budget: Budget, reading: Reading): Promise<void> {
  const position = elementOf(group, 'position', budget) as Element;
  const [rows, dimension] = position.shape;
  if (position.shape.length !== 2 || ![2, 3].includes(dimension) || rows === 0) {
    throw invalid(budget, `its positions are ${position.shape.join(' × ')} in each frame`);
  }
  checkSize({ rows, width: dimension }, budget.name);
  const [ids, species] = ['id', 'species'].map((name) => elementOf(group, name, budget));
  const cellAt = cellsOf(group, position, budget);
  const names = [...'xyz'.slice(0, dimension), 'particle', ...(species ? ['species'] : [])];
  const assignment = await assignColumns(
    { width: names.length, names, units: names.map(() => position.unit) },
    reading,
  );
  let indices: Values | undefined;
  for (const [frame, step] of (position.steps ?? [0]).entries()) {
    const columns = [...Array(dimension).keys()].map((axis) => position.at(frame, step).along(0, [0, axis]));
    indices ??= Float64Array.from({ length: rows }, (_, index) => index);
    const id = ids?.at(frame, step).along(0, []) ?? indices;
    columns.push(id, ...(species ? [species.at(frame, step).along(0, [])] : []));
    if (columns.some(({ length }) => length !== rows))
      throw invalid(budget, 'its ids or species do not match its positions');
    // Where the number of particles varies, a slot that is not in use has the id −1.
    const used = Array.prototype.includes.call(id, -1)
      ? Array.from(indices, Number).filter((row) => id[row] !== -1)
      : undefined;
    const column = (index: number) => used?.map((row) => columns[index][row]) ?? columns[index];
    beginFrame(reading, cellAt(frame, step), ids !== undefined && position.steps !== undefined);
    reading.collector.row[SLOT.frame] = step;
    await addAssigned(
      { rows: used?.length ?? rows, width: names.length, names, column },
      assignment,
      reading,
      `frame ${frame} of ${budget.name}`,
    );
  }
}

/** The groups of particles that have positions. There are none unless the file is H5MD. */
export function particleGroups(file: File): { name: string; group: Group }[] {
  const particles = file.keys().includes('h5md') && file.get('particles');
  if (!(particles instanceof Group)) return [];
  return particles.keys().flatMap((name) => {
    const group = particles.get(name);
    return group instanceof Group && group.keys().includes('position') ? { name, group } : [];
  });
}

export async function addH5md(file: File, budget: Budget, reading: Reading): Promise<void> {
  reading.format = 'H5MD';
  reading.framed = true;
  const size = ({ group }: { group: Group }) => Math.max(1, elementOf(group, 'position', budget)?.shape[0] ?? 0);
  // A path into a group, such as particles/all/position/value, names that group.
  const wanted = reading.options.dataset?.replace(/^\/?particles\/([^/]+).*/, '$1');
  for (const { group } of chooseDatasets(particleGroups(file), size, reading, () => false, wanted)) {
    await addGroup(group, budget, reading);
  }
  reading.collector.beginPart();
}
