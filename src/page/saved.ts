/** From a saved fit back to the settings that made it. */
import type { FitResult } from '../analyses/result.js';
import { columnsCsv } from '../formats/csv.js';
import type { OverlapTable } from '../frames/corrections/overlap-table.js';
import type { Shape } from '../frames/window/shape.js';
import { regionText } from '../frames/window/shape-option.js';
import { changed, DECLARED, NEGATABLE, type Settings, type Value } from './settings.js';

type Saved = Pick<FitResult, 'settings' | 'data' | 'chosen'>;

const isShape = (value: unknown): value is Shape => 'circle' in Object(value) || 'polygon' in Object(value);

function textOf(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(14)));
  if (typeof value !== 'object' || value === null) return String(value);
  if (isShape(value)) return regionText(value);
  if (Array.isArray(value)) return value.map(textOf).join(value.some(isShape) ? ';' : ',');
  const entries = Object.entries(value).map(([name, each]) => {
    const { min = '', max = '' } = Object(each);
    return `${name}=${typeof each === 'object' ? `${textOf(min)}:${textOf(max)}` : textOf(each)}`;
  });
  return entries.join(',');
}

/** The options of reading, as far as a result shows them that does not record them. */
function readingOf({ pixelSize, window, source }: Saved['data']): Record<string, unknown> {
  const bounds = window?.origin.flatMap((low, axis) => [low, low + window.size[axis]]);
  const edge = window?.outline?.edge;
  return {
    pixelSize: new Set(pixelSize).size === 1 ? pixelSize?.[0] : pixelSize,
    window: source?.windowFrom === 'option' ? [...bounds, ...(edge ? [edge] : [])] : undefined,
    periodic: (source?.windowFrom !== 'file' && window?.periodic.every(Boolean)) || undefined,
    channels: source?.channels,
  };
}

function settingOf(name: string, saved: unknown): Value | undefined {
  const fallback = DECLARED[name].default;
  if (saved === undefined || saved === null) return undefined;
  if (name === 'overlap') {
    const { apparent, true: real } = saved as OverlapTable;
    return new File([columnsCsv({ apparent, true: real })], 'overlap.csv');
  }
  if (!DECLARED[name].placeholder) {
    const isSet = typeof saved === 'boolean' && (NEGATABLE.includes(name) || saved !== (fallback ?? false));
    return isSet ? saved : undefined;
  }
  const text = textOf(saved);
  // A result names its model and its smoothing even where they are the usual ones.
  const usual = { model: 'spline', smoothing: 1 }[name] ?? fallback ?? '';
  return text === String(usual) ? undefined : text;
}

/** A result that does not say which settings were `chosen` from its data gives them all back. */
export function settingsOf({ settings, data, chosen }: Saved): Settings {
  const all: Record<string, unknown> = { ...settings, ...(data.source?.options ?? (chosen ? {} : readingOf(data))) };
  const given = Object.keys(DECLARED).filter((name) => !chosen?.includes(name));
  return changed({}, Object.fromEntries(given.map((name) => [name, settingOf(name, all[name])])));
}
