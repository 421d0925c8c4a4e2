/** The facts that results share, as rows. */

import { isLawSum, partsOf } from '../analyses/laws/names.js';
import type { DataSummary, PotentialResult, PotentialSummary, Temperatures, Verdict } from '../analyses/result.js';
import { rounded } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { lengthText, type Units } from '../base/units.js';
import { shapeText } from '../frames/window/window-text.js';
import { undoing } from '../measure/aspect.js';
import { countText, estimateText, lengthEstimateText, numberText, pValueText, unitText } from './numbers.js';
import { quantityOf } from './quantities.js';
import { labelled, type Row } from './rows.js';

const MODEL_NAMES = new Map([
  ['screened-coulomb', 'screened Coulomb'],
  ['power-law', 'power law'],
  ['lennard-jones', 'Lennard-Jones'],
  ['van-der-waals', 'van der Waals'],
]);

/** A model in words, with its `formula` written out if that is given. */
export function modelName(model: string, formula?: unknown): string {
  const parts = isLawSum(model) ? partsOf(model) : [model];
  const named = (part: string): string =>
    part === 'formula' && typeof formula === 'string' ? formula : (MODEL_NAMES.get(part) ?? part);
  return parts.map(named).join(' + ');
}

/** "u(2.45 µm)", with enough figures for a steep wall. */
export function energyLabel(distance: number, units: Units): string {
  return `u(${`${numberText(distance, 5)} ${unitText(units)}`.trimEnd()})`;
}

/** The units, and the model whose parameters are meant. */
type Naming = Units & { model?: string };

/** A parameter's symbol. `referenceEnergy` is u at the reference distance. */
export function parameterName(name: string, naming: Naming, referenceDistance?: unknown): string {
  if (name === 'referenceEnergy' && typeof referenceDistance === 'number')
    return energyLabel(referenceDistance, naming);
  return quantityOf(name, naming.model)?.label ?? name;
}

/** What follows the value of a parameter that is shown by a symbol: " (screening length)". */
export function meaningOf(name: string, naming: Naming): string {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const symbol = parameterName(name, naming);
  return name === 'referenceEnergy' || symbol === name || symbol === words ? '' : ` (${words})`;
}

/** A parameter with its unit. `like` is a value whose unit it should share. */
export function parameterText(name: string, estimate: Estimate, naming: Naming, like?: number): string {
  const { energy, length } = quantityOf(name, naming.model) ?? {};
  if (isLength(name, naming)) return lengthEstimateText(estimate, naming, like);
  const lengths = length && `${unitText(naming) || '(file units)'}${['', '²', '³'][length - 1] ?? `^${length}`}`;
  return [estimateText(estimate), energy && 'kT', lengths].filter(Boolean).join(' ');
}

export function isLength(name: string, { model }: Naming): boolean {
  const { energy, length } = quantityOf(name, model) ?? {};
  return length === 1 && !energy;
}

export function rangeText(from: number, to: number, units: Units): string {
  return `${rounded(from, 3)} to ${lengthText(to, units)}`;
}

export function dataRows(data: DataSummary): Row[] {
  const { frames, positions, dimension, density, window, source } = data;
  const unit = unitText(data);
  const files = source?.files ?? [];
  const name = files.length > 2 ? `${files[0]} and ${files.length - 1} more files` : files.join(', ');
  const { periodic } = window;
  const kind = periodic.every(Boolean)
    ? 'periodic box'
    : periodic.some(Boolean)
      ? 'partly periodic box'
      : 'open window';
  const size = `${window.size.map((side) => numberText(side, 4)).join(' × ')} ${unit || 'file units'}`;
  const per = unit ? `${unit}${dimension === 2 ? '²' : '³'}` : `unit ${dimension === 2 ? 'area' : 'volume'}`;
  return labelled('Data', [
    `${name && `${name}: `}${countText(positions, 'position')} in ${countText(frames, 'frame')}, ${dimension}D`,
    `${[`${kind} of ${size}`, shapeText(window, data)].filter(Boolean).join(', ')}; ${numberText(density)} particles per ${per}`,
  ]);
}

/** The status and its evidence: "consistent (p = 0.42 over 6 tests)". */
export function verdictText({ status, pValue, chiSquared, degreesOfFreedom, tests }: Verdict): string {
  if (pValue === null || status === 'undetermined') return status;
  if (tests)
    return `${status} (${pValueText(pValue)} over ${countText(tests.filter((test) => test.pValue !== null).length, 'test')})`;
  const test =
    chiSquared === undefined || degreesOfFreedom === undefined
      ? ''
      : `, χ² = ${numberText(chiSquared)} for ${numberText(degreesOfFreedom)} degrees of freedom`;
  return `${status} (${pValueText(pValue)}${test})`;
}

export function verdictRows(verdict: Verdict): Row[] {
  return labelled('Verdict', [verdictText(verdict), ...verdict.reasons]);
}

export const NO_TEMPERATURES = 'undefined: u has a hard core or a jump, and too little smooth force';

/** Whether the temperatures mean anything. Without a smooth force that stands out, each is noise over noise. */
export function hasTemperatures({ hyper: [first], caveat }: Pick<Temperatures, 'hyper' | 'caveat'>): boolean {
  return !caveat || (first !== undefined && first.error < Math.abs(first.value) / 4);
}

