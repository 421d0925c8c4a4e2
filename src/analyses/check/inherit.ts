/** A saved result is tested with all its terms. Its u(r) is held, and the others are fitted again. */
import { FIELD_KINDS } from '../../../models/terms/field.js';
import { InputError, type Warning } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import { furtherTermsIn } from '../given-potential/terms.js';
import type { PotentialResult } from '../result.js';
import { savedLayer } from '../sample/layer-options.js';
import type { CheckSettings } from './options.js';

interface Inherited {
  frames: Frames;
  settings: CheckSettings;
  warnings: Warning[];
}

/** The user's own options stand. A term that they switch off is named. */
export function inherit(frames: Frames, given: CheckSettings, result: PotentialResult | undefined): Inherited {
  if (!result) return { frames, settings: given, warnings: [] };
  const { diameter: _, ...layer } = savedLayer(result, given, frames.dimension);
  const settings = { ...given, ...layer };
  if (result.pairs) {
    checkMixture(frames, given);
    settings.byType = true;
  }
  const warnings = furtherTermsIn(result).map(({ option, name }): Warning => {
    if (option !== 'field') settings[option] ??= true;
    else if (given.field === 'auto') settings.field = FIELD_KINDS.find((kind) => kind === result.field?.kind) ?? 'auto';
    if (!settings[option] || settings[option] === 'none')
      return { code: 'term-left-out', message: `The result's ${name} is left out, as the options ask.` };
    const how =
      option === 'radii'
        ? `is kept: u is a function of the gap between surfaces${result.pairs ? ", for each type's mean radius in these data" : ''}.`
        : `is fitted again to these data, so its saved values are not tested.${given.raw ? ' The --raw sums leave it out.' : ''}`;
    return { code: 'term-inherited', message: `The result's ${name} ${how}` };
  });
  if (!result.settings?.radii || !settings.radii) return { frames, settings, warnings };
  if (!frames.radii) {
    throw new InputError(
      '--potential: this result was fitted with --radii, but these data have none. Name their column with --columns radius=NAME.',
    );
  }
  // The saved u(r) is that of two particles of the mean size in its own sample.
  const mean = result.pairs ? undefined : result.data.radii?.mean;
  return { frames: mean ? { ...frames, meanRadii: [mean] } : frames, settings, warnings };
}

function checkMixture({ types }: Frames, { byType, scan, type }: CheckSettings): void {
  const cause = '--potential: this result has a u(r) for each pair of types';
  if (!types)
    throw new InputError(
      `${cause}, but these data have no types. Name their column with --columns type=NAME, or give a file for each type with --channels.`,
    );
  const rival = (scan && '--scan') || (type !== undefined && '--type') || (byType === false && 'byType: false');
  if (rival) throw new InputError(`${cause}, and ${rival} is for a single one. Leave it out.`);
}
