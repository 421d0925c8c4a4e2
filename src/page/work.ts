/** All that the user has done, as one value. Every step makes a new one, so that any can be undone. */
import { type Frames, positionCount } from '../frames/frames.js';
import { SELECT_OPTIONS } from '../frames/select.js';
import { EXAMPLE } from './example.js';
import {
  type Changes,
  changed,
  differences,
  inForce,
  labelOf,
  OF_ONE_FILE,
  type Settings,
  usesFormula,
  without,
} from './settings.js';
import { namesOf, type Source, titleOf } from './source.js';
import type { Presentable, Presented } from './tasks/present.js';

/** A result, and what it came from. */
export interface Outcome extends Presentable, Presented {
  /** Those in force. A saved check has none. */
  settings?: Settings;
  /** A saved result knows only the names of its files. */
  source?: Source;
  /** Whether Stop was pressed, which may have been after the search had finished. */
  stopped?: boolean;
}

export interface Work {
  source?: Source;
  settings: Settings;
  /** The names of the files that the settings describe. */
  madeFor?: string;
  /** The settings that were made for earlier data. */
  kept?: Settings;
  /** While the example is open: the user's own settings. */
  aside?: Pick<Work, 'settings' | 'madeFor'>;
  outcome?: Outcome;
}

const namesIn = ({ files }: Source): string => namesOf(files.map(({ path }) => path));

export const pathsOf = ({ result }: Presentable): string[] => result.data.source?.files ?? [];

/** A formula that is typed is meant to be fitted. */
export function withChanges(work: Work, changes: Changes): Work {
  let settings = changed(work.settings, changes);
  if (settings.formula !== work.settings.formula) {
    if (settings.formula && !usesFormula(settings)) settings = changed(settings, { model: 'formula' });
    if (!settings.formula && settings.model === 'formula') settings = without(settings, ['model']);
  }
  return { ...work, settings };
}

/** The user's own settings, and any that were changed on the example but do not describe it. */
function ownOf({ settings, madeFor, aside }: Work): Pick<Work, 'settings' | 'madeFor'> {
  if (!aside) return { settings, madeFor };
  const carried = without(settings, [...OF_ONE_FILE, ...Object.keys(EXAMPLE.settings)]);
  return { ...aside, settings: changed(aside.settings, carried) };
}

/** What describes one file holds for the next only if that has the same name. */
export function withSource(work: Work, source: Source): Work {
  const own = ownOf(work);
  if (source.madeBy) return { source, settings: changed({}, EXAMPLE.settings), madeFor: namesIn(source), aside: own };
  const madeFor = namesIn(source);
  const isOther = own.madeFor !== undefined && own.madeFor !== madeFor;
  const settings = isOther ? without(own.settings, OF_ONE_FILE) : own.settings;
  const outcome = work.outcome && namesOf(pathsOf(work.outcome)) === madeFor ? work.outcome : undefined;
  return { source, settings, madeFor, kept: isOther || work.source ? settings : undefined, outcome };
}

/** The open data stay, so that the result can be fitted again; but not the example, for a result of other data. */
export function withSaved(work: Work, outcome: Outcome): Work {
  const madeFor = namesOf(pathsOf(outcome));
  const rest = work.source?.madeBy && namesIn(work.source) !== madeFor ? ownOf(work) : work;
  return { ...rest, ...(outcome.settings && { settings: outcome.settings, madeFor, kept: undefined }), outcome };
}

export function listOf(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names.map(labelOf));
}

/** Why the result is not that of the data and the settings on the screen, if it is not. */
export function whyOutdated({ source, settings, outcome }: Work, frames?: Frames): string | undefined {
  if (!outcome) return undefined;
  if (source && outcome.source !== source && namesIn(source) !== namesOf(pathsOf(outcome)))
    return `This result is of ${titleOf(pathsOf(outcome))}, but the open data are ${titleOf(source.paths)}.`;
  if (outcome.source && outcome.source !== source)
    return 'The data were opened again since this result. Fit again to bring it up to date.';
  const names = outcome.settings ? differences(outcome.settings, inForce(settings)) : [];
  if (names.length > 0)
    return `The settings have changed since this result: ${listOf(names)}. Fit again to bring it up to date.`;
  // Many files have one name, and a saved result knows little else of its own.
  const isWhole = outcome.settings && !outcome.source && !Object.keys(SELECT_OPTIONS).some((name) => settings[name]);
  const counts = [outcome.result.data.positions, frames && positionCount(frames)];
  if (!isWhole || !frames || counts[0] === counts[1]) return undefined;
  return `This result is of ${counts[0]} positions, but the open data of that name have ${counts[1]}.`;
}
