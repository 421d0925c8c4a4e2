/** What `fit` and `check` add to a refusal or to a result, from how the frames were read. */

import { TooLittleData } from '../../../search/loss.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, flagOf } from '../../base/options.js';
import { namesPhysicalUnit } from '../../base/units.js';
import type { WarningCode } from '../../base/warnings.js';
import { depthScale } from '../../diagnose/depth-scale.js';
import { widerWindow } from '../../diagnose/more-data.js';
import type { Frames } from '../../frames/frames.js';
import { ringAdvice } from '../../frames/window/narrow.js';

/** Warnings about a file that are the likely cause of a refusal, and hold its real remedy. */
const CAUSES: WarningCode[] = ['thin-layer', 'piled-frames'];

/** Does the work. It turns the search's refusal into an `InputError`, and adds any likely cause to a refusal. */
export async function explained<T>(frames: Frames, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    const advice = 'Record more frames or a larger field of view.';
    const error =
      thrown instanceof TooLittleData
        ? new InputError(`Too little data: ${thrown.message}. ${advice}`, { code: 'too-little-data' })
        : thrown;
    if (!(error instanceof InputError)) throw error;
    const causes = [...frames.warnings.filter(({ code }) => CAUSES.includes(code)), depthScale(frames) ?? []].flat();
    const wider = error.code === 'too-little-data' ? widerWindow(frames) : '';
    const { code, flag, at } = error;
    const ring = code === 'too-little-data' ? ringAdvice(frames) : undefined;
    const message = [ring ?? error.message + wider, ...causes.map((cause) => cause.message)].join(' ');
    throw new InputError(message, definedOptions({ code, flag, at }));
  }
}

/** The frames, with a warning if an option names a physical unit and they name none. */
export function withUnitNoted(frames: Frames, given: object): Frames {
  const physical = (text: string) =>
    text.split(/[,=±]|\+\/?-/).some((part) => /\d/.test(part) && namesPhysicalUnit(part));
  const [name] =
    Object.entries(given).find(
      ([key, value]) => key !== 'type' && [value].flat().some((item) => typeof item === 'string' && physical(item)),
    ) ?? [];
  if (frames.lengthUnit !== 'file' || name === undefined) return frames;
  const message = `The data name no unit of length, so ${flagOf(name)} takes them to be in µm. If they are pixels, give --pixel-size.`;
  return { ...frames, warnings: [...frames.warnings, { code: 'unit-assumed', message }] };
}
