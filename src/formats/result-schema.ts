import { z } from 'zod';
import { LOCATOR_SCHEMA } from './locator-schema.js';

const numbers = z.array(z.number());
const perAxis = z.array(z.number().positive()).min(2).max(3);
const estimate = z.object({ value: z.number(), error: z.number().nonnegative() });

const potential = z
  .object({ r: numbers.min(4), u: numbers, error: numbers, force: numbers })
  .refine(({ r, ...columns }) => Object.values(columns).every(({ length }) => length === r.length), {
    error: 'its arrays differ in length',
  })
  .refine(({ r }) => r.every((distance, i) => distance > (r[i - 1] ?? 0)), {
    error: 'its distances are not positive and ascending',
  });

const status = z.enum(['consistent', 'inconsistent', 'undetermined']);
const parameters = z.record(z.string(), estimate);
const hardCore = z.object({ diameter: estimate }).optional();
const jumps = z.array(z.object({ distance: estimate, height: estimate })).optional();
const well = z.object({ depth: estimate, distance: estimate, assumed: z.literal(true).optional() }).optional();
const range = z.object({ cutoff: z.number().positive(), minDistance: z.number().nonnegative() });
const size = z.number().nonnegative();
const points = numbers.min(2);
const vector = numbers.min(2).max(3);
const estimates = z.array(estimate).min(2).max(3).optional();

const UNEVEN = { error: 'its arrays differ in length' };
const alike = (...columns: unknown[][]): boolean => columns.every(({ length }) => length === columns[0].length);

/** A later release may add tests and kinds of field, so their names are any text. */
const test = z.object({
  name: z.string(),
  outcome: z.enum(['passed', 'failed', 'fitted', 'untested']),
  pValue: z.number().min(0).max(1).nullable(),
  note: z.string().optional(),
  detects: size.optional(),
  size: size.optional(),
  shift: size.optional(),
});

const grid = z.array(z.array(z.number().nullable()));
const axis = z.literal([0, 1, 2]);
const map = z
  .object({ axes: z.tuple([axis, axis]), x: points, y: points, energy: grid, error: grid })
  .refine(({ x, y, energy, error }) => alike(y, energy, error) && alike(x, ...energy, ...error), UNEVEN);

const field = z.object({
  kind: z.string(),
  slope: estimates,
  gravitationalHeight: estimate.optional(),
  stiffness: estimates,
  axes: z.array(z.object({ stiffness: estimate, direction: vector, angle: estimate.optional() })).optional(),
  centre: estimates,
  waves: z
    .array(z.object({ wavevector: vector, period: z.number().positive(), amplitude: estimate, phase: z.number() }))
    .optional(),
  variation: size,
  shift: size,
  maps: z.array(map).max(3),
});

const angular = z
  .object({
    r: points,
    u2: numbers,
    error: numbers,
    axis: estimate,
    inclination: estimate.optional(),
    direction: vector,
    asymmetry: z.number().nonnegative(),
  })
  .refine(({ r, u2, error }) => alike(r, u2, error), UNEVEN);

const bent = z
  .object({ side: z.number().positive(), angle: points, u3: numbers, error: numbers })
  .refine(({ angle, u3, error }) => alike(angle, u3, error), UNEVEN);

const threeBody = z
  .object({ reach: z.number().positive(), r: points, u3: numbers, error: numbers, bent })
  .refine(({ r, u3, error }) => alike(r, u3, error), UNEVEN);

const decision = z.object({
  choice: z.string(),
  value: z.union([z.number(), z.string()]),
  rule: z.string(),
  statistic: z.object({ name: z.string(), value: z.number() }).optional(),
  threshold: z.number().optional(),
  types: z.tuple([z.string(), z.string()]).optional(),
});

const factors = z.array(z.object({ name: z.string(), factor: z.number() }));
const errorFactors = z.array(z.object({ of: z.string(), distance: size.optional(), base: size, factors })).optional();

const shift = z.object({ parameters: z.record(z.string(), z.number()), u: numbers, largest: size });
const source = shift
  .partial({ parameters: true, u: true })
  .extend({ source: z.string(), kind: z.string(), change: z.string() });
const budget = z
  .object({ r: points, sources: z.array(source), total: shift.optional() })
  .refine(({ r, sources, total }) => alike(r, ...[...sources, total].map((each) => each?.u ?? r)), UNEVEN)
  .optional();

const pair = z.object({
  errorFactors,
  types: z.tuple([z.string(), z.string()]),
  status,
  reasons: z.array(z.string()),
  fitted: z.boolean(),
  settings: range,
  potential,
  parameters,
  hardCore,
  jumps,
  well,
  budget,
});

/** What every result of `fit` and `check` holds, in any release with this schemaVersion, and what it may hold. */
export const RESULT_SCHEMA = z.object({
  data: z.object({
    frames: z.int().positive(),
    positions: z.int().positive(),
    dimension: z.literal([2, 3]),
    density: z.number().positive(),
    lengthUnit: z.enum(['um', 'px', 'file']),
    window: z.object({ origin: numbers, size: perAxis, periodic: z.array(z.boolean()) }).optional(),
    pixelSize: perAxis.optional(),
    source: z.object({ locator: LOCATOR_SCHEMA.optional() }).optional(),
    radii: z.object({ mean: z.number().positive(), spread: z.number().nonnegative() }).optional(),
  }),
  settings: range,
  model: z.string(),
  parameters,
  aspect: estimate.optional(),
  aspectZ: estimate.optional(),
  potential,
  hardCore,
  jumps,
  well,
  budget,
  types: z
    .array(
      z.object({
        name: z.string(),
        share: z.number().min(0).max(1),
        diameter: z.number().positive().optional(),
        charge: estimate.optional(),
      }),
    )
    .optional(),
  pairs: z
    .array(pair)
    .refine((all) => all.some(({ fitted }) => fitted), { error: 'none of them was fitted' })
    .optional(),
  field: field.optional(),
  angular: angular.optional(),
  threeBody: threeBody.optional(),
  temperatures: z.object({ hyper: z.array(z.object({ order: z.number() })) }).optional(),
  verdict: z.object({
    status,
    pValue: z.number().nullable(),
    reasons: z.array(z.string()),
    tests: z.array(test).optional(),
  }),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  corrections: z
    .array(z.object({ name: z.string(), origin: z.string(), values: parameters, description: z.string() }))
    .optional(),
  exclusions: z.object({ regions: z.array(numbers) }).optional(),
  finished: z.boolean().optional(),
  decisions: z.array(decision).optional(),
  errorFactors,
});
