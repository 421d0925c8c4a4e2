/** The power that chance gives a wave in the flow of the moves. */
import { sum } from '../../base/numbers.js';
import { PLAN } from '../plan-constants.js';
import type { Flow } from './flow.js';

/** Waves of nearly one length. */
export interface WaveBand {
  /** Their typical wavevector, and their number. */
  wavenumber: number;
  count: number;
  /** The mean power of each of the grid's `SUMS`. It is 1 for independent particles. */
  powers: number[];
}

export interface Level {
  /** What chance gives the first of the sums, and the degrees of freedom that this rests on. */
  level: number;
  freedom: number;
}

/** The fewest independent waves from which a level is judged, and the highest of the levels. */
const WAVES = { level: 100, peak: 12 };

/** With both so few frames and so few independent waves, the part that lasts is lost in the noise, and cannot be taken for none. */
const FEW = { frames: 12, waves: 500 };

/**
 * The level has a part that is new in every frame, and one that lasts. Particles diffuse, so a wave of density lasts for
 * a time ∝ 1/k², while the moves feel it in proportion to 1 − ⟨cos k·d⟩. So the short waves, which are many and do come and
 * go, bound the level of the long ones, which are few and may outlast the run. Where even the shortest do, a field cannot
 * be told from a fluctuation, and all the frames count as one.
 *
 * `filled` is the share of the waves that are independent, and `shortest` the typical power of the shortest.
 * In a short video those powers are too noisy to show it, but `wander`, the mean square distance that a particle moves in
 * the whole run, does: a wave lasts for more than half of the run if k² times that is below 4 for each axis.
 */
export function levelsOf(bands: WaveBand[], flow: Flow, filled: number, shortest: number, wander: number): Level[] {
  const frames = flow.frames.length;
  const asOne = PLAN.powerOfOneFrame.most * frames;
  const weightOf = (k: number): number => -Math.expm1((-k * k * flow.lengthSquared) / (2 * flow.dimension)) / (k * k);
  const groups = groupsOf(bands, filled, WAVES.level);
  const [top] = groups;
  const unseen = frames < FEW.frames && filled * sum(bands.map(({ count }) => count)) < FEW.waves;
  const frozen =
    frames < 4 ||
    unseen ||
    top.wavenumber ** 2 * wander < 4 * flow.dimension ||
    shortest > Math.max(2 * top.powers[1], PLAN.powerOfOneFrame.lasting * frames);
  const peaks = groupsOf(bands, filled, WAVES.peak);
  const levels: Level[] = [];
  let [fresh, bound] = [0, 0];
  for (const { members, powers, count, wavenumber } of groups) {
    const [, halves, quarters, alternate] = powers;
    const noise = halves * Math.sqrt(2 / (filled * count));
    const seen = halves - alternate > 2 * noise ? halves - alternate : 0;
    // What dies out has the same power between halves as between quarters. What does not has 4 times as much.
    const ratio = members === top.members ? Math.max(1, seen / Math.max(quarters - alternate, noise)) : 1;
    const growth = 3 / Math.max(0, 4 - ratio ** 1.5);
    bound = Math.max(bound, (seen * growth || 0) / weightOf(wavenumber));
    fresh = Math.max(fresh, seen > 0 ? alternate : (halves + quarters) / 2);
    for (const band of members) {
      const shorter = peaks.filter((group) => group.members[0].wavenumber >= band.wavenumber);
      const most = PLAN.lastingWaves * growth * Math.max(seen, ...shorter.map((group) => group.powers[1] - fresh));
      const lasting = Math.max(seen, Math.min(bound * weightOf(band.wavenumber), most) || 0);
      const level = frozen ? asOne : Math.min(Math.max(fresh + lasting, levels[0]?.level ?? 0), asOne);
      levels.unshift({ level, freedom: level === asOne ? 1e7 : 2 * filled * count });
    }
  }
  return levels;
}

/** From the shortest waves, bands that together have enough. The last group takes in any that are left, but not their powers. */
function groupsOf(bands: WaveBand[], filled: number, fewest: number): (WaveBand & { members: WaveBand[] })[] {
  const groups: (WaveBand & { members: WaveBand[] })[] = [];
  let members: WaveBand[] = [];
  for (const band of bands.toReversed()) {
    members.push(band);
    const count = members.reduce((all, each) => all + each.count, 0);
    if (filled * count < fewest && (band !== bands[0] || groups.length > 0)) continue;
    const mean = (of: (band: WaveBand) => number): number =>
      members.reduce((all, each) => all + each.count * of(each), 0) / count;
    const powers = band.powers.map((_, n) => mean((each) => each.powers[n]));
    groups.push({ members, count, powers, wavenumber: mean((each) => each.wavenumber) });
    members = [];
  }
  groups[groups.length - 1].members.push(...members);
  return groups;
}
