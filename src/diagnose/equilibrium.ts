/**
 * Whether tracks move as they can in equilibrium. With the common drift removed, there is no steady flow, and Brownian
 * steps are never positively correlated. Steps two apart are compared, since blur and noise correlate successive ones.
 * Inertia makes steps persist in equilibrium too, so persistence counts only where inertia cannot explain it.
 */

import { chiSquaredTail } from '../../search/distributions.js';
import { percent, rounded } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { STEPS } from '../tracks/clips.js';
import { tracksOf } from '../tracks/tracks.js';
import { axesOfFlow, type Figure, StepSums, SUM } from './step-sums.js';

interface EquilibriumTest {
  /** It allows for the number of effects sought, and errs on the high side. Null if the test could not be made. */
  pValue: number | null;
  /** Why it could not be made. */
  note?: string;
  /** A sentence on what was seen. */
  evidence?: string;
  /** How large an effect it could have seen. */
  detects?: string;
}

/** The frames in a step, and the tracks summed. In fast video, propulsion outgrows diffusion only over many frames. */
const STRIDES = [
  [1, 4500],
  [4, 1500],
  [16, 1500],
  [64, 1500],
];

/** The tests take means over tracks to be normal, which is unsafe with fewer, above all for the fourth moment. */
const FEWEST_TRACKS = 50;

/**
 * Effects up to these sizes are not held against a sample: a correlation, a non-Gaussian parameter below zero, and a
 * flow as a share of a step. They cover the slow eddies of a thermal fluid, and errors of linking.
 */
const TOLERATED = { persistence: 0.05, evenness: 0.02, flow: 0.1 };

/** Motion blur correlates successive steps by no more than this. */
const BLUR = 0.25;

/** An effect of this many errors beyond its tolerance is seen. */
const SEEN = 5;

/** The chance that a figure exceeds its limit by so much, by Student's t. */
function exceeds({ value, error, groups }: Figure, limit: number): number {
  return value > limit && error > 0 ? chiSquaredTail(((value - limit) / error) ** 2, 1, groups) / 2 : 1;
}

const stepOf = (sums: Float64Array, dimension: number): number =>
  Math.sqrt(sums[SUM.square] / sums[SUM.mobile] / dimension);

const stepsText = ({ stride }: StepSums): string => (stride === 1 ? 'steps of one frame' : `steps of ${stride} frames`);

/** What inertia could do to these data. */
interface Inertia {
  /** The most that steps two apart can be correlated. */
  persistence: number;
  /** The thermal flow of one frame, as a share of a step: 1/√N. It outlasts many frames where momentum is conserved. */
  flow: number;
}

/**
 * Velocities forget at least as fast as they start to, so steps two apart are correlated by less than ρ₁², with ρ₁ that
 * of successive steps. Molecular dynamics has slower tails, so data in a periodic box are allowed any persistence.
 */
function inertiaOf(frames: Frames, { total }: StepSums): Inertia {
  const successive = Math.max(0, total[SUM.lagOne] / total[SUM.square]);
  // The file's format is no evidence, so that the same tracks get the same test in any of them.
  const periodic = frames.window.periodic.some(Boolean);
  return {
    persistence: periodic ? Infinity : successive ** 2 + TOLERATED.persistence,
    flow: periodic || successive > BLUR ? Math.sqrt(frameCount(frames) / positionCount(frames)) : 0,
  };
}

/**
 * −α₂, with α₂ = ⟨d⁴⟩/((1 + 2/D)⟨d²⟩²) − 1. Thermal velocities are Gaussian, so α₂ is not negative; a swimmer's steady
 * speed makes it so. A few velocities that happen to be alike also scatter little, so the error is at least that of n
 * Gaussian steps, √(8/(D (D + 2) n)). Persistent steps count for fewer, down to one for each particle.
 */
function evennessOf(steps: StepSums, frames: Frames, persistence: number): Figure {
  const { dimension } = frames;
  const own = steps.figure(
    (sums) => 1 - (sums[SUM.fourth] * sums[SUM.tracks]) / ((1 + 2 / dimension) * sums[SUM.second] ** 2),
  );
  const tracks = steps.total[SUM.tracks];
  const particles = Math.min(tracks, positionCount(frames) / frameCount(frames));
  const independent = Math.max(particles, STEPS * tracks * Math.min(1, 1 - persistence));
  return { ...own, error: Math.max(own.error, Math.sqrt(8 / (dimension * (dimension + 2) * independent))) };
}

