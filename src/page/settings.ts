/** The page's settings: the command's options, as text, under names in words. */

import { FIT_OPTIONS } from '../analyses/fit/options.js';
import { SERIES_OPTIONS } from '../analyses/fit/samples.js';
import { partsOf } from '../analyses/laws/names.js';
import { ASSESS_OPTIONS } from '../analyses/sample/options.js';
import { type Declarations, definedOptions, flagOf, list, pickOptions, toggle } from '../base/options.js';
import { quoted } from '../present/shell.js';
import { DATA_OPTIONS, LOCATE_OPTIONS } from '../read/options.js';
import type { ReadOptions } from '../read/read-data.js';

/** Only what the user has set. As with flags, values stay as text: the analysis checks them and fills in defaults. */
export type Settings = Readonly<Record<string, Value>>;

export type Value = string | boolean | File;

/** New values of some settings. Undefined unsets one. */
export type Changes = Record<string, Value | undefined>;

// A page has one thread, and its report always shows the structure.
const { threads: _, structure: __, ...fitting } = FIT_OPTIONS;
const { threads: ___, ...READING } = DATA_OPTIONS;

/** What chooses another analysis than a plain fit. */
const ANALYSES = {
  compare: list(FIT_OPTIONS.model, 'name,name'),
  samples: toggle('each file or folder is a sample; or one of the files is a table that lists them'),
  ...SERIES_OPTIONS,
  steps: toggle('one pair is released again and again, as in blinking tweezers: fit its steps'),
};

export const isReadingSetting = (name: string): boolean => Object.hasOwn(READING, name) || name === 'samples';

export const DECLARED: Declarations = { ...READING, ...fitting, ...ANALYSES };

export const ALWAYS_SHOWN = ['pixelSize', 'model', 'formula', 'diameter', 'noise'];

/** Switches whose default depends on the file, so that off differs from unset. */
export const NEGATABLE = ['periodic'];

/** What describes one file, and would misread the next. */
export const OF_ONE_FILE = [
  ...Object.keys(READING).filter((name) => name !== 'pixelSize'),
  ...['overlap', 'excludeRegion', 'type', 'frameRange', 'excludeFrames', 'samples', 'separate', 'steps'],
];

/** In the order of the declarations, whatever the order in which they were set. */
export function changed(settings: Settings, changes: Changes): Settings {
  const all = { ...settings, ...changes };
  return definedOptions(Object.fromEntries(Object.keys(DECLARED).map((name) => [name, all[name]]))) as Settings;
}

export function without(settings: Settings, names: Iterable<string>): Settings {
  return changed(settings, Object.fromEntries([...names].map((name) => [name, undefined])));
}

/** The names of the settings that differ. A file equals only itself, since another may have its name. */
export function differences(a: Settings, b: Settings): string[] {
  return Object.keys(DECLARED).filter((name) => a[name] !== b[name]);
}

export const usesFormula = ({ model, compare }: Settings): boolean =>
  String(compare ?? model)
    .split(',')
    .some((each) => partsOf(each).includes('formula'));

/** What a fit is given. The model is always the one in the menu, though the command lets other options choose it. */
export function inForce(settings: Settings): Settings {
  return changed(settings, {
    formula: usesFormula(settings) ? settings.formula : undefined,
    separate: settings.samples ? settings.separate : undefined,
    model: settings.compare ? undefined : (settings.model ?? (settings.loss === 'paper' ? 'spline' : undefined)),
  });
}

function flagWords(name: string, value: Value): string[] {
  if (typeof value === 'boolean') return [value ? flagOf(name) : flagOf(name).replace('--', '--no-')];
  return [flagOf(name), typeof value === 'string' ? value : value.name];
}

/** Says which of the `earlier` settings are still in force. */
export function keptText(earlier: Settings, settings: Settings): string {
  const kept = Object.entries(inForce(earlier))
    .filter(([name, value]) => settings[name] === value)
    .map(([name, value]) => flagWords(name, value).join(' '));
  return kept.length > 0 ? `Kept from before: ${kept.join(', ')}. Change any that do not hold for these data.` : '';
}

/** As in the command, several files that are fitted by type may each be one type. */
export function readOptionsOf(settings: Settings, files: number): ReadOptions {
  const reading = pickOptions(READING, settings);
  return settings.byType && !settings.samples && files > 1 ? { channels: 'auto', ...definedOptions(reading) } : reading;
}

const TERMS = ['field', 'byType', 'radii', 'angular', 'threeBody'];

function groupOf(name: string): string {
  if (Object.hasOwn(ANALYSES, name)) return 'Several models, several samples, or steps';
  if (TERMS.includes(name)) return 'Fields, types, sizes and other terms';
  if (Object.hasOwn(LOCATE_OPTIONS, name)) return 'Reading a film, and locating its particles';
  if (isReadingSetting(name)) return 'Reading the positions';
  return Object.hasOwn(ASSESS_OPTIONS, name) ? 'The sample, and its corrections' : 'The model and the loss';
}

/** The names of all other settings, under their headings. */
export function foldedGroups(): [heading: string, names: string[]][] {
  const names = Object.keys(DECLARED).filter((name) => !ALWAYS_SHOWN.includes(name));
  return [...new Set(names.map(groupOf))].map((heading) => [
    heading,
    names.filter((name) => groupOf(name) === heading),
  ]);
}

/** Where the words of the flag would mislead, or are no phrase. */
const LABELS: Record<string, string> = {
  screeningLength: 'starting screening length',
  charge: 'starting charge',
  start: 'starting values',
  fix: 'fixed values',
  channels: 'files as channels',
  compare: 'models to compare',
  samples: 'files as samples',
  separate: 'separate parameters',
  threeBody: 'three-body term',
  angular: 'angular term',
};

/** `blockFrames` is "Block frames". */
export function labelOf(name: string): string {
  const words = LABELS[name] ?? flagOf(name).slice(2).replaceAll('-', ' ');
  return words[0].toUpperCase() + words.slice(1);
}

/** The command that gives the same result and files, run in the folder of these `paths`. */
export function fitCommand(paths: readonly string[], settings: Settings): string {
  const flags = Object.entries(settings).flatMap(([name, value]) => flagWords(name, value));
  const files = paths.map((path) => (path.startsWith('-') ? `./${path}` : path));
  return ['pairfit', 'fit', ...files, ...flags, '--out', 'fitted'].map(quoted).join(' ');
}

/** Plain text, or the mention of a setting. */
export type Piece = string | { name: string; label: string };

const MENTIONS = new Map<string, Piece>([
  ...Object.keys(DECLARED).map((name) => [flagOf(name), { name, label: labelOf(name) }] as const),
  ...NEGATABLE.map((name) => [flagOf(name).replace('--', '--no-'), { name, label: `${labelOf(name)}: no` }] as const),
]);

/** Splits a message at its flags, each of which becomes its setting. What is quoted, a name or a command, is left alone. */
export function withSettingsNamed(message: string): Piece[] {
  const parts = message.split(/(`[^`]*`|"[^"]*"|“[^”]*”|(?<=^|[\s(])--[a-z][a-z-]*(?![\w-]|\.\w))/);
  return parts.filter(Boolean).map((part) => MENTIONS.get(part) ?? part);
}

/** The same as plain text. */
export function withSettingsQuoted(message: string): string {
  return withSettingsNamed(message)
    .map((piece) => (typeof piece === 'string' ? piece : `“${piece.label}”`))
    .join('');
}
