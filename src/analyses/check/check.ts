import type { Warning } from '../../base/errors.js';
import { rounded } from '../../base/numbers.js';
import { resolveOptions } from '../../base/options.js';
import { lengthText } from '../../base/units.js';
import { densityOf, expectFrames, type Frames, frameCount } from '../../frames/frames.js';
import { type Runner, withRunner } from '../../measure/runner.js';
import { windowLimitOf } from '../../measure/survey.js';
import { describingOption, type GivenPotential, resolvePotential } from '../given-potential/resolve.js';
import { resultIn } from '../given-potential/terms.js';
import { paperWeighting } from '../paper-loss.js';
import { noiseOf } from '../sample/checks.js';
import { explainRefusal, withUnitNoted } from '../sample/explanations.js';
import { closuresApply, closureWarnings } from '../structure/measurement.js';
import { assess } from './assess.js';
import { audit } from './audit.js';
import { correctingFactor } from './factor.js';
import { inherit } from './inherit.js';
import { CHECK_OPTIONS, type CheckOptions, type CheckSettings } from './options.js';
import type { CheckResult } from './result.js';
import { closestRow, scanScreeningLengths } from './scan.js';
import { driftWarnings } from './single-frames.js';

export { CHECK_OPTIONS, type CheckOptions };

/** Cutting off more than this many kT is worth a warning. */
const NOTICEABLE = 0.05;

/**
 * Tests a given pair potential against snapshots in equilibrium, by every test of Han and Grier (2005), and gives a
 * verdict. The potential is a model or a formula with the given parameters, or `potential`: a result, a table, or a curve.
 * With `scan` and no potential, it is the scan's best row. Bad input rejects with an `InputError`.
 */
export async function check(frames: Frames, { onProgress, signal, ...given }: CheckOptions = {}): Promise<CheckResult> {
  expectFrames(frames);
  const resolved = resolveOptions(CHECK_OPTIONS, given, frames);
  const { frames: data, settings, warnings } = inherit(frames, resolved, resultIn(resolved));
  const result = await withRunner(frames, { onProgress, signal, threads: settings.threads }, (run) =>
    checkWith(withUnitNoted(data, given), settings, run).catch(explainRefusal(frames)),
  );
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

async function checkWith(frames: Frames, settings: CheckSettings, run: Runner): Promise<CheckResult> {
  const { potential: source, ...options } = settings;
  const scan = settings.scan && (await scanScreeningLengths(frames, settings, run));
  const fromScan = scan && source === undefined && !describingOption(options);
  const chosen = fromScan ? { ...options, ...closestRow(scan.rows), cutoff: scan.cutoff } : options;
  const sample = { density: densityOf(frames), dimension: frames.dimension };
  const given = await resolvePotential(
    { ...chosen, potential: source, longest: windowLimitOf(frames), sample },
    frames,
  );
  const { report, request, sums, frames: corrected, tested } = await assess(frames, given, options, run);
  const { model, parameters, smoothing } = tested[0].given;
  const minDistance = Math.min(...tested.map(({ curve }) => curve.r[0]));
  const cutoff = Math.max(...tested.map((each) => each.given.potential.cutoff));
  const { regions } = request.weighting;
  const summing = options.raw
    ? { request: { ...request, weighting: { ...paperWeighting(cutoff), regions }, tapers: [], nuisance: undefined } }
    : { request, sums, noise: noiseOf(frames, options) };
  const { tests, blocks } = await audit(
    corrected,
    { ...summing, minDistance, diameter: options.diameter, fixedSlices: options.blockFrames !== undefined },
    run,
  );

  const caveat = report.temperatures.caveat?.concat(' So is the pressure.');
  const failed = report.verdict.status === 'inconsistent';
  const reasons = [
    ...report.verdict.reasons,
    failed && (await correctingFactor(given, report, (other) => assess(frames, other, options, run))),
    given.measured &&
      `The potential is taken to be exact: its own uncertainty is not counted${failed ? ', and may explain this' : ''}.`,
    fromScan && "The potential is the scan's closest row, and is taken to be exact. `pairfit fit` finds the best one.",
  ];
  return {
    analysis: 'check',
    ...report,
    settings: {
      ...report.settings,
      ...(given.formula && { formula: given.formula }),
      blocks: blocks.count,
      tiles: blocks.count / blocks.batches,
      blockFrames: Math.round(frameCount(corrected) / blocks.batches),
    },
    model,
    parameters,
    ...(smoothing && { smoothing }),
    potential: tested[0].curve,
    ...tests,
    temperatures: { ...tests.temperatures, ...(caveat && { caveat }) },
    sumRule: { ...report.sumRule, ...tests.sumRule },
    ...(scan && { scan: scan.rows }),
    verdict: { ...report.verdict, reasons: reasons.filter((reason) => typeof reason === 'string') },
    warnings: [
      ...given.warnings.filter(({ code }) => !report.warnings.some((other) => other.code === code)),
      ...tested.flatMap((each) => cutoffWarnings(each.given, frames)).slice(0, 1),
      ...report.warnings,
      ...driftWarnings(tests.singleFrames),
      ...(closuresApply(report) ? closureWarnings(tests.structure, frames) : []),
    ],
  };
}

function cutoffWarnings({ energyAtCutoff, potential }: GivenPotential, frames: Frames): Warning[] {
  if (Math.abs(energyAtCutoff) <= NOTICEABLE) return [];
  const message =
    `The potential is still ${rounded(energyAtCutoff, 2)} kT at ${lengthText(potential.cutoff, frames)}, where it is switched off, ` +
    'so what is tested lacks its tail. Give a longer --cutoff, or a table that reaches farther.';
  return [{ code: 'short-cutoff', message }];
}
