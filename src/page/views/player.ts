/** The slider over the frames, and its Play button. */
import { byId } from '../dom.js';

/** Milliseconds for each frame. */
const INTERVAL = 100;

export class Player {
  readonly #slider = byId<HTMLInputElement>('frame');
  readonly #button = byId<HTMLButtonElement>('play');
  #timer: ReturnType<typeof setInterval> | undefined;

  /** It does not move on while the picture `isWaiting` for the frame before. */
  constructor(
    private readonly onMove: () => void,
    private readonly isWaiting: () => boolean,
  ) {
    this.#slider.oninput = () => {
      this.pause();
      onMove();
    };
    this.#button.onclick = () => (this.#timer ? this.pause() : this.play());
  }

  get frame(): number {
    return this.#slider.valueAsNumber;
  }

  get #isAtEnd(): boolean {
    return this.frame >= Number(this.#slider.max);
  }

  setCount(count: number): void {
    Object.assign(this.#slider, { max: count - 1, disabled: count < 2 });
    this.#button.disabled = count < 2;
  }

  /** Says which frame is on the screen. */
  describe(text: string): void {
    byId('frame-text').textContent = text;
    this.#slider.ariaValueText = text;
  }

  rewind(): void {
    this.pause();
    this.#slider.value = '0';
  }

  play(): void {
    if (this.#isAtEnd) this.rewind();
    this.#button.textContent = 'Pause';
    this.#timer ??= setInterval(() => {
      if (this.isWaiting()) return;
      this.#slider.stepUp();
      if (this.#isAtEnd) this.pause();
      this.onMove();
    }, INTERVAL);
    this.onMove();
  }

  pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#button.textContent = 'Play';
  }
}
