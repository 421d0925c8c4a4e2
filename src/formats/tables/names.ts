/** What the usual names of columns mean. */
import type { Role } from '../../frames/collector.js';

/** The index of each role's column. */
export type Assignment = Partial<Record<Role, number>>;

/** Micrometres in one unit. Decoding by the wrong code page leaves the odd spellings of µm. */
const UNITS: [RegExp, number | 'px'][] = [
  [/^(px|pix|pixels?|voxels?)$/, 'px'],
  [/^([uμæ?\ufffd]m|âμm|î1⁄4m|ï¿1⁄2m|¦ìm|ƒêm|microns?|micromet(er|re)s?)$/, 1],
  [/^(nm|nanomet(er|re)s?)$/, 1e-3],
  [/^(mm|millimet(er|re)s?)$/, 1e3],
  [/^cm$/, 1e4],
  [/^(m|met(er|re)s?)$/, 1e6],
];

/** Micrometres in this unit, `px`, or undefined if it is no known length. */
export function unitOf(text: string): number | 'px' | undefined {
  const unit = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[()[\]{}\s]/g, '');
  return UNITS.find(([spelling]) => spelling.test(unit))?.[1];
}

export interface ColumnName {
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
    if (!isUnit) return { key: keyOf(text) };
  }
  return { key: keyOf(stem), unit };
}

function keyOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d\xc0-\ufdff]/g, '');
}

/** In order of preference, with * for the axis. */
const COORDINATES =
  '* position* pos* *position *pos *coordinate *coord coord* *m centroid* *centroid center* centre* *center *centre locationcenter* *c *u'
    .split(' ')
    .map((pattern) => [...'xyz'].map((axis) => pattern.replace('*', axis)))
    // scikit-image numbers the axes of an image, with x last.
    .concat([
      ['centroid2', 'centroid1', 'centroid0'],
      ['centroid1', 'centroid0', 'z'],
    ]);

/** In order of preference. A bare `id` is no track: it often numbers the detections. */
const OTHERS: [Role, string[]][] = [
  [
    'frame',
    'frame frames framenumber frameno framenum framenr frameid frameindex frameidx imagenumber slice timestep step snapshot timepoint t time positiont timestamp'.split(
      ' ',
    ),
  ],
  ['track', 'particle trackid track trajectory trajectoryid particleid traj trackno tracknumber'.split(' ')],
  ['type', ['type', 'species', 'typeid', 'particletype', 'element']],
  ['noise', ['ep', 'epx']],
];

/** For each role that these names fill, the columns that could. */
export function recognise(names: string[]): Partial<Record<Role, number[]>> {
  const keys = names.map((name) => parseName(name).key);
  const where = (key: string) => [...keys.keys()].filter((column) => keys[column] === key);
  const found: Partial<Record<Role, number[]>> = {};
  const family = COORDINATES.find(([x, y]) => keys.includes(x) && keys.includes(y)) ?? COORDINATES[0];
  const wanted: [Role, string[]][] = [['x', [family[0]]], ['y', [family[1]]], ['z', [family[2], 'z']], ...OTHERS];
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
