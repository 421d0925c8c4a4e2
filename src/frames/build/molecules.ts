/** Enough to see whether particles share molecules. */
const SAMPLE = 100_000;

/** Whether the particles of one frame are joined into molecules. */
export class Molecules {
  /** Set where the file lists bonds. */
  hasBonds = false;
  private readonly ids = new Set<number>();
  private particles = 0;

  /** Counts a particle of this molecule. */
  add(id: number): void {
    if (this.particles === SAMPLE) return;
    this.particles++;
    this.ids.add(id);
  }

  /** One number for all of a frame's `count` particles is what programs write when there are no molecules. */
  areBonded(count: number): boolean {
    const allAlike = this.ids.size === 1 && this.particles === Math.min(count, SAMPLE);
    return this.hasBonds || (this.ids.size < this.particles && !allAlike);
  }
}
