/** Explains a picture as a sum of known images: adds particles where the residual asks for them, fits, and drops. */
import { Cells } from './cells.js';
import { Light } from './light.js';
import { FIELD, type Scene } from './scene.js';
import type { Stamps } from './stamps.js';

/** What decides whether something is a particle. Lengths are in binned pixels. */
export interface Rules {
  /** The standard deviation of a pixel. */
  noise: number;
  /** The least amplitude, as a share of a typical particle's at that place. */
  threshold: number;
  /** The least distance between two particles, as a share of the mean of their diameters. */
  separation: number;
  /** The side of the background's cells. */
  cell: number;
  /** How many particles a picture is expected to hold. */
  expected: number;
}

/** Standard deviations of the noise by which a particle must stand out. */
export const SIGNIFICANCE = 5;
/** A picture whose strongest particles are fainter than this holds none. */
const FAINTEST = 0.15;
/** A particle is dropped at this share of the amplitude at which one is added. */
const HYSTERESIS = 0.8;
/** Candidates are tried from the strongest down, in classes that differ by this factor. */
const TIER = 0.8;
const TIERS = 12;
const MAX_PASSES = 5;
/** Changes of an image, as a share of it, that are not worth a step: while particles are sought, and at the end. */
const ROUGH = 0.02;
const FINE = 0.002;

const found: number[] = [];

function cellsOf(scene: Scene, { kinds }: Stamps, rules: Rules): Cells {
  return new Cells(scene.space.view, rules.separation * Math.max(...kinds.map(({ diameter }) => diameter)));
}

/** The first particle of `cells` that is too close to particle i, and is not marked; or −1. */
function crowding(scene: Scene, { kinds }: Stamps, rules: Rules, cells: Cells, i: number, marked?: Uint8Array): number {
  const x = scene.get(i, FIELD.x);
  const y = scene.get(i, FIELD.y);
  const own = kinds[scene.get(i, FIELD.kind)].diameter;
  const count = cells.near(
    x,
    y,
    rules.separation * Math.max(kinds[0].diameter, kinds[kinds.length - 1].diameter),
    found,
  );
  for (let k = 0; k < count; k++) {
    const j = found[k];
    const least = (rules.separation * (own + kinds[scene.get(j, FIELD.kind)].diameter)) / 2;
    if (!marked?.[j] && Math.hypot(scene.get(j, FIELD.x) - x, scene.get(j, FIELD.y) - y) < least) return j;
  }
  return -1;
}

/** The peaks of each kind's matched filter. */
function candidatesOf(scene: Scene, stamps: Stamps, rules: Rules, least: number): Float32Array[] {
  const { space, residual } = scene;
  return stamps.filters.map((filter, kind) =>
    space.peaks(
      space.filtered(residual, filter),
      Math.max(least, (0.8 * SIGNIFICANCE * rules.noise) / stamps.norms[kind]),
    ),
  );
}

/** Adds the candidates that the residual still asks for once the stronger ones are subtracted. Returns how many. */
function add(
  scene: Scene,
  stamps: Stamps,
  rules: Rules,
  candidates: Float32Array[],
  light: Light,
  threshold: number,
): number {
  const before = scene.count;
  const cells = cellsOf(scene, stamps, rules);
  for (let i = 0; i < before; i++) cells.add(scene.get(i, FIELD.x), scene.get(i, FIELD.y));
  const tiers = Array.from({ length: TIERS }, (): number[] => []);
  const strongest = light.level * Math.max(...stamps.norms);
  for (const [kind, peaks] of candidates.entries()) {
    for (let at = 0; at < peaks.length; at += 3) {
      const tier = Math.floor(Math.log((peaks[at + 2] * stamps.norms[kind]) / strongest) / Math.log(TIER)) + 1;
      tiers[Math.max(0, Math.min(TIERS - 1, tier))].push(kind, at);
    }
  }
  for (const tier of tiers) {
    for (let k = 0; k < tier.length; k += 2) {
      const kind = tier[k];
      const x = candidates[kind][tier[k + 1]];
      const y = candidates[kind][tier[k + 1] + 1];
      const typical = light.at(x, y);
      const i = scene.count;
      scene.propose(x, y, 0, kind, typical);
      if (crowding(scene, stamps, rules, cells, i) >= 0) continue;
      scene.set(i, FIELD.a, scene.amplitude(stamps, i));
      if (isFaint(scene, stamps, rules, i, threshold, 1)) continue;
      scene.accept(stamps);
      cells.add(x, y);
    }
  }
  return scene.count - before;
}

