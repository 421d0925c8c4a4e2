/** What the locator chose, and what casts doubt on its positions, in words. */
import { dot, sum } from '../../search/algebra.js';
import type { Warning } from '../base/errors.js';
import { percent, rounded } from '../base/numbers.js';
import type { Film } from '../frames/film.js';
import type { LocatedPositions, LocatorSummary } from '../frames/locator.js';
import { SIGNIFICANCE } from './learner.js';
import type { Model } from './locator.js';

export function choicesOf({
  settings,
  kinds,
  bin,
  uncertainty,
  check,
  fixed,
  radiusPerSize,
}: LocatorSummary): string[] {
  const widths = kinds.map(
    ({ diameter, name, share }) => `${diameter} px wide${kinds.length > 1 ? ` (type ${name}, ${percent(share)})` : ''}`,
  );
  const background =
    settings.background === 'fixed'
      ? `A fixed pattern was subtracted from ${percent(fixed)} of the pixels`
      : 'No fixed pattern was subtracted';
  return [
    `Particles were located as ${settings.spots} images, ${widths.join(' and ')}; --spots, --image-diameter and --kinds override that.${radiusPerSize ? ` Wider images keep further apart, so ${radiusPerSize} of each width is taken as its radius.` : ''}`,
    `Each has at least ${settings.minBrightness} of the typical brightness (--min-brightness), and is ${settings.minSeparation} px from any other ` +
      `(--min-separation) and ${rounded(settings.border, 2)} px from the edge (--border). ${background} (--background).` +
      (bin > 1 ? ` Pixels were averaged ${bin} × ${bin}.` : ''),
    `A position is uncertain by ${rounded(uncertainty, 2)} px. Of ${check.particles} simulated test images, the locator missed ${percent(check.missed)}.`,
  ];
}

/** Shares of the particles from which each fault is worth a warning. */
const SHARES = { bulk: 0.12, faint: 0.015, lost: 0.005, rejected: 0.01, saturated: 0.1, merged: 0.25 };
/** The error of a pair's distance that matters, as a share of the closest distance. */
const SHIFT = 0.004;
/** In pixels. Narrower images are not sampled finely enough to be shifted by part of a pixel. */
const NARROWEST = 3.6;
/** Compression is heavy if the noise at a particle's size is this many times what the finest detail suggests. */
const SMOOTHED = 2.5;

/** Out of focus, the wider images are the fainter: their correlation is below this. */
const BLURRED = -0.3;

function correlation(first: Float32Array, second: Float32Array): number {
  const [a, b] = [first, second].map((all) => {
    const values = all.subarray(0, 5000);
    const mean = sum(values) / values.length;
    return Array.from(values, (value) => value - mean);
  });
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** What makes the positions less sure than they seem, one sentence for each fault. */
function limitsOf({ check, faint, rejected, settings }: LocatorSummary): string[] {
  const { pairs, closest = Infinity } = check;
  const pixels = (length: number) => `${rounded(Math.abs(length), 2)} px`;
  const ranges = pairs.r.map((_, k) => k);
  const present = ranges.filter((k) => pairs.r[k] > 0.9 * closest);
  const merged = present.findLast((k) => pairs.missed[k] > SHARES.merged);
  const shifted = present.find((k) => Math.abs(pairs.shift[k]) > SHIFT * closest + 3 * pairs.error[k]);
  const doubted = present.find((k) => pairs.unexplained[k] > SHIFT * closest);
  return [
    Math.max(check.missed, check.false) > SHARES.lost + 2 / check.particles &&
      `Of the simulated test images, ${percent(check.missed)} were missed, and ${percent(check.false)} more were false.`,
    faint > SHARES.faint &&
      `${percent(faint)} of the particles are faint, so others are probably missed; --min-brightness is ${settings.minBrightness}.`,
    rejected > SHARES.rejected &&
      `${percent(rejected)} of the spots did not look like the particles, and were left out.`,
    merged !== undefined &&
      `Of simulated pairs ${pixels(pairs.r[merged])} apart ${percent(pairs.missed[merged])} were not resolved, so the closest ` +
        'distance may be that of the locator, and not of the particles.',
    shifted !== undefined &&
      `Simulated pairs ${pixels(pairs.r[shifted])} apart were found ${pixels(pairs.shift[shifted])} too ${pairs.shift[shifted] > 0 ? 'far apart' : 'close'}.`,
    doubted !== undefined &&
      `Close images are not a sum of single ones, which the simulated test images cannot check. That shifts pairs ${pixels(pairs.r[doubted])} apart ` +
        `by ${pixels(pairs.interference[doubted])}. The shift was corrected, but about ${pixels(pairs.unexplained[doubted])} may be left.`,
  ].filter((sentence) => sentence !== false);
}

export function warningsOf(
  summary: LocatorSummary,
  { lossy }: Film,
  { kinds, rules, areUnlike }: Model,
  positions: LocatedPositions,
): Warning[] {
  const { blank, pictures, faint, saturated, settings } = summary;
  const isBulk = faint > SHARES.bulk && (areUnlike || correlation(positions.size, positions.brightness) < BLURRED);
  const limits = isBulk ? [] : limitsOf(summary);
  const warnings: (Warning | false)[] = [
    isBulk && {
      code: 'not-a-monolayer',
      message:
        `The images have all degrees of brightness: ${percent(faint)} are faint, and there is no gap between them and the background. That is how ` +
        'particles at many heights look. Their distances in the picture are not their true ones, so they give no u(r). Film a ' +
        'monolayer, or give positions in 3D.',
    },
    limits.length > 0 && {
      code: 'locator-limit',
      message: `${limits.join(' ')} The error bars of u(r) leave that out. Look at the marks in the report; a film nearer to focus, with more light or finer pixels, does better.`,
    },
    saturated > SHARES.saturated && {
      code: 'saturated-film',
      message:
        `${percent(saturated)} of the particles have pixels at the camera's limit. Clipped images do not add up, which shifts close ` +
        'pairs. No data were dropped. Film with less light or a shorter exposure.',
    },
    lossy &&
      kinds[0].leastNorm > SMOOTHED * SIGNIFICANCE * rules.noise && {
        code: 'compressed-film',
        message:
          'The film is heavily compressed: its finest detail is gone. That shifts positions by more than their uncertainty says. ' +
          'No data were dropped. Save the film without loss, as in TIFF.',
      },
    settings.imageDiameter < NARROWEST && {
      code: 'coarse-film',
      message:
        `The images are only ${settings.imageDiameter} px wide, so positions may be biased towards the centres of pixels. No data were ` +
        'dropped. Film at a higher magnification, or without binning.',
    },
    blank > 0 && {
      code: 'blank-frames',
      message: `${blank} of ${pictures} pictures show no particle, and were left out.`,
    },
  ];
  return warnings.filter((warning) => warning !== false);
}
