/** The page's settings: the command's options, as text, under names in words. */
import { FIT_OPTIONS } from '../analyses/fit/options.js';
import type { FitResult } from '../analyses/result.js';
import { ASSESS_OPTIONS } from '../analyses/sample/options.js';
import { type Declarations, definedOptions, flagOf, pickOptions } from '../base/options.js';
import { READ_OPTIONS } from '../formats/read-options.js';
import type { ReadOptions } from '../formats/read-sources.js';
import { quoted } from '../present/shell.js';

/** Only what the user has set. As with flags, values stay as text: the analysis checks them and fills in defaults. */
export type Settings = Record<string, string | boolean>;

// A page has one thread, and its report always shows the structure.
const { threads: _, structure: __, ...fitting } = FIT_OPTIONS;

export const DECLARED: Declarations = { ...READ_OPTIONS, ...fitting };

export const ALWAYS_SHOWN = ['pixelSize', 'model', 'diameter', 'noise'];

/** Switches whose default depends on the file, so that off differs from unset. */
export const NEGATABLE = ['periodic'];

/** What describes one file, and would misread the next. */
export const OF_ONE_FILE = [
  ...Object.keys(READ_OPTIONS).filter((name) => name !== 'pixelSize'),
  ...['overlap', 'excludeRegion', 'type', 'frameRange', 'excludeFrames'],
];

/** A result records these whether they were given or chosen from its data. */
const CHOSEN = ['cutoff', 'minDistance', 'blockFrames'];

function textOf(value: unknown): string {
  if (typeof value !== 'object' || Array.isArray(value)) return String(value);
  const entries = Object.entries(Object(value)).map(([name, each]) => {
    const { min = '', max = '' } = Object(each);
    return `${name}=${typeof each === 'object' ? `${min}:${max}` : each}`;
  });
  return entries.join(',');
}

/** The text of every control for a saved fit. What belongs to its file, or is the default, is left empty. */
export function textsOf({ settings, data }: Pick<FitResult, 'settings' | 'data'>): Record<string, string> {
  const pixelSize = new Set(data.pixelSize).size === 1 ? data.pixelSize?.[0] : data.pixelSize;
  // A spline records a smoothing of 1 where none was given.
  const all: Record<string, unknown> = { ...settings, pixelSize, ...(settings.smoothing === 1 && { smoothing: '' }) };
  const entries = Object.entries(DECLARED).map(([name, option]) => {
    const text = [...OF_ONE_FILE, ...CHOSEN].includes(name) ? '' : textOf(all[name] ?? '');
    return [name, text === String(option.default ?? false) ? '' : text];
  });
  return Object.fromEntries(entries);
}

/** Says which of the `earlier` settings are still in force. */
export function keptText(earlier: Settings, settings: Settings): string {
  const kept = Object.entries(earlier)
    .filter(([name, value]) => settings[name] === value)
    .map(([name, value]) => (value === true ? flagOf(name) : `${flagOf(name)} ${value}`));
  return kept.length > 0 ? `Kept from before: ${kept.join(', ')}. Change any that do not hold for these data.` : '';
}

/** As in the command, several files that are fitted by type may each be one type. */
export function readOptionsOf(settings: Settings, files: number): ReadOptions {
  const reading = pickOptions(READ_OPTIONS, settings);
  return settings.byType && files > 1 ? { channels: 'auto', ...definedOptions(reading) } : reading;
}

const TERMS = ['field', 'byType', 'radii', 'angular', 'threeBody'];

function groupOf(name: string): string {
  if (TERMS.includes(name)) return 'Fields, types, sizes and other terms';
  if (Object.hasOwn(READ_OPTIONS, name)) return 'Reading the positions';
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

/** A fit only starts from these, which their names alone would hide. */
const STARTS = ['screeningLength', 'charge'];

/** `minDistance` is "Min distance". */
export function labelOf(name: string): string {
  const words = (STARTS.includes(name) ? 'starting ' : '') + flagOf(name).slice(2).replaceAll('-', ' ');
  return words[0].toUpperCase() + words.slice(1);
}

/** The command that gives the same result and files, run in the folder of these `paths`. */
export function fitCommand(paths: readonly string[], settings: Settings): string {
  const flags = Object.entries(settings).flatMap(([name, value]) => {
    if (typeof value === 'string') return [flagOf(name), value];
    return value ? flagOf(name) : flagOf(name).replace('--', '--no-');
  });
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
