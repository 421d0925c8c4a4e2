/** Wide tables: a row for each frame, and columns for each particle, such as X1, Y1, X2, Y2. */
import { InputError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { addColumns, numbered, numberOf, type Values } from '../../frames/build/add-columns.js';
import { isSize, type Role, SLOT } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import { assignColumns } from './assign.js';
import type { Heading } from './heading.js';
import { type Assignment, frameCandidates, namesCoordinates, parseName, videoCandidates } from './names.js';
import { videoColumns } from './videos.js';

/** For each particle, its columns by their names without its number. */
export type Particles = Map<string, number>[];

const WORD_FOR_A_PARTICLE = /particle|bead|sphere|colloid|track|object|obj|spot|point|cell|^pt|^p(?=[xyz]$)/;

/** Two sets of unnumbered x and y are more likely one particle in two units. */
const FEWEST_UNNUMBERED = 3;

interface Numbered {
  column: number;
  stem: string;
  particle: number;
}

const withUnit = (key: string, unit?: string) => (unit ? `${key} (${unit})` : key);

function byNumber(names: string[]): Numbered[] {
  return names.flatMap((name, column) => {
    const { key, unit } = parseName(name);
    const [, before, digits, after] = /^(\D*)(\d+)(\D*)$/.exec(key) ?? [];
    if (!digits) return [];
    return {
      column,
      stem: withUnit((before + after).replace(WORD_FOR_A_PARTICLE, ''), unit),
      particle: Number(digits),
    };
  });
}

/** The same names again and again, which pandas and R save as x, y, x.1, y.1. */
function byRepeat(names: string[]): Numbered[] {
  const all = names.map((name, column) => ({ column, stem: name.replace(/\.\d+$/, '') }));
  const repeated = [...groupBy(all, ({ stem }) => stem).values()].filter(({ length }) => length >= FEWEST_UNNUMBERED);
  return repeated.flatMap((columns) => columns.map((each, particle) => ({ ...each, particle })));
}

function particlesOf(columns: Numbered[]): Particles {
  return [...groupBy(columns, ({ particle }) => particle).values()]
    .map((own) => new Map(own.map(({ stem, column }) => [stem, column])))
    .filter((own) => namesCoordinates([...own.keys()]));
}

function particlesIn(names: string[]): Particles | undefined {
  const particles = particlesOf(namesCoordinates(names) ? byRepeat(names) : byNumber(names));
  return particles.length > 1 ? particles : undefined;
}

/** Whether these are the names of a table of positions, long or wide. */
export function namesPositions(names: string[]): boolean {
  return namesCoordinates(names) || particlesIn(names) !== undefined;
}

/** The particles of a list such as frame,x,y,... */
function listedParticles(items: string[], width: number, file: string): Particles {
  const first = items.findIndex((role) => /^[xyz]$/.test(role));
  const roles = items.slice(first);
  const needed = roles.findLastIndex(Boolean) + 1;
  const count = Math.ceil((width - first) / roles.length);
  if (first + (count - 1) * roles.length + needed > width || count < 1) {
    throw new InputError(
      `--columns: ${file} has ${width} columns, which are not ${first} and then ${roles.length} for each particle. Check the list.`,
    );
  }
  const columnsFrom = (start: number) =>
    new Map(roles.flatMap((role, k) => (role ? [[role, start + k] as const] : [])));
  return Array.from({ length: count }, (_, particle) => columnsFrom(first + particle * roles.length));
}

/** The particles of the table, if it is wide. */
export async function findWide(
  { names = [], width, sample }: Heading,
  reading: Reading,
): Promise<Particles | undefined> {
  const { columns } = reading.options;
  if (columns?.repeated) return listedParticles(columns.repeated, width, reading.name);
  const particles = columns?.roles.x ? undefined : particlesIn(names);
  const [frame] = frameCandidates(names);
  if (!particles || frame === undefined || videoCandidates(names).length > 0 || columns?.roles.frame) return particles;
  // With many rows for each frame, x1, y1, x2, y2 are the corners of one object.
  const labels = (await sample?.(frame)) ?? [];
  const same = labels.filter((label, row) => label === labels[row - 1]).length;
  return same > labels.length / 2 ? undefined : particles;
}

/** The heading as that of a long table of the first particle. */
function asLong(particles: Particles, heading: Heading, { options: { columns } }: Reading): Heading {
  const names = Array.from({ length: heading.width }, (_, column) =>
    columns?.repeated ? (columns.repeated[column] ?? '') : (heading.names?.[column] ?? ''),
  );
  for (const [index, own] of particles.entries()) for (const [stem, column] of own) names[column] = index ? '' : stem;
  const units = heading.names?.map((name, column) => parseName(name).unit || heading.units?.[column] || '');
  return { width: heading.width, names, units: units ?? heading.units, sample: heading.sample };
}

/** Adds a wide table, and returns the roles of its first particle's columns. */
export async function addWide(
  particles: Particles,
  table: Heading & { rows: number; column(index: number): Values | Promise<Values> },
  reading: Reading,
  where: string,
): Promise<Assignment> {
  const { collector, skipped } = reading;
  reading.offerColumns(table.width, table.names);
  const heading = asLong(particles, table, reading);
  const assignment = await assignColumns(heading, reading);
  const read = async (columns: number[]) => {
    const all: Values[] = [];
    for (const column of columns) all.push(await table.column(column));
    return all;
  };
  const own: Partial<Record<Role, Values[]>> = {};
  for (const [role, column] of Object.entries(assignment) as [Role, number][]) {
    const stem = heading.names?.[column] ?? '';
    if (!particles[0].has(stem) || !(SLOT[role] <= SLOT.z || role === 'type' || isSize(role))) continue;
    const lacking = particles.findIndex((columns) => !columns.has(stem));
    if (lacking >= 0)
      throw new InputError(
        `In ${where}, particle ${lacking + 1} has no column ${stem}, as the first has. Name them alike.`,
      );
    own[role] = await read(particles.map((columns) => columns.get(stem) as number));
  }
  const labels = assignment.frame === undefined ? undefined : numbered(await table.column(assignment.frame));
  const videos = await read(await videoColumns(heading, assignment, reading));
  const lone = heading.names?.find((name) => /^[xy]\d+$/.test(parseName(name).key));
  if (lone) {
    const message = `The column "${lone}" of ${where} has no partner for the other axis, so that particle was left out. Check the header.`;
    reading.warn({ code: 'column-skipped', message });
  }
  reading.framed = true;
  reading.notes.add(
    `Each row was read as a frame, with columns for ${particles.length} particles; --columns x=NAME,y=NAME reads one position from each row.`,
  );
  if (!labels) collector.beginPart();
  const seen = new Set<string>();
  for (let row = 0; row < table.rows; row++) {
    const label = labels ? (numberOf(labels[row]) ?? Number.NaN) : row;
    const video = videos.map((values) => values[row]);
    // A row is a whole frame, so a number that comes again begins another video.
    if (Number.isFinite(label) && seen.size === seen.add(`${label} ${video}`).size) {
      collector.beginPart();
      seen.clear();
      seen.add(`${label} ${video}`);
    }
    // A particle that is not in this frame has empty cells.
    const isEmpty = (values: Values[] = [], particle: number) => Number.isNaN(numberOf(values[particle][row]));
    const track = [...particles.keys()].filter((particle) => !(isEmpty(own.x, particle) && isEmpty(own.y, particle)));
    const columns = Object.entries(own).map(([role, values]) => [role, track.map((particle) => values[particle][row])]);
    collector.row[SLOT.frame] = label;
    const named = video.map((name) => track.map(() => name));
    addColumns(
      collector,
      { ...Object.fromEntries(columns), track },
      skipped,
      () => `row ${row + 1} of ${where}`,
      named,
    );
  }
  return assignment;
}
