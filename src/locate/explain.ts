/** Explains a picture as a sum of known images: adds particles where the residual asks for them, fits, and drops. */
import { splitDoublets } from './doublets.js';
import { evenLight, fitLight, type Light, leastOf } from './light.js';
import { FIELD, type Scene } from './scene.js';
import type { Stamps } from './stamps.js';

/** What decides whether something is a particle. Lengths are in binned pixels. */
export interface Rules {
  /** The standard deviation of a pixel. */
  noise: number;
  /** The mean square of the residual around a typical particle. */
  misfit: number;
  /** The least amplitude, as a share of a typical particle's at that place. */
  threshold: number;
  /** The least distance between two particles, as a share of the mean of their diameters. */
  separation: number;
  /** The side of the background's cells. */
  cell: number;
  /** How many particles of the strongest kind a picture is expected to hold. */
  expected: number;
}

/** A picture whose strongest particles are fainter than this holds none. */
const FAINTEST = 0.2;
/** The threshold of the first pass, in which neighbours are not yet subtracted. */
const FIRST_THRESHOLD = 0.5;
const MAX_PASSES = 5;
/** Rounds of splitting doublets, and the separation from which they could not be kept apart. */
const SPLITS = 3;
const MOST_SEPARATION = 0.7;
/** Changes of an image, as a share of it, that are not worth a step: while particles are sought, and at the end. */
const ROUGH = 0.03;
const FINE = 0.002;

/** The address of `Rules` in kernels/particles.as.ts. */
function setRules({ space }: Scene, { kinds }: Stamps, { threshold, separation }: Rules, light: Light): number {
  const address = space.block('rules', 64);
  space.floats.set([threshold, separation, kinds.length, light.dimmest, ...light.coefficients], address / 4);
  return address;
}

/** Lists the peaks of each kind's matched filter in the workspace, and returns their number. */
function findCandidates({ space, residual }: Scene, { filters, kinds, norms }: Stamps, least: number): number {
  const { address, room } = space.peakList();
  return filters.reduce((count, filter, kind) => {
    const threshold = space.kernels.CANDIDATE.value * Math.max(least, kinds[kind].leastNorm / norms[kind]);
    return space.kernels.findPeaks(space.filtered(residual, filter), threshold, 0, address, count, room, kind);
  }, 0);
}

function add(scene: Scene, stamps: Stamps, rules: Rules, light: Light, candidates: number): void {
  const { space, residual, count } = scene;
  const address = setRules(scene, stamps, rules, light);
  scene.reserve(candidates);
  scene.index(2 * rules.separation * stamps.widest);
  const peaks = space.peakList().address;
  scene.count = space.kernels.addParticles(
    residual,
    stamps.address,
    scene.list,
    count,
    address,
    stamps.shapes,
    peaks,
    candidates,
  );
}

/** Chooses the kinds again, and drops what has faded or is crowded. Returns whether anything changed. */
function review(scene: Scene, stamps: Stamps, rules: Rules, light: Light): boolean {
  const { space, residual, list, count } = scene;
  const changed = stamps.shapes && space.kernels.chooseKinds(residual, stamps.address, list, count, stamps.shapes);
  const address = setRules(scene, stamps, rules, light);
  scene.index(2 * rules.separation * stamps.widest, 0);
  scene.count = space.kernels.dropParticles(residual, stamps.address, list, count, address);
  return changed > 0 || scene.count < count;
}

/** Whether a particle from `first` on lies well inside the picture. One at the edge uncovers no others. */
function anyInside(scene: Scene, first: number): boolean {
  for (let i = first; i < scene.count; i++) if (scene.get(i, FIELD.visible) > 0.9) return true;
  return false;
}

/** Fits the particles that a scene has, and then adds and drops some, up to `passes` times. */
export function improve(scene: Scene, stamps: Stamps, rules: Rules, passes: number): Light {
  scene.refine(stamps, 2, ROUGH);
  let light = fitLight(scene);
  if (review(scene, stamps, rules, light) && stamps.shapes) scene.refine(stamps, 2, ROUGH);
  for (let pass = 0; pass < passes; pass++) {
    scene.space.flatten(scene.residual, rules.cell);
    const before = scene.count;
    add(scene, stamps, rules, light, findCandidates(scene, stamps, rules.threshold * leastOf(light)));
    scene.refine(stamps, 3, ROUGH, before);
    if (!anyInside(scene, before)) break;
    scene.refine(stamps, 3, ROUGH);
    if (scene.count > 1.05 * before) light = fitLight(scene);
    if (review(scene, stamps, rules, light)) scene.refine(stamps, 2, ROUGH);
    if (scene.count <= before) break;
  }
  return light;
}

export function polish(scene: Scene, stamps: Stamps, rules: Rules, light: Light): void {
  scene.refine(stamps, 12, FINE);
  for (let round = 0; round < SPLITS && rules.separation < MOST_SEPARATION; round++) {
    const before = scene.count;
    if (splitDoublets(scene, stamps, rules.misfit) === 0) break;
    scene.refine(stamps, 12, FINE, 0, 0);
    review(scene, stamps, rules, light);
    scene.refine(stamps, 6, FINE);
    if (scene.count <= before) break;
  }
  if (review(scene, stamps, rules, light)) scene.refine(stamps, 6, FINE);
}

/** Finds the particles of a scene whose residual is the whole picture. */
export function explain(scene: Scene, stamps: Stamps, rules: Rules): Light {
  const { space } = scene;
  scene.count = 0;
  space.flatten(scene.residual, rules.cell);
  const candidates = findCandidates(scene, stamps, FAINTEST);
  if (candidates === 0) return evenLight(1);
  const start = space.peakList().address / 4;
  const strongest = stamps.norms.indexOf(Math.max(...stamps.norms));
  const heights = new Float32Array(candidates);
  for (let k = 0; k < candidates; k++)
    if (space.floats[start + 4 * k + 3] === strongest) heights[k] = space.floats[start + 4 * k + 2];
  const strong = heights.sort()[Math.max(0, candidates - Math.ceil(0.2 * rules.expected))] || 1;
  // A picture with few particles cannot say how bright they should be.
  const light = evenLight(rules.expected < 10 ? 1 : strong);
  add(scene, stamps, { ...rules, threshold: Math.max(FIRST_THRESHOLD, rules.threshold) }, light, candidates);
  return improve(scene, stamps, rules, MAX_PASSES);
}
