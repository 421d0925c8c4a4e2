/** Decides what to do about localisation noise and motion blur, from the options, the tracks and the locator. */
import { InputError } from '../../base/errors.js';
import {
  blurReservation,
  blurUnknownWarning,
  type Fault,
  faultRecord,
  faultWarning,
  noiseRecord,
} from '../../diagnose/camera-faults.js';
import { noiseLevel } from '../../diagnose/noise-level.js';
import type { StuckParticles } from '../../diagnose/stuck-particles.js';
import type { Frames } from '../../frames/frames.js';
import { addVariance, removeVariance, type Variance } from '../../measure/noise.js';
import type { SumCorrection } from '../../measure/sample.js';
import { type Survey, wallWidth } from '../../measure/survey.js';
import { SURVEY } from '../../measure/survey-constants.js';
import { type PairVariance, pairVarianceOf, STATED_NOISE } from '../../tracks/exposure.js';
import { clearVariances, type Motion, SIGNIFICANT } from '../../tracks/motion.js';
import { measurePairSteps } from '../../tracks/pair-steps.js';
import { type NoTracks, type Tracks, tracksOf } from '../../tracks/tracks.js';
import type { SampleOptions } from '../sample/options.js';

/** What the first stage has found by the time that the sums' corrections are estimated. */
export interface Evidence {
  survey: Survey;
  stuck: StuckParticles;
  camera: Motion | NoTracks;
}

const NOTHING = { name: 'localisation noise', passes: [], common: true };

export function cameraCorrection(
  frames: Frames,
  options: SampleOptions & { loss?: string },
  evidence: Evidence,
): SumCorrection {
  const { noise, exposure, ignoreNoise } = options;
  const { survey, camera, stuck } = evidence;
  const given = noise && perAxis(noise, frames);
  const width = wallWidth(survey);
  const motion = 'reason' in camera || camera.doubt ? undefined : camera;
  const fault = motion && faultOf(frames, motion, survey, { given, exposure, byType: options.byType });
  if (fault && !(given && exposure === undefined)) return correctionFor(frames, fault, options);

  const least = Math.sqrt(SURVEY.camera.negligible) * width;
  const located = frames.source?.locator?.noise;
  const stated = located ?? frames.source?.noiseEstimate ?? stuck.scatter?.[0] ?? 0;
  // Tracks that would have shown such noise have the last word.
  if (motion && !given && stated ** 2 > 2 * SIGNIFICANT * motion.netVariance[0].error) return NOTHING;
  const automatic = !given && !ignoreNoise && options.loss !== 'paper';
  const sizes = given ?? (automatic && located && located > least ? perAxis([located], frames) : undefined);
  const warning =
    exposure && !motion
      ? blurUnknownWarning(camera)
      : fault?.code === 'motion-blur'
        ? faultWarning(frames, fault, '--noise alone replaces what was measured. Leave it out, or add --exposure')
        : given || !sizes
          ? noiseLevel(frames, { given, motion, scatter: stuck.scatter, least })
          : undefined;
  if (!sizes?.some((size) => size > 0) || (motion && exposure !== undefined)) return { ...NOTHING, warning };
  const passes = removeVariance({ axes: sizes.map((size) => size ** 2) }, options.seed, given ? 0 : STATED_NOISE);
  const told = noiseRecord(frames, sizes, given ? undefined : STATED_NOISE);
  return { ...NOTHING, passes, noise: sizes, record: told.record, warning: warning ?? told.warning };
}

function perAxis(noise: number[], { dimension }: Frames): number[] {
  if (noise.length !== 1 && noise.length !== dimension) {
    throw new InputError(`--noise takes one length, or one for each of the ${dimension} axes; not ${noise.length}.`, {
      flag: '--noise',
    });
  }
  return Array.from({ length: dimension }, (_, axis) => noise[axis] ?? noise[0]);
}

