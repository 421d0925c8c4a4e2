/** Fetches the pictures of a film as they are wanted, one at a time. */
import { pickOptions } from '../base/options.js';
import { FILM_OPTIONS } from '../formats/pictures/options.js';
import type { LocateResult } from '../read/locate.js';
import { numbersOf } from '../read/located-frames.js';
import { type Fault, faultOf } from './fault.js';
import { Helper } from './helper.js';
import type { Reading } from './readings.js';
import type { Still } from './tasks/film.js';

export class Projector {
  /** The picture that arrived last, and the label of its frame. */
  still: (Still & { label: number }) | undefined;
  /** Why there are no more pictures, as when the file has been moved. */
  fault: Fault | undefined;
  readonly #helper = new Helper();
  readonly #loaded: Promise<void>;
  readonly #labels: number[] | undefined;
  #isBusy = false;

  constructor(
    readonly located: LocateResult,
    { source, settings }: Reading,
    private readonly onArrival: () => void,
  ) {
    this.#labels = numbersOf(located);
    this.#loaded = this.#helper.call('loadFilm', { files: source.files, options: pickOptions(FILM_OPTIONS, settings) });
  }

  get isWaiting(): boolean {
    return this.#isBusy;
  }

  /** While another picture is being read this does nothing, so ask again on each arrival. */
  async want(label: number): Promise<void> {
    if (this.#isBusy || this.fault || this.still?.label === label) return;
    this.#isBusy = true;
    try {
      await this.#loaded;
      const still = await this.#helper.call('readStill', this.#labels?.indexOf(label) ?? label);
      this.still?.image.close();
      this.still = { ...still, label };
    } catch (error) {
      [this.still, this.fault] = [undefined, faultOf(error)];
    }
    this.#isBusy = false;
    this.onArrival();
  }

  end(): void {
    void this.#helper.end();
    this.still?.image.close();
  }
}
