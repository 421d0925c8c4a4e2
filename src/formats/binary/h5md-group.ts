/** A group of particles in H5MD has a box and elements such as `position`, each fixed or given for every step. */
import { Dataset, Group } from 'h5wasm';
import { InputError } from '../../base/errors.js';
import type { Values } from '../../frames/build/add-columns.js';
import type { Cell } from '../cell.js';
import { checkCounts } from '../limits.js';
import { unitOf } from '../tables/names.js';
import { checkSize, type NdArray } from '../tables/table.js';
import { arrayOf, attribute, type Budget, fillValueOf } from './hdf5-values.js';

/** The values of an element at one step. */
interface Element {
  shape: number[];
  unit: string;
  fill?: number;
  /** Undefined if it is fixed. */
  steps?: number[];
  /** Whether it has values whose step is not written yet. */
  unfinished: boolean;
  /** `frame` counts the steps of the positions. */
  at(frame: number, step: number): NdArray;
}

function invalid(budget: Budget, what: string): InputError {
  return new InputError(`${budget.name} is not a valid H5MD file: ${what}. Copy or save it again.`);
}

/** A list of steps, or one interval with an offset. */
function stepsOf(node: unknown, frames: number, budget: Budget): number[] {
  checkCounts(frames, 0, budget.name);
  if (!(node instanceof Dataset)) return [...Array(frames).keys()];
  if (node.shape?.length === 0) {
    const [interval, offset] = [Number(node.value), Number(attribute(node, 'offset'))];
    return Array.from({ length: frames }, (_, frame) => offset + frame * interval);
  }
  const steps = Array.from(arrayOf(node, budget)?.along(0, []) ?? [], Number);
  if (steps.length < Math.max(frames - 1, 1) || !steps.every(Number.isFinite))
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
  const fill = fillValueOf(value, budget);
  if (!(node instanceof Group)) return { shape: array.shape, unit, fill, unfinished: false, at: () => array };
  const [frames, ...shape] = array.shape;
  const steps = stepsOf(node.get('step'), frames, budget);
  const indices = new Map(steps.map((step, index) => [step, index]));
  const at = (frame: number, step: number): NdArray => {
    const index = steps[frame] === step ? frame : frames === 1 ? 0 : indices.get(step);
    if (index === undefined) throw invalid(budget, `${node.path} has no value for step ${step}`);
    return { shape, along: (axis, from) => array.along(axis + 1, [index, ...from]) };
  };
  return { shape, unit, fill, steps, unfinished: steps.length < frames, at };
}

/** Gives the cell at a step. Its edges are a vector of sides, or a matrix with an edge in each row. */
function cellsOf(
  box: unknown,
  element: Element | undefined,
  position: Element,
  budget: Budget,
): ParticleGroup['cellAt'] {
  const dimension = position.shape[1];
  if (!(box instanceof Group) || !element) return () => undefined;
  const { shape } = element;
  if (![1, 2].includes(shape.length) || shape.some((size) => size !== dimension))
    throw invalid(budget, `its box has edges of ${shape.join(' × ')}`);
  const stated =
    attribute(box, 'boundary')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  // ESPResSo writes one value for all axes.
  const boundary = stated.length === 1 ? new Array<string>(dimension).fill(stated[0]) : stated;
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

/** The particles of a group at one step. */
export interface Snapshot {
  axes: Values[];
  ids: Values;
  species?: Values;
  molecules?: Values;
}

export interface ParticleGroup {
  name: string;
  /** The number of places for particles. */
  slots: number;
  dimension: number;
  unit: string;
  hasIds: boolean;
  hasSpecies: boolean;
  /** Undefined if the positions are fixed. */
  steps?: number[];
  /** Whether there are positions after the last of those steps, whose other elements are not written yet. */
  unfinished: boolean;
  /** `frame` counts the steps. */
  cellAt(frame: number, step: number): Cell | undefined;
  at(frame: number, step: number): Snapshot;
}

export function rowsOf({ axes, ids, species, molecules }: Snapshot, rows: number[]): Snapshot {
  const pick = (values: Values) => rows.map((row) => values[row]);
  return {
    axes: axes.map(pick),
    ids: pick(ids),
    species: species && pick(species),
    molecules: molecules && pick(molecules),
  };
}

/** Whether the group has no particle, or no step yet. */
export function isEmpty(group: Group): boolean {
  const node = group.get('position');
  const value = node instanceof Group ? node.get('value') : node;
  return value instanceof Dataset && Boolean(value.shape?.includes(0));
}

export function openGroup(name: string, group: Group, budget: Budget): ParticleGroup {
  const position = elementOf(group, 'position', budget) as Element;
  const [slots, dimension] = position.shape;
  if (position.shape.length !== 2 || ![2, 3].includes(dimension) || slots === 0) {
    throw invalid(budget, `its positions are ${position.shape.join(' × ')} in each frame`);
  }
  checkSize({ rows: slots, width: dimension }, budget.name);
  checkCounts(0, slots * (position.steps?.length ?? 1), budget.name);
  const [ids, species] = ['id', 'species'].map((key) => elementOf(group, key, budget));
  const moleculeKey = group.keys().find((key) => /^mol(ecule)?(_?id)?$/i.test(key));
  const molecules = moleculeKey ? elementOf(group, moleculeKey, budget) : undefined;
  const box = group.get('box');
  const edges = box instanceof Group ? elementOf(box, 'edges', budget) : undefined;
  // A writer that is stopped, or still running, has written some elements of its last step and not the others.
  const last = position.steps?.at(-1) ?? 0;
  const lags = [ids, species, edges].some(
    (each) =>
      (each?.steps?.length ?? 0) > 1 && each?.steps?.at(-1) !== last && each?.steps?.at(-1) === position.steps?.at(-2),
  );
  let indices: Values | undefined;
  const at = (frame: number, step: number): Snapshot => {
    const axes = [...Array(dimension).keys()].map((axis) => position.at(frame, step).along(0, [0, axis]));
    indices ??= Float64Array.from({ length: slots }, (_, index) => index);
    const [id = indices, kinds] = [ids, species].map((element) => element?.at(frame, step).along(0, []));
    if (id.length !== slots || (kinds ?? id).length !== slots)
      throw invalid(budget, 'its ids or species do not match its positions');
    const all = {
      axes,
      ids: id,
      species: kinds,
      molecules: frame === 0 ? molecules?.at(0, molecules.steps?.[0] ?? step).along(0, []) : undefined,
    };
    // Where the number of particles varies, a slot that is not in use has the fill value for its id, or −1.
    // Some libraries fill with 0, which is also the first id, so that slot must lack a position too.
    const isUnused = (value: unknown, slot: number) =>
      value === -1 || (value === ids?.fill && (value !== 0 || !axes.some((values) => values[slot])));
    if (!ids || !Array.prototype.some.call(id, isUnused)) return all;
    return rowsOf(
      all,
      Array.from(indices, Number).filter((row) => !isUnused(id[row], row)),
    );
  };
  return {
    name,
    slots,
    dimension,
    unit: position.unit,
    hasIds: ids !== undefined,
    hasSpecies: species !== undefined,
    steps: lags ? position.steps?.slice(0, -1) : position.steps,
    unfinished: lags || position.unfinished,
    cellAt: cellsOf(box, edges, position, budget),
    at,
  };
}
