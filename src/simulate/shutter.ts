/** A camera records the mean of each particle's path while its shutter is open. */
import { type Box, wrapped } from './box.js';

/** The mean of so many evenly spaced instants has 99.6% of the blur. */
const INSTANTS = 16;

export class Shutter {
  /** After `close`: the mean positions. With no exposure it is the box itself. */
  readonly pictured: Box;
  /** The steps from the start of a frame at which `sample` is due. The exposure ends with the frame. */
  readonly instants: number[];
  private readonly first: Float64Array;
  private taken = 0;

  constructor(
    private readonly box: Box,
    exposure: number,
    stepsPerFrame: number,
  ) {
    const count = exposure > 0 ? INSTANTS : 0;
    this.instants = Array.from({ length: count }, (_, k) =>
      Math.round(stepsPerFrame * (1 - exposure + (exposure * (k + 0.5)) / count)),
    );
    this.first = new Float64Array(count && box.coordinates.length);
    this.pictured = count ? { ...box, coordinates: this.first.slice() } : box;
  }

  /** Adds each particle's way since the first instant, by the minimum image. */
  sample(): void {
    const { coordinates, size } = this.box;
    const { first } = this;
    const sums = this.pictured.coordinates;
    if (this.taken++ === 0) {
      first.set(coordinates);
      sums.fill(0);
    }
    for (const [axis, side] of size.entries()) {
      for (let at = axis; at < sums.length; at += size.length) {
        const way = coordinates[at] - first[at];
        sums[at] += 2 * Math.abs(way) < side ? way : way - Math.sign(way) * side;
      }
    }
  }

  close(): void {
    const { coordinates, size } = this.pictured;
    for (let at = 0; at < this.first.length; at++)
      coordinates[at] = wrapped(this.first[at] + coordinates[at] / this.taken, size[at % size.length]);
    this.taken = 0;
  }
}
