/** The figures of a fit under way. */

import type { DataSummary } from '../../analyses/result.js';
import type { ProgressEvent } from '../../base/progress.js';
import { numberText } from '../../present/numbers.js';
import { parameterName, parameterText } from '../../present/result-rows.js';
import { byId } from '../dom.js';
import type { Helper } from '../helper.js';
import type { SearchSoFar } from '../tasks/live.js';

/** Milliseconds of rest between drawings, which on a small computer take their time from the fit. */
const REST = 400;

let current: LiveView | undefined;

export function hideLive(): void {
  current?.close();
}

export class LiveView {
  readonly #search: SearchSoFar;
  readonly #frames = [...byId('live').querySelectorAll('.plot')];
  #drawing = false;
  #stale = false;
  #closed = false;

  constructor(
    private readonly painter: Helper,
    data: DataSummary,
  ) {
    hideLive();
    current = this;
    this.#search = { data, convergence: [], hyper: [] };
    for (const frame of this.#frames) frame.replaceChildren();
    byId('live-text').textContent = 'The search begins once the pairs have been counted.';
    byId('live').hidden = false;
    byId('live').scrollIntoView({ block: 'nearest' });
  }

  accept(event: ProgressEvent): void {
    if (this.#closed) return;
    const search = this.#search;
    if (event.type === 'temperatures') {
      search.hyper = event.hyper;
    } else if (event.type === 'iteration') {
      search.potential = event.potential;
      search.convergence.push(event.loss);
      const parameters = Object.entries(event.parameters).map(
        ([name, value]) =>
          `${parameterName(name, search.data)} ${parameterText(name, { value, error: 0 }, search.data)}`,
      );
      const loss = `Iteration ${event.iteration}: loss ${numberText(event.loss.total)}`;
      byId('live-text').textContent = [loss, ...parameters].join(', ');
    } else {
      return;
    }
    this.#stale = true;
    if (!this.#drawing) void this.#draw();
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    byId('live').hidden = true;
  }

  async #draw(): Promise<void> {
    this.#drawing = true;
    while (this.#stale && !this.#closed) {
      this.#stale = false;
      // A step that cannot be drawn, as when u is not finite, is no reason to end the fit.
      const images = await this.painter.call('drawLive', this.#search).catch(() => []);
      if (this.#closed) return;
      for (const [i, svg] of images.entries()) if (svg) this.#frames[i].innerHTML = svg;
      await new Promise((resume) => setTimeout(resume, REST));
    }
    this.#drawing = false;
  }
}
