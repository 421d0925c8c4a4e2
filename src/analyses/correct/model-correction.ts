import type { Projection } from '../../../models/model.js';
import type { Correction } from '../../base/correction.js';
import type { Warning } from '../../base/errors.js';

/** A correction that leaves the data alone, and compares them with what they would show of the model's u(r). */
export interface ModelCorrection {
  /** For a u(r) that is infinite inside `core`. A `rough` one is quicker. */
  projection(core?: number, rough?: boolean): Projection;
  /** How much farther than u(r) what is seen of it reaches. */
  reach: number;
  /** For each thing that it leaves in doubt, the projection one standard deviation away. `crowding` is ⟨Σ f/r⟩ over a particle's neighbours. */
  doubts(crowding: number, core?: number): { name: string; projection: Projection }[];
  record: Correction;
  warnings: Warning[];
  /** What to say if no u(r) would look as the data do, and if a hard wall would, whether or not one was taken. */
  misfit: Warning;
  unresolved(isHard: boolean): Warning;
}
