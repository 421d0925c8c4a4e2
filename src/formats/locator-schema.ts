import { z } from 'zod';

const numbers = z.array(z.number());
const size = z.number().nonnegative();
const share = z.number().min(0).max(1);

/** Arrays of numbers under these names, all of one length. */
function columns(...names: string[]) {
  return z
    .object(Object.fromEntries(names.map((name) => [name, numbers])))
    .refine((all) => new Set(names.map((name) => all[name].length)).size === 1, {
      error: 'its arrays differ in length',
    });
}

/** A part of a film, with one byte for each pixel. */
const crop = z
  .object({
    width: z.int().positive(),
    height: z.int().positive(),
    pixels: z.base64(),
    residual: z.base64(),
    frame: size,
    left: size,
    top: size,
    low: z.number(),
    high: z.number(),
    marks: columns('x', 'y', 'kind'),
  })
  .refine(
    ({ width, height, pixels, residual }) => [pixels, residual].every((text) => atob(text).length === width * height),
    {
      error: 'its pictures do not have width × height pixels',
      when: ({ issues }) => issues.length === 0,
    },
  );

/** `LocatorSummary`, as a saved result holds it. */
export const LOCATOR_SCHEMA = z.object({
  width: z.int().positive(),
  height: z.int().positive(),
  pictures: z.int().positive(),
  blank: z.int().nonnegative(),
  noise: size,
  uncertainty: size,
  bin: z.int().positive(),
  settings: z.object({ spots: z.string(), imageDiameter: size, border: size }),
  kinds: z.array(z.object({ name: z.string(), share, diameter: size, profile: columns('r', 'level') })).min(1),
  radiusPerSize: z.number().positive().optional(),
  check: z.object({
    particles: z.int().nonnegative(),
    missed: share,
    false: size,
    scatter: size,
    closest: size.optional(),
    pairs: columns('r', 'shift', 'error', 'missed', 'interference', 'unexplained'),
  }),
  crop,
});
