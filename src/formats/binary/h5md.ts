/** H5MD: the groups under /particles are the parts of one system, and may share particles. */
import { type File, Group } from 'h5wasm';
import type { Values } from '../../frames/build/add-columns.js';
import { SLOT } from '../../frames/build/collector.js';
import { beginFrame } from '../cell.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { chooseDatasets } from '../tables/datasets.js';
import { addAssigned } from '../tables/table.js';
import { isEmpty, openGroup, type ParticleGroup, rowsOf, type Snapshot } from './h5md-group.js';
import type { Budget } from './hdf5-values.js';

/** A group as a part of the system. Its particles are known by their ids. */
interface Part {
  group: ParticleGroup;
  /** Those that a larger group has too. */
  borrowed: Set<unknown>;
  /** The smallest group of each that a smaller group has too. */
  kinds: Map<unknown, string>;
}

/** The steps that all the groups have, each with its index in each group. */
function commonSteps(groups: ParticleGroup[]): { step: number; frames: number[] }[] {
  const lead = groups.find(({ steps }) => steps);
  const indices = groups.map(({ steps }) => steps && new Map(steps.map((step, frame) => [step, frame])));
  return (lead?.steps ?? [0]).flatMap((step, frame) => {
    // A restart may write a step twice.
    const frames = groups.map(({ steps }, k) =>
      !steps ? 0 : steps[frame] === step ? frame : (indices[k]?.get(step) ?? -1),
    );
    return frames.includes(-1) ? [] : { step, frames };
  });
}

/** The groups that add particles, largest first. Undefined if they share no step or differ in their box, as other systems would. */
function partsOf(all: ParticleGroup[]): Part[] | undefined {
  const groups = all.toSorted((a, b) => b.slots - a.slots);
  const parts = groups.map((group): Part => ({ group, borrowed: new Set(), kinds: new Map() }));
  if (groups.length === 1) return parts;
  const [first] = commonSteps(groups);
  if (!first) return undefined;
  const cells = groups.map((group, k) => group.cellAt(first.frames[k], first.step)?.edges.flat().map(Math.fround));
  const differ = (values: unknown[]) => new Set(values).size > 1;
  if (differ(cells.filter(Boolean).map(String)) || differ(groups.map(({ dimension, unit }) => `${dimension} ${unit}`)))
    return undefined;
  const owners = new Map<string, [Part, unknown]>();
  return parts.filter((part, k) => {
    const { axes, ids } = part.group.at(first.frames[k], first.step);
    for (let row = 0; row < ids.length; row++) {
      // Groups may number their particles alike, so only the position shows that two are one.
      const place = String(axes.map((values) => Math.fround(Number(values[row]))));
      const [owner, id] = owners.get(place) ?? [part];
      if (owner === part) owners.set(place, [part, ids[row]]);
      else {
        part.borrowed.add(ids[row]);
        owner.kinds.set(id, part.group.name);
      }
    }
    return part.borrowed.size === 0 || part.borrowed.size < ids.length;
  });
}

/** The columns of a part at one step: its axes, the track, the molecule and the type. */
function columnsOf({ group, borrowed, kinds }: Part, all: Snapshot, index: number, count: number): Values[] {
  const own =
    borrowed.size > 0 ? rowsOf(all, Array.from(all.ids, (id, row) => (borrowed.has(id) ? [] : row)).flat()) : all;
  const { axes, ids, species, molecules = new Float64Array(ids.length) } = own;
  const apart = (values: Values) => (count > 1 ? Array.from(values, (id) => count * Number(id) + index) : values);
  return [...axes, apart(ids), molecules, species ?? Array.from(ids, (id) => kinds.get(id) ?? group.name)];
}

async function addSystem(parts: Part[], typed: boolean, reading: Reading): Promise<void> {
  const groups = parts.map(({ group }) => group);
  const [{ dimension, unit, hasIds, steps }] = groups;
  const names = [...'xyz'.slice(0, dimension), 'particle', 'molecule', ...(typed ? ['species'] : [])];
  const assignment = await assignColumns({ width: names.length, names, units: names.map(() => unit) }, reading);
  const common = commonSteps(groups);
  for (const [rank, { step, frames }] of common.entries()) {
    const cell = groups.map((group, k) => group.cellAt(frames[k], step)).find(Boolean);
    beginFrame(reading, cell, hasIds && steps !== undefined);
    reading.collector.row[SLOT.frame] = step;
    for (const [k, part] of parts.entries()) {
      const columns = columnsOf(part, part.group.at(frames[k], step), k, parts.length);
      const table = { rows: columns[0].length, width: names.length, names, column: (index: number) => columns[index] };
      await addAssigned(table, assignment, reading, `frame ${rank} of ${reading.name}`);
    }
  }
  reading.collector.beginPart();
  const most = Math.max(...groups.map((group) => group.steps?.length ?? 1));
  if (common.length < most) {
    const message = `${most - common.length} of ${most} steps in ${reading.name} lack a group of particles, and were dropped. --dataset reads one group alone.`;
    reading.warn({ code: 'truncated-frame', message });
  }
  if (groups.some(({ unfinished }) => unfinished)) reading.dropTruncated('its last step');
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
  const found = particleGroups(file);
  // A path into a group, such as particles/all/position/value, names that group.
  const wanted = reading.options.dataset?.replace(/^\/?particles\/([^/]+).*/, '$1');
  const named =
    wanted === undefined
      ? found
      : chooseDatasets(
          found,
          () => 1,
          reading,
          () => false,
          wanted,
        );
  const filled = named.filter(({ group }) => !isEmpty(group));
  let groups = (filled.length > 0 ? filled : named).map(({ name, group }) => openGroup(name, group, budget));
  const parts = partsOf(groups);
  if (parts && groups.length > 1) {
    reading.offer.datasets ??= found.map(({ name }) => name);
    const list = groups.map(({ name }) => `"${name}"`).join(', ');
    reading.notes.add(`The groups ${list} were read as the parts of one system; --dataset chooses among them.`);
    return addSystem(parts, true, reading);
  }
  if (wanted === undefined)
    groups = chooseDatasets(
      groups,
      ({ slots }) => slots,
      reading,
      () => false,
    );
  for (const group of groups) await addSystem(partsOf([group]) as Part[], group.hasSpecies, reading);
}
