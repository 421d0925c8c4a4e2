import { evenly } from '../../../models/potential.js';
import type { PotentialTable } from '../../../models/table.js';
import { definedOptions, resolveOptions } from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import { VERSION } from '../../base/version.js';
import { volumeOf } from '../../frames/window/window.js';
import { boundsOf } from '../../simulate/information.js';
import { type Blend, type Interaction, pairsOfTypes } from '../../simulate/mixture.js';
import type { GivenPair } from '../given-potential/given.js';
import { resultIn } from '../given-potential/terms.js';
import { isLawSum } from '../laws/names.js';
import { SCHEMA_VERSION } from '../result.js';
import { resolveSimulation } from '../simulate/options.js';
import { planSimulation } from '../simulate/plan.js';
import { checkMemory, type Simulation, simulationOf } from '../simulate/simulate.js';
import { pairNamed } from '../terms/pairs.js';
import { fitsOf, truthOptionsOf, VALIDATE_OPTIONS, type ValidateOptions } from './options.js';
import { hasBound, type Replica } from './replica.js';
import type { Truth, ValidationEvent, ValidationResult } from './result.js';
import { accuracyOf } from './statistics.js';
import { runReplicas } from './threads.js';

/** So fine that interpolating the truth adds no error beside a fit's, and still small to send to a thread. */
const TABLE_POINTS = 4000;
/** A fit's errors at nearby r are strongly correlated, so more points would hardly move the RMS or the coverage. */
const COMPARED_POINTS = 100;
/** u is compared from where it falls to the first of these energies until it is last as large as the second. */
const [HIGHEST, FAINTEST] = [3, 0.01];

/**
 * Simulates many replicas of an experiment, fits each, and compares the fits with the truth. The result is the same on
 * any number of threads. Once `signal` is aborted it holds the replicas so far, or rejects if there are not yet two.
 */
export async function validate(options: ValidateOptions & Control<ValidationEvent> = {}): Promise<ValidationResult> {
  const { onProgress, signal, ...given } = options;
  const settings = await resolveSimulation(truthOptionsOf(given));
  const resolved = resolveOptions(VALIDATE_OPTIONS, given, settings.units);
  const { replicas: total, precision, threads } = resolved;
  const fits = fitsOf(resolved, settings, resultIn(given));
  const whole = planSimulation(settings);
  checkMemory(whole);
  const simulation = simulationOf(settings, whole);
  const aspect = resolved.fitAspect ? settings.stretch : undefined;
  const truth = whole.mixture
    ? truthOfMixture(simulation, whole.mixture, settings.pairs ?? [], aspect)
    : truthOf(simulation, whole, aspect);

  const { potential: _, mixture: blend, ...plan } = whole;
  const table = tableOf(whole);
  const mixture = blend && {
    ...blend,
    pairs: blend.pairs.map((pair) => ({ table: tableOf(pair), scales: pair.scales })),
  };
  const slots: Replica[] = [];
  let done = 0;
  const report = (): void =>
    onProgress?.({ type: 'stage', stage: `${done} of ${total} replicas`, fraction: done / total });
  report();
  await runReplicas({ plan, table, mixture, truth, fits }, { replicas: total, threads, signal }, (replica, index) => {
    slots[index] = replica;
    done++;
    onProgress?.({ type: 'replica', done, total, truth, fits: replica.fits });
    report();
  });
  if (done < 2) signal?.throwIfAborted();

  const replicas = slots.filter(Boolean);
  const { frames, dimension, density, diameter, window } = simulation;
  const boxFrames = (frames * volumeOf(window) * density) / plan.particles;
  const moments = replicas.map((replica) => replica.moments);
  const { screeningLength } = truth.parameters;
  const bounds = hasBound(truth, plan) ? boundsOf(moments, { screeningLength, diameter, boxFrames }) : {};
  const models = fits.map((_, k) =>
    accuracyOf(
      replicas.map((replica) => replica.fits[k]),
      truth,
      { frames, precision, bounds },
    ),
  );
  const particlesPerFrame = replicas.reduce((sum, replica) => sum + replica.particlesPerFrame, 0) / done;
  const recorded = { ...resolved, model: models.map(({ model }) => model), potential: undefined, threads: undefined };
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    analysis: 'validate',
    finished: done === total,
    replicas: done,
    sample: { frames, dimension, density, particlesPerFrame },
    simulation,
    settings: definedOptions(recorded),
    truth,
    models,
    warnings: plan.warnings,
  };
}

/** Functions cannot cross threads, so every replica is given a potential as a fine table. */
function tableOf({ potential, scales }: Interaction): PotentialTable {
  const r = evenly(scales.wall, potential.cutoff, TABLE_POINTS);
  const at = (part: 'energy' | 'force'): number[] => r.map((x) => (x < potential.cutoff ? potential[part](x) : 0));
  return { r, u: at('energy'), force: at('force') };
}

function truthOfMixture(simulation: Simulation, { names, pairs }: Blend, saved: GivenPair[], aspect?: number): Truth {
  const all = pairsOfTypes(names.length).map(([a, b], n) => {
    const types: [string, string] = [names[a], names[b]];
    const values = Object.entries(pairNamed(saved, types)?.given?.parameters ?? {}).map(([name, { value }]) => [
      name,
      value,
    ]);
    return { types, ...truthOf({ ...simulation, parameters: Object.fromEntries(values) }, pairs[n], aspect) };
  });
  const { types: _, ...first } = all[0];
  return { ...first, pairs: all };
}

function truthOf(
  { model, formula, parameters, lengthUnit }: Simulation,
  { potential, scales }: Interaction,
  aspect?: number,
): Truth {
  const inward = evenly(potential.cutoff, scales.wall, TABLE_POINTS);
  const last = inward.find((r) => Math.abs(potential.energy(r)) >= FAINTEST) ?? potential.cutoff;
  const first = inward.find((r) => potential.energy(r) >= HIGHEST) ?? 0;
  // A bare hard core leaves no range between the two energies, and a soft one has few pairs near r = 0.
  const r = evenly(Math.max(first, last / 8), Math.max(last, 1.2 * first), COMPARED_POINTS);
  // Errors are given as shares of the truth, and u(r₁) is at a distance that each fit chooses anew.
  const known = isLawSum(model)
    ? Object.keys(parameters).filter((name) => parameters[name] && name !== 'referenceEnergy')
    : [];
  return {
    model,
    ...(formula && { formula }),
    parameters: { ...Object.fromEntries(known.map((name) => [name, parameters[name]])), ...(aspect && { aspect }) },
    potential: { r, u: r.map((x) => (x < potential.cutoff ? potential.energy(x) + 0 : 0)) },
    lengthUnit,
  };
}
