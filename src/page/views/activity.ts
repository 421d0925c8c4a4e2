/** The one piece of work that the user is waiting for: its progress, its stop and its error. */
import type { Control, ProgressEvent } from '../../../search/progress.js';
import { byId } from '../dom.js';
import { showError } from './messages.js';

export interface Watched extends Required<Control> {
  /** Whether newer work has taken its place, after which it must change nothing. */
  replaced(): boolean;
}

export class Activity {
  readonly #stop = byId<HTMLButtonElement>('stop');
  readonly #bar = byId<HTMLProgressElement>('progress');
  #current: AbortController | undefined;

  constructor() {
    this.#stop.onclick = () => {
      this.say('Stopping');
      this.#current?.abort();
    };
  }

  say(text: string): void {
    if (byId('status').textContent !== text) byId('status').textContent = text;
  }

  /** Stops any earlier work, and runs this. What it returns is the closing word. */
  async run(stage: string, work: (control: Watched) => Promise<string | undefined>): Promise<void> {
    this.#current?.abort();
    const controller = new AbortController();
    const { signal } = controller;
    this.#current = controller;
    const replaced = (): boolean => this.#current !== controller;
    const onProgress = (event: ProgressEvent): void => {
      if (event.type !== 'stage' || signal.aborted) return;
      this.say(event.stage);
      this.#bar.value = event.fraction;
    };
    showError(undefined);
    this.#setBusy(true, stage);
    const closing = await work({ onProgress, signal, replaced }).catch((error: Error) => {
      if (error.name === 'AbortError') return 'Stopped before there was a result.';
      if (!replaced()) showError(error);
      return undefined;
    });
    if (!replaced()) this.#setBusy(false, closing ?? '');
  }

  #setBusy(busy: boolean, text: string): void {
    if (!busy && document.activeElement === this.#stop) byId('fit').focus({ preventScroll: true });
    this.#stop.disabled = !busy;
    this.#bar.hidden = !busy;
    this.#bar.removeAttribute('value');
    this.say(text);
  }
}
