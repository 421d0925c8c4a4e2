/** What follows from the work and from what has been computed for it. The screen shows this, and keeps nothing itself. */
import { flagOf } from '../base/options.js';
import type { Frames } from '../frames/frames.js';
import type { Fault } from './fault.js';
import type { Inspection, Inspector } from './inspector.js';
import type { Reading, Readings } from './readings.js';
import { differences, inForce, isReadingSetting, type Settings, without } from './settings.js';
import { type Source, titleOf } from './source.js';
import { blamedBy, faultsIn } from './typed.js';
import { pathsOf, type Work } from './work.js';

/** Why a fit of these data, with these settings in force, gave no result. */
export interface Refused {
  source: Source;
  settings: Settings;
  fault: Fault;
}

export interface Situation extends Work {
  /** Under the present settings, if that has been tried. */
  reading?: Reading;
  /** That one if it gave frames, or else the last that did. */
  described?: Reading;
  /** For the picture: the positions before the window crops them, and whether they have the present settings. */
  picture?: { frames: Frames; reading: Reading; current: boolean };
  inspection?: Inspection;
  /** What is wrong with each setting. */
  faults: Map<string, Fault>;
  /** Why a fit would be refused at once. */
  obstacle?: string;
}

/** The settings of the readings that the screen needs, unless they cannot be understood. */
export function readingsNeeded(settings: Settings): Settings[] {
  if ([...faultsIn(settings).keys()].some(isReadingSetting)) return [];
  return settings.window ? [settings, without(settings, ['window'])] : [settings];
}

export function situationOf(work: Work, readings: Readings, inspector: Inspector, refused?: Refused): Situation {
  const { source, settings, outcome } = work;
  if (!source) {
    const obstacle = outcome ? `To fit it again, open ${titleOf(pathsOf(outcome))}.` : undefined;
    return { ...work, faults: faultsIn(settings), obstacle };
  }
  const reading = readings.find(source, settings);
  const described = reading?.frames ? reading : readings.lastGood(source);
  const whole = (of: Settings): Reading | undefined => {
    const found = readings.find(source, without(of, ['window']));
    return found?.frames && found;
  };
  const current = whole(settings) ?? (reading?.frames && reading);
  const pictured = current ?? (described && (whole(described.settings) ?? described));
  const inspection = inspector.of(reading?.frames, settings);

  const faults = faultsIn(settings, reading?.frames);
  const blame = (name: string | undefined, fault: Fault | undefined): void => {
    if (name && fault && !faults.has(name)) faults.set(name, fault);
  };
  if (reading?.refusal) {
    const sinceGood = described ? differences(described.settings, settings).filter(isReadingSetting) : [];
    blame(blamedBy(reading.refusal) ?? (sinceGood.length === 1 ? sinceGood[0] : undefined), reading.refusal);
  }
  blame(blamedBy(inspection?.fault), inspection?.fault);
  const sinceRefused = refused?.source === source ? differences(refused.settings, inForce(settings)) : undefined;
  const culprit = blamedBy(refused?.fault);
  // A setting that was not given is at fault only while nothing else changes, as when a model lacks its formula.
  if (culprit && sinceRefused && (settings[culprit] ? !sinceRefused.includes(culprit) : sinceRefused.length === 0))
    blame(culprit, refused?.fault);

  let obstacle: string | undefined;
  if (reading?.refusal) obstacle = 'The data must be read before they can be fitted.';
  else if (sinceRefused?.length === 0 && refused?.fault.name === 'InputError')
    obstacle = `The fit was refused. Change ${culprit ? flagOf(culprit) : 'a setting or the data'} to fit again.`;
  const picture = pictured?.frames && { frames: pictured.frames, reading: pictured, current: pictured === current };
  return { ...work, reading, described, picture, inspection, faults, obstacle };
}
