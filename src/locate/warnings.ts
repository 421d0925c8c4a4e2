/** What the locator chose, and what casts doubt on its positions, in words. */
import type { Warning } from '../base/errors.js';
import { percent, rounded } from '../base/numbers.js';
import type { LocatorSummary } from '../frames/locator.js';

export function choicesOf({ settings, kinds, bin, uncertainty, check, fixed }: LocatorSummary): string[] {
  const widths = kinds.map(
    ({ diameter, name, share }) => `${diameter} px wide${kinds.length > 1 ? ` (type ${name}, ${percent(share)})` : ''}`,
  );
  const background =
    settings.background === 'fixed'
      ? `A fixed pattern was subtracted from ${percent(fixed)} of the pixels`
      : 'No fixed pattern was subtracted';
  return [
    `Particles were located as ${settings.spots} images, ${widths.join(' and ')}; --spots, --image-diameter and --kinds override that.`,
    `Each has at least ${settings.minBrightness} of the typical brightness (--min-brightness), and is ${settings.minSeparation} px from any other ` +
      `(--min-separation) and ${rounded(settings.border, 2)} px from the edge (--border). ${background} (--background).` +
      (bin > 1 ? ` Pixels were averaged ${bin} × ${bin}.` : ''),
    `A position is uncertain by ${rounded(uncertainty, 2)} px. Of ${check.particles} painted particles, the locator missed ${percent(check.missed)}.`,
  ];
}

export function warningsOf(summary: LocatorSummary): Warning[] {
  const warnings: Warning[] = [];
  if (summary.blank > 0) {
    const message = `${summary.blank} of ${summary.pictures} pictures show no particle, and were left out.`;
    warnings.push({ code: 'blank-frames', message });
  }
  return warnings;
}
