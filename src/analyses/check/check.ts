import { InputError } from '../../base/errors.js';
import { resolveOptions } from '../../base/options.js';
import { densityOf, expectFrames, type Frames, frameCount } from '../../frames/frames.js';
import { changing } from '../../measure/corrected.js';
import { withRunner } from '../../measure/runner.js';
import { windowLimitOf } from '../../measure/survey.js';
import type { Context } from '../context.js';
import { correctPositions } from '../correct/correct-positions.js';
import { modelCorrection } from '../correct/corrections.js';
import type { HeldPair } from '../estimate/hold-potential.js';
import { givenPairs, holdPotential } from '../estimate/hold-potential.js';
import { paperWeighting } from '../estimate/paper-loss.js';
import { describingOption, resolvePotential } from '../given-potential/resolve.js';
import { resultIn } from '../given-potential/terms.js';
import type { Judgement } from '../judge/judge.js';
import { judge } from '../judge/judge.js';
import { choosePlan } from '../plan/choose-plan.js';
import { explained, withUnitNoted } from '../sample/explanations.js';
import { hasLayer, savedLayer } from '../sample/layer-options.js';
import { settingsOf } from '../sample/options.js';
import { closuresApply, closureWarnings } from '../structure/measurement.js';
import { audit } from './audit.js';
import { correctingFactor } from './factor.js';
import { inherit } from './inherit.js';
import { CHECK_OPTIONS, type CheckOptions, type CheckSettings } from './options.js';
import type { CheckResult } from './result.js';
import { closestRow, scanScreeningLengths } from './scan.js';
import { driftWarnings } from './single-frames.js';

export { CHECK_OPTIONS, type CheckOptions };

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
    explained(frames, () => checkWith(withUnitNoted(data, given), settings, { run, signal })),
  );
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

async function checkWith(frames: Frames, settings: CheckSettings, context: Context): Promise<CheckResult> {
  const { run } = context;
  const { potential: source, ...options } = settings;
  if (settings.scan && hasLayer(settings))
    throw new InputError(
      "--scan is the paper's table, for a flat layer of equal spheres. Leave it out, or give --height-spread 0 and --size-spread 0.",
    );
  let positions = settings.scan && (await correctPositions(frames, options, context));
  let plan = positions && (await choosePlan(positions, { ...options, cutoff: undefined }, context));
  const scan = plan && (await scanScreeningLengths(plan.samples[0].sample, settings, run));
  const fromScan = scan && source === undefined && !describingOption(options);
  const chosen = fromScan ? { ...options, ...closestRow(scan.rows), cutoff: scan.cutoff } : options;
  const sample = { density: densityOf(frames), dimension: frames.dimension };
  const given = await resolvePotential(
    { ...chosen, potential: source, longest: windowLimitOf(frames), sample },
    frames,
  );
  positions ??= await correctPositions(frames, options, context);
  const held = givenPairs(positions.sample, given, options);
  plan ??= await choosePlan(positions, { ...options, cutoff: undefined }, context);
  const { diameter = given.wall || undefined } = savedLayer(resultIn(settings), options, frames.dimension);
  const correction = modelCorrection(plan.samples[0].sample, { ...options, diameter });
  const judged = async (pairs: HeldPair[]): Promise<Judgement> =>
    judge(await holdPotential(plan, pairs, context, correction), context);
  const {
    report,
    temperatures: { request, sums },
  } = await judged(held);

  const { frames: corrected, corrections } = plan.samples[0].sample;
  const [{ model, smoothing }] = held;
  const minDistance = Math.min(...held.map((each) => each.minDistance));
  const cutoff = Math.max(...held.map(({ potential }) => potential.cutoff));
  const { regions } = request.weighting;
  const summing = options.raw
    ? { request: { ...request, weighting: { ...paperWeighting(cutoff), regions }, tapers: [], nuisance: undefined } }
    : { request, sums, corrections: changing(corrections) };
  const { tests, blocks } = await audit(
    corrected,
    { ...summing, minDistance, diameter: options.diameter, fixedSlices: options.blockFrames !== undefined },
    run,
  );

  const caveat = report.temperatures.caveat?.concat(' So is the pressure.');
  const failed = report.verdict.status === 'inconsistent';
  const reasons = [
    ...report.verdict.reasons,
    failed && (await correctingFactor(held, report, judged)),
    given.measured &&
      `The potential is taken to be exact: its own uncertainty is not counted${failed ? ', and may explain this' : ''}.`,
    fromScan && "The potential is the scan's closest row, and is taken to be exact. `pairfit fit` finds the best one.",
  ];
  return {
    analysis: 'check',
    ...report,
    settings: {
      ...settingsOf(options),
      ...report.settings,
      ...(given.formula && { formula: given.formula }),
      blocks: blocks.count,
      tiles: blocks.count / blocks.batches,
      blockFrames: Math.round(frameCount(corrected) / blocks.batches),
    },
    model,
    ...(smoothing && { smoothing }),
    ...tests,
    temperatures: { ...tests.temperatures, ...(caveat && { caveat }) },
    sumRule: { ...report.sumRule, ...tests.sumRule },
    ...(scan && { scan: scan.rows }),
    verdict: { ...report.verdict, reasons: reasons.filter((reason) => typeof reason === 'string') },
    warnings: [
      ...report.warnings,
      ...driftWarnings(tests.singleFrames),
      ...(closuresApply(report) ? closureWarnings(tests.structure, frames) : []),
    ],
  };
}
