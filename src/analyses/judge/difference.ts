/** Says how samples differ, from the curve that each has alone. */
import { evenly } from '../../../models/potential.js';
import { interpolate } from '../../../models/table-interpolation.js';
import type { Band } from '../../../search/uncertainty.js';
import type { Warning } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import { lengthText } from '../../base/units.js';
import type { SampleResult } from '../result.js';

/** A difference is clear beyond this many errors, and its range goes on while it exceeds the second number. */
const CLEAR = { peak: 3, range: 2 };

/** Densities within this ratio of each other would feel a many-body force alike. */
const SAME_DENSITY = 1.1;

interface Difference {
  higher: SampleResult;
  lower: SampleResult;
  /** In a mixture. */
  types?: [string, string];
  /** Where it is clearest: the distance, the difference in kT and its error. */
  at: number;
  size: number;
  error: number;
  range: [number, number];
}

/** Beyond its cutoff a curve is zero, with the error that it ended with. */
function valueAt({ r, u, error }: Band, distance: number): { value: number; error: number } {
  const at = Math.min(distance, r[r.length - 1]);
  return { value: interpolate(r, u, at), error: interpolate(r, error, at) };
}

function excessOf(higher: Band, lower: Band): Pick<Difference, 'at' | 'size' | 'error' | 'range'> {
  const [from, to] = [0, -1].map((end) => Math.max(higher.r.at(end) ?? 0, lower.r.at(end) ?? 0));
  const gaps = evenly(from, to, 400).map((at) => {
    const [a, b] = [valueAt(higher, at), valueAt(lower, at)];
    return { at, size: a.value - b.value, error: Math.hypot(a.error, b.error) };
  });
  const z = gaps.map(({ size, error }) => size / error || 0);
  const peak = z.indexOf(Math.max(...z));
  const first = z.findLastIndex((value, i) => i < peak && value < CLEAR.range) + 1;
  const last = [...z, 0].findIndex((value, i) => i > peak && value < CLEAR.range) - 1;
  return { ...gaps[peak], range: [gaps[first].at, gaps[last].at] };
}

function clearest(samples: SampleResult[]): Difference {
  const curvesOf = (sample: SampleResult): { types?: [string, string]; potential: Band }[] =>
    sample.pairs ?? [{ potential: sample.potential }];
  return samples
    .flatMap((higher) => samples.flatMap((lower) => (lower === higher ? [] : [{ higher, lower }])))
    .flatMap(({ higher, lower }) =>
      curvesOf(higher).map(({ types, potential }, n) => ({
        higher,
        lower,
        types,
        ...excessOf(potential, curvesOf(lower)[n].potential),
      })),
    )
    .reduce((a, b) => (b.size / b.error > a.size / a.error ? b : a));
}

/** For samples that failed the test: a sentence on how, the warning, and the size in kT where the curves show one. */
export function describeDifference(samples: SampleResult[]): { reason: string; warning: Warning; size?: number } {
  const { higher, lower, types, at, size, error, range } = clearest(samples);
  const text = (length: number): string => lengthText(length, higher.data);
  const clear = size > CLEAR.peak * error;
  const start = ({ hardCore, potential }: SampleResult): number => hardCore?.diameter.value ?? potential.r[0];
  const byStart = samples.toSorted((a, b) => start(a) - start(b));
  const [near, far] = [byStart[0], byStart[samples.length - 1]];
  const subject = types ? `For "${types[0]}" with "${types[1]}", u` : 'u';
  const how = clear
    ? `${subject} is higher in "${higher.name}" than in "${lower.name}" from r = ${text(range[0])} to ${text(range[1])}: by ${rounded(size, 2)} ± ${rounded(error, 1)} kT at ${text(at)}.`
    : `Their own curves differ by at most ${(size / error).toFixed(1)} error bars at any one r; pairs begin at ${text(start(near))} in "${near.name}", and at ${text(start(far))} in "${far.name}".`;
  const [a, b] = clear ? [higher, lower] : [far, near];
  const ratio = Math.max(a.data.density / b.data.density, b.data.density / a.data.density);
  const causes = [
    ratio > SAME_DENSITY &&
      `a many-body force, or screening by the particles' own counterions, since their densities differ by a factor of ${rounded(ratio, 2)}`,
    'a different salt concentration, charge, temperature or distance from a wall',
    'a different calibration, which shifts a curve along r, or different localisation noise',
  ].filter(Boolean);
  const reason = `The samples do not share one u(r). ${how}`;
  const message = `${reason} The joint curve is a blend that describes none of them, so use each sample's own. Likely causes: ${causes.join('; ')}.`;
  return { reason, warning: { code: 'samples-differ', message }, ...(clear && { size }) };
}
