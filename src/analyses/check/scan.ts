import { screenedCoulomb } from '../../../models/screened-coulomb.js';
import { chooseBlocks, errorOfSum } from '../../../search/blocks.js';
import { InputError } from '../../base/errors.js';
import { layoutFor } from '../../measure/conditions.js';
import { correctedTemperatures } from '../../measure/corrected.js';
import { cellsOf } from '../../measure/layout.js';
import type { Runner } from '../../measure/runner.js';
import type { Sample } from '../../measure/sample.js';
import { type ErrorOfSum, excessPressure, hyperRatio, type TemperatureSums } from '../../measure/temperatures.js';
import { forceTapers, weightingFor } from '../../measure/weights.js';
import { paperWeighting } from '../estimate/paper-loss.js';
import { bjerrumLengthIn } from '../given-potential/medium.js';
import type { CheckSettings } from './options.js';
import type { ScanRow } from './result.js';
import { combined, estimateOf } from './sums.js';

/** By default the cutoff is this many of the longest screening length beyond the wall. */
const DECAYS = 10;

/**
 * The paper's Table II: for each screening length, the charge that makes T_h^(1) = 1, and the other orders there. Every
 * T_h^(s) is proportional to Z², so one pass with any charge gives a row.
 */
export async function scanScreeningLengths(
  sample: Sample,
  settings: CheckSettings,
  run: Runner,
): Promise<{ rows: ScanRow[]; cutoff: number }> {
  const { scan: lengths = [], diameter, orders, raw } = settings;
  if (diameter === undefined)
    throw new InputError('--scan finds a charge for each screening length, which needs --diameter.');
  if (lengths.length === 0) throw new InputError('--scan needs screening lengths, such as 160nm,200nm,250nm.');
  const { bjerrumLength } = bjerrumLengthIn(sample.frames, settings.bjerrumLength);
  const { minDistance, longestRange } = sample.pairs[0].limits;
  const wall = Math.max(sample.survey.contact, 1.1 * minDistance);
  const { cutoff = Math.min(wall + DECAYS * Math.max(...lengths), longestRange) } = settings;
  const layout = layoutFor(sample, cutoff);
  const weighting = raw ? { ...paperWeighting(cutoff), regions: sample.regions } : weightingFor(sample, cutoff);
  const tapers = raw ? [] : forceTapers(sample, minDistance, cutoff);
  const summed = raw ? { ...sample, corrections: [] } : sample;

  const rows: ScanRow[] = [];
  for (const screeningLength of lengths) {
    // This charge gives 1 kT at contact, so that no power of the force overflows.
    const charge = Math.sqrt(diameter / bjerrumLength) * (1 + diameter / (2 * screeningLength));
    const potential = screenedCoulomb({ screeningLength, charge, diameter, bjerrumLength, cutoff });
    const { sums } = await correctedTemperatures(summed, { potential, orders, layout, weighting, tapers }, run);
    rows.push({ screeningLength, ...rescaled(sums, charge, settings.blockFrames !== undefined) });
  }
  return { rows, cutoff };
}

/** The row in which the lowest order other than 1 is nearest to 1. */
export function closestRow(rows: ScanRow[]): { screeningLength: number; charge: number } {
  const [best] = rows
    .flatMap(({ screeningLength, charge, hyper }) => {
      const [lowest] = hyper.filter(({ order }) => order !== 1).sort((a, b) => a.order - b.order);
      return charge ? [{ screeningLength, charge: charge.value, miss: Math.abs((lowest?.value ?? 1) - 1) }] : [];
    })
    .sort((a, b) => a.miss - b.miss);
  if (!best) {
    throw new InputError('No charge gives T_h^(1) = 1 at any length of --scan. Check their unit, and --diameter.');
  }
  return { screeningLength: best.screeningLength, charge: best.charge };
}

function rescaled(sums: TemperatureSums, trialCharge: number, fixedSlices: boolean): Omit<ScanRow, 'screeningLength'> {
  const { layout } = sums;
  const orders = sums.orders.slice(0, -1);
  const first = hyperRatio(sums, orders.length);
  if (!(first.value > 0)) return { charge: null, hyper: [] };
  const indicators = [first.influence, excessPressure(sums).influence];
  const blocks = chooseBlocks({ ...cellsOf(layout), fixedSlices }, indicators);
  const errorOf: ErrorOfSum = (terms) => errorOfSum(terms, blocks);
  const charge = trialCharge / Math.sqrt(first.value);
  const hyper = orders.map((order, index) => {
    const ratio = hyperRatio(sums, index);
    const value = ratio.value / first.value;
    const { influence } = combined([ratio, first], [1 / first.value, -value / first.value]);
    return { order, ...estimateOf({ value, influence }, errorOf) };
  });
  return { charge: { value: charge, error: (charge * errorOf(first.influence)) / (2 * first.value) }, hyper };
}
