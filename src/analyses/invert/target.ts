/** The table of g(r) that an inversion must reproduce, checked and put into bins. */
import { InputError } from '../../base/errors.js';
import { median, rounded, sum } from '../../base/numbers.js';

export interface CorrelationTable {
  r: ArrayLike<number>;
  g: ArrayLike<number | null>;
  /** One standard deviation of each g. They are taken to be independent. */
  error?: ArrayLike<number | null>;
  lengthUnit?: 'um' | 'px';
}

export interface Target {
  r: number[];
  g: number[];
  error?: number[];
  /** The bounds of the bins, one more than those. */
  edges: number[];
  /** The first bin beyond which g stays clear of zero, and the distance at which it first reaches one half. */
  first: number;
  contact: number;
}

const FEWEST_ROWS = 12;
/** Rows are merged until a bin is this share of the distance of contact. */
const FINEST = 1 / 80;
/** Below this g, u is not measured: pairs are too rare for a short simulation. */
const LEAST_G = 0.003;

/** The index after the longest run of empty rows, or 0. The smallest bins can hold a stray pair, which gives a large g. */
function coreEnd(rows: { g: number }[]): number {
  let [run, longest, end] = [0, 0, 0];
  for (const [i, { g }] of rows.entries()) {
    run = g < LEAST_G ? run + 1 : 0;
    if (run > longest) [longest, end] = [run, i + 1];
  }
  return end;
}

export function targetOf(table: CorrelationTable): Target {
  if (!(table?.r?.length >= 0) || [table.g, table.error ?? table.g].some((column) => column?.length !== table.r.length))
    throw new InputError('Expected a table { r, g }, with columns of one length.');
  const rows = Array.from(table.r, (r, i) => ({ r, g: table.g[i] ?? Number.NaN, error: table.error?.[i] ?? 0 }))
    .filter(({ r, g }) => r > 0 && Number.isFinite(r + g))
    .sort((a, b) => a.r - b.r);
  if (rows.length < FEWEST_ROWS)
    throw new InputError(`The table has ${rows.length} rows of r and g, and needs ${FEWEST_ROWS}.`);
  const repeated = rows.find(({ r }, i) => r === rows[i - 1]?.r);
  if (repeated) throw new InputError(`The table has two rows for r = ${repeated.r}. Keep one g(r), such as the last.`);
  const tail = rows.slice(-Math.ceil(rows.length / 4)).map(({ g }) => g);
  const level = sum(tail) / tail.length;
  if (!(Math.abs(level - 1) < 0.25)) {
    throw new InputError(
      `g(r) must tend to 1, but is about ${rounded(level, 2)} at the end of the table. Check its column and its normalisation, or give a longer range.`,
    );
  }
  const contact = (rows.slice(coreEnd(rows.slice(0, -tail.length))).find(({ g }) => g >= 0.5) as (typeof rows)[number])
    .r;
  const spacing = median(rows.slice(1).map(({ r }, i) => r - rows[i].r));
  const each = Math.max(1, Math.floor((FINEST * Math.max(contact, rows[rows.length - 1].r / 8)) / spacing));
  const groups = Array.from({ length: Math.floor(rows.length / each) }, (_, k) => rows.slice(k * each, (k + 1) * each));
  const [r, g] = (['r', 'g'] as const).map((name) =>
    groups.map((group) => Math.max(0, sum(group.map((row) => row[name])) / each)),
  );
  const error = groups.map((group) => Math.hypot(...group.map((row) => row.error)) / each);
  const inner = r.slice(1).map((own, i) => (own + r[i]) / 2);
  const edges = [Math.max(0, 2 * r[0] - inner[0]), ...inner, 2 * r[r.length - 1] - inner[inner.length - 1]];
  const first = 1 + g.findLastIndex((value, i) => r[i] <= contact && value < Math.max(LEAST_G, 2 * error[i]));
  // Many tables leave out the core, which is then taken to be empty.
  if (g[0] > 1 && edges[0] > 2 * spacing * each)
    throw new InputError(
      'The table starts where g is already above 1. Add the rows at shorter r, down to where g is 0.',
    );
  return { r, g, ...(error.some(Boolean) && { error }), edges, first, contact };
}