/** Persistence must either exceed what inertia allows, or come with steps too alike in length. */
function persistenceOf(steps: StepSums, frames: Frames, inertia: Inertia) {
  const correlation = steps.figure((sums) => sums[SUM.lagTwo] / sums[SUM.square]);
  const evenness = evennessOf(steps, frames, correlation.value);
  const persists = exceeds(correlation, TOLERATED.persistence);
  const [tooEven, tooLong] = [exceeds(evenness, TOLERATED.evenness), exceeds(correlation, inertia.persistence)];
  const pValue = Math.max(persists, 2 * Math.min(tooEven, tooLong));
  const seen = `${stepsText(steps)} are correlated by ${rounded(correlation.value, 2)} ± ${rounded(correlation.error, 1)} with the next but one`;
  const reason =
    tooEven < tooLong
      ? `their lengths are more alike than thermal motion allows (α₂ = ${rounded(-evenness.value, 2)} ± ${rounded(evenness.error, 1)})`
      : 'that outlasts any inertia';
  const evidence = `With the drift removed, ${seen}, and ${reason}: the particles swim, or are carried by a flow.`;
  return { pValue, persists, seen, evidence, least: TOLERATED.persistence + SEEN * correlation.error };
}

/** The strongest wave of flow. A step is placed at its middle, so reversing time reverses it, whatever forces act. */
function flowOf(steps: StepSums, frames: Frames, inertia: Inertia) {
  const { dimension } = frames;
  const waves = Array.from({ length: steps.modes }, (_, mode) => {
    const own = steps.figure((sums) => sums[SUM.flow + mode] / sums[SUM.mobile] / stepOf(sums, dimension));
    return { ...own, mode, value: Math.abs(own.value), error: Math.hypot(own.error, inertia.flow) };
  });
  const pull = ({ value, error }: Figure): number => (value - TOLERATED.flow) / error;
  const strongest = waves.reduce((best, wave) => (pull(wave) > pull(best) ? wave : best));
  const [along, across] = axesOfFlow(strongest.mode, dimension).map((axis) => 'xyz'[axis]);
  const speed = (strongest.value * stepOf(steps.total, dimension)) / steps.stride;
  const evidence =
    `With the drift removed, there is a steady flow along ${along} that varies with ${across}, as in shear or a vortex: ` +
    `${lengthText(speed, frames)} a frame (RMS), or ${percent(strongest.value)} ± ${percent(strongest.error)} of the ${stepsText(steps)}.`;
  const pValue = 2 * steps.modes * exceeds(strongest, TOLERATED.flow);
  return { pValue, evidence, least: TOLERATED.flow + SEEN * strongest.error };
}

function areEnough(steps: StepSums): boolean {
  return steps.total[SUM.mobile] >= FEWEST_TRACKS && steps.figure(() => 0).error === 0;
}

/** A longer step may have gone either way round a periodic box, and joins unrelated places in any window. */
function areShort({ total }: StepSums, { window, dimension }: Frames): boolean {
  return stepOf(total, dimension) < Math.max(...window.size) / 6;
}

const untested = (note: string): EquilibriumTest => ({ pValue: null, note });

/** Tests the tracks for propulsion and for steady flow, on a sample whose size does not grow with the data. */
export function testEquilibrium(frames: Frames): EquilibriumTest {
  const tracks = tracksOf(frames);
  if ('reason' in tracks) return untested(tracks.reason);
  const [first, ...longer] = STRIDES.map(([stride, budget]) => new StepSums(tracks, stride, budget));
  if (!areEnough(first)) return untested(`Too few tracks of moving particles last ${STEPS + 1} frames.`);
  if (!areShort(first, frames)) return untested('The frames are too far apart for the tracks to show the motion.');

  const inertia = inertiaOf(frames, first);
  const usable = [first, ...longer.filter((steps) => areEnough(steps) && areShort(steps, frames))];
  const flows = usable.map((steps) => flowOf(steps, frames, inertia));
  const walks = usable.map((steps) => persistenceOf(steps, frames, inertia));
  const [flow, walk] = [flows, walks].map((tests) => tests.toSorted((a, b) => a.pValue - b.pValue)[0]);
  const sought = flows.length + walks.length;
  const pValue = Math.min(1, sought * Math.min(flow.pValue, walk.pValue));
  const [leastFlow, leastWalk] = [flows, walks].map((tests) => Math.min(...tests.map(({ least }) => least)));

  const persistent = walks.find(({ persists }) => sought * persists < 0.01);
  const swimming =
    persistent || inertia.persistence === Infinity
      ? 'swimming at one speed'
      : `a correlation of ${rounded(leastWalk, 2)} between steps`;
  const detects = leastFlow < 1 ? `${swimming}, or a flow of ${percent(leastFlow)} of a step` : swimming;
  // A flow makes steps persist too, and is the more exact account.
  if (pValue < 0.05)
    return {
      pValue,
      evidence: (sought * flow.pValue < 0.01 || flow.pValue < walk.pValue ? flow : walk).evidence,
      detects,
    };
  const evidence = persistent
    ? `With the drift removed, ${persistent.seen}. Inertia does that in equilibrium, but so do swimmers of unequal speeds.`
    : `With the drift removed, ${walks[0].seen}, and no steady flow is seen.`;
  return { pValue, evidence, detects };
}