function isFaint(scene: Scene, stamps: Stamps, rules: Rules, i: number, threshold: number, allowance: number): boolean {
  const a = scene.get(i, FIELD.a) / allowance;
  const norm = stamps.norms[scene.get(i, FIELD.kind)] * Math.sqrt(scene.get(i, FIELD.visible));
  return !(a > threshold * scene.get(i, FIELD.light) && a * norm > SIGNIFICANCE * rules.noise);
}

/** Drops the particles that have faded, or have come too close to a stronger one. Returns how many. */
function drop(scene: Scene, stamps: Stamps, rules: Rules): number {
  const marked = new Uint8Array(scene.count);
  const cells = cellsOf(scene, stamps, rules);
  const strength = (i: number) => scene.get(i, FIELD.a) * stamps.norms[scene.get(i, FIELD.kind)];
  for (let i = 0; i < scene.count; i++) {
    if (isFaint(scene, stamps, rules, i, rules.threshold, HYSTERESIS)) marked[i] = 1;
    else {
      const j = crowding(scene, stamps, rules, cells, i, marked);
      if (j >= 0) marked[strength(j) < strength(i) ? j : i] = 1;
    }
    cells.add(scene.get(i, FIELD.x), scene.get(i, FIELD.y));
  }
  return scene.remove(stamps, marked);
}

/** Fits the particles that a scene has, and then adds and drops some, up to `passes` times. */
export function improve(scene: Scene, stamps: Stamps, rules: Rules, passes: number): void {
  const light = new Light(scene.space.view, 1);
  scene.refine(stamps, 2, ROUGH);
  light.fit(scene);
  drop(scene, stamps, rules);
  for (let pass = 0; pass < passes; pass++) {
    scene.space.flatten(scene.residual, rules.cell);
    const before = scene.count;
    const candidates = candidatesOf(scene, stamps, rules, 0.7 * rules.threshold * light.least());
    const added = add(scene, stamps, rules, candidates, light, rules.threshold);
    if (added === 0) break;
    scene.refine(stamps, 2, ROUGH, before);
    scene.refine(stamps, 3, ROUGH);
    if (pass === 0) light.fit(scene);
    if (drop(scene, stamps, rules) > 0) scene.refine(stamps, 2, ROUGH);
    if (scene.count <= before) break;
  }
}

export function polish(scene: Scene, stamps: Stamps, rules: Rules): void {
  scene.refine(stamps, 12, FINE);
  if (drop(scene, stamps, rules) > 0) scene.refine(stamps, 6, FINE);
}

/** Finds the particles of a scene whose residual is the whole picture. */
export function explain(scene: Scene, stamps: Stamps, rules: Rules): void {
  const { space } = scene;
  scene.count = 0;
  space.flatten(scene.residual, rules.cell);
  const candidates = candidatesOf(scene, stamps, rules, FAINTEST);
  const heights = candidates.flatMap((peaks) => Array.from({ length: peaks.length / 3 }, (_, k) => peaks[3 * k + 2]));
  const strong = Float32Array.from(heights)
    .sort()
    .at(-Math.min(heights.length, Math.ceil(0.2 * rules.expected)));
  if (!strong) return;
  // A picture with few particles cannot say how bright they should be.
  const level = rules.expected < 10 ? 1 : strong;
  add(scene, stamps, rules, candidates, new Light(space.view, level), Math.max(0.5, rules.threshold));
  improve(scene, stamps, rules, MAX_PASSES);
}
