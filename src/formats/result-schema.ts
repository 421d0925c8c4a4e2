import { z } from 'zod';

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

/** What every result of `fit` and `check` holds, in any release with this schemaVersion. */
export const RESULT_SCHEMA = z.object({
  data: z.object({
    frames: z.int().positive(),
    positions: z.int().positive(),
    dimension: z.literal([2, 3]),
    density: z.number().positive(),
    lengthUnit: z.enum(['um', 'px', 'file']),
    window: z.object({ origin: numbers, size: perAxis, periodic: z.array(z.boolean()) }).optional(),
    pixelSize: perAxis.optional(),
  }),
  settings: z.object({ cutoff: z.number().positive(), minDistance: z.number().nonnegative() }),
  model: z.string(),
  parameters: z.record(z.string(), estimate),
  aspect: estimate.optional(),
  aspectZ: estimate.optional(),
  potential,
  hardCore: z.object({ diameter: estimate }).optional(),
  jumps: z.array(z.object({ distance: estimate, height: estimate })).optional(),
  temperatures: z.object({ hyper: z.array(z.object({ order: z.number() })) }),
  verdict: z.object({
    status: z.enum(['consistent', 'inconsistent', 'undetermined']),
    pValue: z.number().nullable(),
    reasons: z.array(z.string()),
  }),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  exclusions: z.object({ regions: z.array(numbers) }).optional(),
  finished: z.boolean().optional(),
});
