/** From what was dropped to the step that it makes. Nothing changes until all of it has been read. */

import type { FitResult } from '../analyses/result.js';
import { InputError } from '../base/errors.js';
import type { Control } from '../base/progress.js';
import { RESULT_REMEDY } from '../formats/saved-result.js';
import { EXAMPLE } from './example.js';
import { type Helper, runAlone } from './helper.js';
import { settingsOf } from './saved.js';
import { fitCommand, inForce, type Settings } from './settings.js';
import { type Item, type Source, savedResultIn, sourceBeside, sourceOf } from './source.js';
import { type Outcome, pathsOf } from './work.js';

/** Data, a saved result, or both. */
export interface Opening {
  source?: Source;
  outcome?: Outcome;
}

/** Reading a result checks only the settings that every release has. */
function savedSettings(result: FitResult, name: string): Settings {
  try {
    return inForce(settingsOf(result));
  } catch (error) {
    throw error instanceof TypeError ? new InputError(`${name} is damaged in its settings. ${RESULT_REMEDY}`) : error;
  }
}

export async function openItems(items: readonly Item[], painter: Helper, control: Control): Promise<Opening> {
  const saved = savedResultIn(items);
  if (!saved) return { source: sourceOf(items) };
  const result = await painter.call('readResult', saved, control);
  const paths = pathsOf({ result });
  const settings = result.analysis === 'fit' ? savedSettings(result as FitResult, saved.name) : undefined;
  // A joint result does not record each sample's own settings.
  const isRepeatable = settings && paths.length > 0 && !(result as FitResult).samples;
  const presentable = { result, savedAs: saved.name, command: isRepeatable ? fitCommand(paths, settings) : undefined };
  const outcome = { ...presentable, ...(await painter.call('present', presentable, control)), settings };
  return { outcome, source: sourceBeside(items, paths) };
}

export async function openExample(control: Control): Promise<Opening> {
  const file = await runAlone('simulateExample', undefined, control);
  return { source: { ...sourceOf([file]), madeBy: EXAMPLE.command } };
}