/** What results call `chiSquared`. Called that, it would be looked up in the wrong table. */
export function hotellingText(value: number, freedom?: number): string {
  return `Hotelling's T² = ${numberText(value)} for ${numberText(freedom)} degrees of freedom`;
}

/** The test of the trial moves. */
export function moveRows({ moves }: PotentialResult): Row[] {
  return labelled('Trial moves', [
    moves &&
      `${moves.perParticle} for each particle; ${hotellingText(moves.chiSquared, moves.degreesOfFreedom)}, beyond the sum rule`,
  ]);
}

/** The hard core and the jumps. */
export function edgeRows({ hardCore, jumps = [], data }: PotentialSummary): Row[] {
  return [
    ...labelled('Hard core', [hardCore && `diameter ${lengthEstimateText(hardCore.diameter, data)}`]),
    ...labelled(
      'Jump',
      jumps.map(({ distance, height }) => {
        const size = estimateText({ ...height, value: Math.abs(height.value) });
        return `u ${height.value > 0 ? 'falls' : 'rises'} by ${size} kT at r = ${lengthEstimateText(distance, data)}`;
      }),
    ),
  ];
}

/** T_h^(s)/T for each order, and x against y. */
export function temperatureRows({ hyper, anisotropy, caveat }: Temperatures): Row[] {
  if (!hasTemperatures({ hyper, caveat })) return labelled('T_h', [NO_TEMPERATURES]);
  const percent = { value: 100 * anisotropy.value, error: 100 * anisotropy.error };
  return [
    ...labelled(`T_h(${hyper.map(({ order }) => order)})`, [
      `${hyper.map(estimateText).join(', ')} (ideal: 1)`,
      caveat,
    ]),
    ['x against y', `ΔT/⟨T⟩ = (${estimateText(percent)})%`],
  ];
}

/** The fitted scales of the axes, which way each was off, and the pixel size that puts them right. */
export function aspectRows({ aspect, aspectZ, data: { pixelSize } }: PotentialResult): Row[] {
  // Within two error bars of 1, an axis is best left as it is.
  const logOf = (scale?: Estimate): number =>
    scale && Math.abs(scale.value - 1) > 2 * scale.error ? Math.log(scale.value) : 0;
  const textOf = (axis: string, others: string, scale: Estimate): string =>
    `${axis} was read as ${estimateText(scale)} times its true length, relative to ${others}: ` +
    (logOf(scale) === 0 ? 'no clear error' : `too ${scale.value > 1 ? 'long' : 'short'}`);
  const logs = (aspectZ ? [aspect, aspectZ] : [aspect]).map(logOf);
  const sizes = undoing(logs).map((factor, axis) => rounded(factor * (pixelSize?.[axis] ?? 1), 4));
  const remedy = pixelSize ? `--pixel-size ${sizes.join(',')}` : `multiplying the axes by ${sizes.join(', ')}`;
  return labelled('Stretch', [
    aspect && textOf('x', 'y', aspect),
    aspectZ && textOf('z', 'x and y', aspectZ),
    logs.some(Boolean) && `this result is corrected for that, as the data would be by ${remedy}`,
  ]);
}

/** What was given no weight, besides the strip along open edges. */
export function exclusionRows({ exclusions, data }: PotentialResult): Row[] {
  if (!exclusions) return [];
  const { closePairs, stuck, regions, shapes = [] } = exclusions;
  const parts = [
    closePairs && `${countText(closePairs.count, 'pair')} closer than ${lengthText(closePairs.distance, data)}`,
    stuck.length > 0 && countText(stuck.length, 'stuck particle'),
    regions.length + shapes.length > 0 && countText(regions.length + shapes.length, 'region'),
  ];
  return labelled('Excluded', [parts.filter(Boolean).join('; ')]);
}

/** The range of r, the smoothing, the noise, the blocks behind the error bars, and the corrections. */
export function settingRows({ settings, data, model, moves, pairs, corrections = [] }: PotentialSummary): Row[] {
  const { minDistance, cutoff, smoothing, noise, blockFrames, tiles, blocks } = settings;
  const frames = typeof blockFrames === 'number' ? ` of ${countText(blockFrames, 'frame')}` : '';
  const parts = [
    !pairs && `min distance ${lengthText(minDistance, data)}`,
    !pairs && `cutoff ${lengthText(cutoff, data)}`,
    moves && `${countText(moves.perParticle, 'trial move')} each`,
    model === 'spline' && typeof smoothing === 'number' && smoothing !== 1 && `smoothing ${numberText(smoothing)}`,
    Array.isArray(noise) &&
      corrections.length === 0 &&
      `noise ${noise.map((size) => lengthText(size, data)).join(' × ')}`,
  ];
  const rows = labelled('Settings', [
    parts.filter(Boolean).join(', '),
    typeof blocks === 'number' &&
      `errors (1 s.d.) from ${countText(blocks, 'block')}${frames}${Number(tiles) > 1 ? ` × 1/${tiles} window` : ''}`,
  ]);
  return [
    ...rows,
    ...labelled(
      'Corrected',
      corrections.map(({ description }) => description),
    ),
  ];
}
