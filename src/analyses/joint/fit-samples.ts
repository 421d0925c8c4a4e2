import { EVEN_WEIGHTS } from '../../../search/loss.js';
import { runPilot } from '../../../search/pilot.js';
import type { Control, Loss } from '../../../search/progress.js';
import { stepRecorder } from '../../../search/search.js';
import { sum } from '../../base/numbers.js';
import { summariseRadii } from '../../frames/build/radii.js';
import { type Frames, positionCount } from '../../frames/frames.js';
import { type Runner, withRunner } from '../../measure/runner.js';
import { fitPrepared } from '../fit/fit.js';
import { type FitOptions, type FitSettings, modelOf, resolveFit, weightsOf } from '../fit/options.js';
import type { DataSummary, FitResult, SampleResult } from '../result.js';
import { explainRefusal, withUnitNoted } from '../sample/explanations.js';
import { checkOptions, checkTerms, namedSamples } from './checks.js';
import { jointFindings } from './findings.js';
import { jointMeasure } from './measure.js';
import { fitAlone, type Member, type NamedSample } from './member.js';
import { pooledRadii } from './radii.js';
import { jointScope } from './scope.js';

/**
 * Infers one u(r) from several independent samples, each with its own window, density and field, and tests whether they
 * share it. The options are those of `fit`, and apply to every sample. `samples` in the result has each one fitted alone.
 */
export async function fitSamples(
  samples: readonly (Frames | NamedSample)[],
  { onProgress, signal, ...given }: FitOptions = {},
): Promise<FitResult & { samples: SampleResult[] }> {
  const named = namedSamples(samples);
  const all = named.map(({ frames }) => frames);
  const settings = resolveFit(given, all[0]);
  checkOptions(named, settings);
  weightsOf(settings, modelOf(settings, all[0]).model);
  const pooled = pooledRadii(all, settings);
  const control = { onProgress, signal };
  const largest = all.reduce((a, b) => (positionCount(b) > positionCount(a) ? b : a));
  return withRunner(largest, { ...control, threads: settings.threads }, async (run) => {
    const members: Member[] = [];
    for (const { name, frames } of named) {
      const sample = { name, frames: { ...withUnitNoted(frames, given), meanRadii: pooled?.means } };
      members.push(await fitAlone(sample, resolveFit(given, frames), run, control));
      checkTerms(members);
    }
    const joint = await fitTogether(members, settings, run, control);
    const results = members.map(({ result }) => result);
    const data = { ...pooledData(results), ...(pooled && { radii: summariseRadii(pooled.radii) }) };
    return { ...joint, data, samples: results };
  });
}

/** The same search as for one sample, on the sum of their conditions. */
async function fitTogether(
  members: Member[],
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<FitResult> {
  const [{ prepared: first }] = members;
  const scopes = first.scopes.map((_, n) => jointScope(members, n, settings.cutoff));
  const { measure, sharesOf } = jointMeasure(members);
  const steps: Loss[] = [];
  const seen = scopes.map((_, n) => members.map(({ prepared }) => prepared.pilot.pairs[n].potential));
  const pilot = await runPilot(measure, scopes, {
    weights: { ...EVEN_WEIGHTS, moves: Number(settings.moves !== 0) },
    reach:
      settings.cutoff ??
      seen.map((own, n) => Math.min(scopes[n].longestRange, Math.max(...own.map(({ cutoff }) => cutoff)))),
    onStep: stepRecorder(steps, control),
  }).catch(explainRefusal(first.selected));
  // Isotropy is no condition of a sample whose aspect was fitted to it.
  const aspect = members.find(({ prepared }) => prepared.aspect)?.prepared.aspect;
  return fitPrepared(
    { ...first, scopes, measure, pilot, steps, aspect },
    { ...settings, structure: undefined },
    run,
    control,
    (prepared, evidence, runner) => jointFindings(members, sharesOf(evidence.request), prepared, evidence, runner),
  );
}

/** The counts of all the samples, with the window and the density of the first. */
function pooledData(samples: SampleResult[]): DataSummary {
  const all = samples.map(({ data }) => data);
  const [frames, positions] = [sum(all.map((data) => data.frames)), sum(all.map((data) => data.positions))];
  const [{ source }] = all;
  return {
    ...all[0],
    frames,
    positions,
    particlesPerFrame: {
      min: Math.min(...all.map(({ particlesPerFrame }) => particlesPerFrame.min)),
      mean: positions / frames,
      max: Math.max(...all.map(({ particlesPerFrame }) => particlesPerFrame.max)),
    },
    ...(source && { source: { ...source, files: all.flatMap((data) => data.source?.files ?? []) } }),
  };
}
