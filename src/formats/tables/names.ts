/** What the usual names of columns mean. */
import { unitOf } from '../../base/units.js';
import type { Role } from '../../frames/build/collector.js';

/** The index of each role's column. */
export type Assignment = Partial<Record<Role, number>>;

export { unitOf };

interface ColumnName {
  /** In lower case, with no spaces, punctuation or unit. */
  key: string;
  unit?: string;
}

export function parseName(name: string): ColumnName {
  const text = name.normalize('NFKC').slice(0, 200).trim();
  let [, stem, unit] = /^(.+?)\s*[([{]([^([{]*)[)\]}]$/.exec(text) ?? [];
  if (!stem) {
    [, stem, unit] = /^(.+?)(?:[\s_,]in)?[\s_/.,]+([^\s_/.,]+)\.?$/.exec(text) ?? [];
    // x_m may be the metre or ImageJ's centre of mass, and the answer would differ by a million.
    const isUnit = stem && ((unitOf(unit) && !/_m$/i.test(text)) || /^(s|ms|sec|seconds)$/i.test(unit));
    if (!isUnit) return withJoinedUnit(text);
  }
  return { key: keyOf(stem), unit };
}

/** A unit may follow the name of a coordinate with nothing between them, as in xnm. */
function withJoinedUnit(text: string): ColumnName {
  const [, stem, unit] = /^(.+?)([nuμm]m|microns?|px|pix|pixels?)$/i.exec(text) ?? [];
  const isCoordinate = stem && COORDINATES.some((family) => family.includes(keyOf(stem)));
  return isCoordinate ? { key: keyOf(stem), unit } : { key: keyOf(text) };
}

function keyOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d\xc0-\ufdff]/g, '');
}

/** In order of preference, with * for the axis. */
const COORDINATES =
  '* position* pos* *position *pos *coordinate *coord coord* *m centroid* *centroid center* centre* *center *centre locationcenter* *c *u'
    .split(' ')
    .map((pattern) => [...'xyz'].map((axis) => pattern.replace('*', axis)));

/** Names that number their axes. */
const NUMBERED = ['centroid', 'weightedcentroid', 'centroidweighted'];

/** In order of preference. */
const FRAMES =
  'frame frames framenumber frameno framenum framenr frameid frameindex frameidx imagenumber slice timestep step snapshot timepoint t time positiont timestamp'.split(
    ' ',
  );

/** In order of preference. A bare `id` is no track: it often numbers the detections. */
const OTHERS: [Role, string[]][] = [
  ['frame', FRAMES],
  ['track', 'particle trackid track trajectory trajectoryid particleid traj trackno tracknumber'.split(' ')],
  ['type', ['type', 'species', 'typeid', 'particletype', 'element']],
  ['molecule', ['mol', 'molecule', 'molid', 'moleculeid', 'moleculeidentifier']],
  ['noise', ['ep', 'epx']],
  // trackpy's `size` is the radius of gyration of an image, which varies with focus.
  ['radius', ['radius', 'radii', 'particleradius']],
  ['diameter', ['diameter', 'diameters', 'particlediameter', 'diam']],
];

const keysOf = (names: string[]) => names.map((name) => parseName(name).key);

/** scikit-image counts the axes of an image from 0, and ends with x. MATLAB counts from 1, and starts with x. */
function numberedFamily(stem: string, keys: string[]): string[] {
  const present = [0, 1, 2, 3, 4].map((axis) => stem + axis).filter((key) => keys.includes(key));
  if (present.length > 3) return [];
  return keys.includes(`${stem}0`) ? present.reverse() : [1, 2, 3].map((axis) => stem + axis);
}

/** The keys of x, y and z in each family of names that has the first two here, best first. */
function familiesIn(keys: string[]): string[][] {
  const numbered = NUMBERED.map((stem) => numberedFamily(stem, keys));
  return [...COORDINATES, ...numbered].filter(([x, y]) => keys.includes(x) && keys.includes(y));
}

/** What there is to say, if the names left a choice of coordinates. `chosen` are the columns of x, y and perhaps z. */
export function coordinateNote(names: string[], chosen: number[]): string | undefined {
  const keys = keysOf(names);
  const families = familiesIn(keys);
  const [best = []] = families;
  const plain = chosen.every(
    (column, axis) => keys[column] === best[axis] && keys.indexOf(keys[column]) === keys.lastIndexOf(keys[column]),
  );
  if (families.length === 1 && plain && !/\d/.test(best[0])) return undefined;
  const roles = chosen.map((column, axis) => `${'xyz'[axis]} is "${names[column]}"`);
  return `Of the columns, ${roles.join(', ')}; --columns chooses others.`;
}

/** The columns that could be the frame, best first, and one for each name. */
export function frameCandidates(names: string[]): number[] {
  const keys = keysOf(names);
  return FRAMES.map((key) => keys.indexOf(key)).filter((column) => column >= 0);
}

const VIDEO =
  /^(movie|video|film|clip|run|experiment|exp|replicate|trial|series|scene|plate|well|(stage|xy)?pos(ition)?|fov|field(ofview)?|site|sample|dataset|(source)?file)(id|no|nr|num|number|name|index|idx)?$/;

/** The columns whose names suggest that they tell videos apart. */
export function videoCandidates(names: string[]): number[] {
  return keysOf(names).flatMap((key, column) => (VIDEO.test(key.replace(/^metadata/, '')) ? column : []));
}

/** The column that gives the unit of each row, as Imaris writes; or −1. */
export function unitColumn(names: string[] = []): number {
  return keysOf(names).findIndex((key) => /^(length|position|spatial)?units?$/.test(key));
}

/** For each role that these names fill, the columns that could. */
export function recognise(names: string[]): Partial<Record<Role, number[]>> {
  const keys = keysOf(names);
  const where = (key: string) => [...keys.keys()].filter((column) => keys[column] === key);
  const found: Partial<Record<Role, number[]>> = {};
  const [family = COORDINATES[0]] = familiesIn(keys);
  const depths = [family[2], ...COORDINATES.map(([, , z]) => z)];
  const wanted: [Role, string[]][] = [['x', [family[0]]], ['y', [family[1]]], ['z', depths], ...OTHERS];
  for (const [role, spellings] of wanted) {
    const key = spellings.find((spelling) => keys.includes(spelling));
    if (key) found[role] = where(key);
  }
  return found;
}

export function namesCoordinates(names: string[]): boolean {
  const { x, y } = recognise(names);
  return Boolean(x && y);
}