/** Undefined where the tracks show none that matters. */
function faultOf(
  frames: Frames,
  motion: Motion,
  survey: Survey,
  { given, exposure, byType }: { given?: number[]; exposure?: number; byType?: boolean },
): Fault | undefined {
  const located = frames.source?.locator?.noise;
  const stated = given !== undefined && exposure !== undefined;
  const seen = clearVariances(motion).some(Boolean);
  if (!(stated || seen || exposure || located)) return undefined;
  // The steps in a simulator's file may have inertia or collisions, but no camera unless the user says so.
  if (exposure === undefined && /^(LAMMPS|GROMACS|GSD|DCD|H5MD|XYZ)/.test(frames.source?.format ?? ''))
    return undefined;

  const [{ value: D }, { value: net }] = [motion.diffusion[0], motion.netVariance[0]];
  const pairs = measurePairSteps(tracksOf(frames) as Tracks, survey.contact, Math.sqrt(2 * Math.abs(D + net)));
  const noise = stated ? { sizes: given, exact: true } : located ? { sizes: [located], exact: false } : undefined;
  const variance = pairVarianceOf(motion, pairs, survey.contact, { exposure, noise });
  const blur = (D * variance.exposure.value) / 3;
  if (byType) variance.atWall.error = Math.hypot(variance.atWall.error, SURVEY.unlikeDiffusion * blur);
  const { atWall, free } = variance;
  if (!(stated || seen || exposure || Math.abs(atWall.value) > 2 * atWall.error)) return undefined;
  const area = wallWidth(survey) ** 2;
  const size = Math.max(Math.abs(atWall.value), atWall.error, Math.abs(free[2] ?? 0));
  if (!stated && (size < SURVEY.camera.negligible * area || net > SURVEY.camera.mostNoise * area)) return undefined;
  const known = exposure !== undefined || located !== undefined;
  const least = known ? variance.exposure.value : Math.min(1, (-3 * net) / D);
  const { sureBlur, mostBlur, doubtAtMost } = SURVEY.camera;
  // It is close pairs that feel the wall, and the water between them slows them.
  const strength = (D * Math.min(1, variance.mobility) * least) / 3 / area;
  const excess = strength / mostBlur;
  const doubt = doubtAtMost * Math.max(0, Math.min((strength - sureBlur) / (mostBlur - sureBlur), 1));
  atWall.error = Math.hypot(atWall.error, doubt * atWall.value);
  const strongest = free[2] > Math.abs(atWall.value) ? free[2] : atWall.value;
  return {
    ...variance,
    code: strongest > 0 ? 'localisation-noise' : 'motion-blur',
    motion,
    stated,
    known,
    // Half of the limit leaves a margin.
    ...(excess > 1 && { enough: least / excess / 2 }),
  };
}

function correctionFor(frames: Frames, fault: Fault, options: SampleOptions & { loss?: string }): SumCorrection {
  const blurred = fault.code === 'motion-blur';
  const reservation = blurReservation(fault);
  const off = blurred ? options.ignoreBlur && '--ignore-blur' : options.ignoreNoise && '--ignore-noise';
  const cause = options.loss === 'paper' ? '--loss paper' : off;
  if (cause) return { ...NOTHING, reservation, warning: faultWarning(frames, fault, `${cause} turns that off`) };
  return {
    name: blurred ? 'motion blur' : 'localisation noise',
    passes: passesFor(fault, options.seed),
    noise: fault.free.map((own) => Math.sqrt(Math.max(Math.abs(own), fault.atWall.value))),
    positions: SURVEY.correctedPositions,
    common: true,
    record: faultRecord(frames, fault),
    warning: faultWarning(frames, fault),
    reservation,
  };
}

function passesFor({ free, stiff, atWall }: PairVariance, seed: number): SumCorrection['passes'] {
  const [gained, lost] = [1, -1].map((sign): Variance => {
    const variance = stiff.variance.map(
      (own) => sign * own + Math.min(0, Math.max(...free.map((each) => sign * each))),
    );
    const axes = free.map((own) => Math.max(0, sign * own));
    return { axes, ...(variance.length > 1 && { pairs: { r: stiff.r, variance } }) };
  });
  // Each is judged by the last axis, and by the pairs in the wall.
  const [noise, blur] = [1, -1].map((sign) => Math.max(0, sign * atWall.value, sign * (free[2] ?? 0)));
  const clear = Math.abs(atWall.value) > atWall.error;
  const doubt = clear ? atWall.error / Math.abs(atWall.value) : 0;
  return [
    ...(noise > SURVEY.lesserFault * blur ? removeVariance(gained, seed, atWall.value > 0 ? doubt : 0) : []),
    ...(blur > SURVEY.lesserFault * noise ? addVariance(lost, seed, atWall.value < 0 ? doubt : 0) : []),
    ...(clear ? [] : addVariance({ axes: free.map(() => atWall.error) }, seed, 1, 0)),
  ];
}
