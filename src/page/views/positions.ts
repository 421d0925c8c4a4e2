/** The picture of the positions, with its slider and its legend. */
import { type Frames, frameCount } from '../../frames/frames.js';
import { countText } from '../../present/numbers.js';
import { plain } from '../../present/plain.js';
import { curveColour } from '../../present/report/plot.js';
import { byId, element } from '../dom.js';
import { placesIn, withPlace } from '../regions.js';
import type { Changes } from '../settings.js';
import type { Situation } from '../situation.js';
import { whyOutdated } from '../work.js';
import { drawFrame } from './picture.js';
import { PlacesView } from './places.js';

/** Beyond this many types the colours repeat, so a legend would tell nothing. */
const MOST_IN_LEGEND = 6;

function showLegend({ typeNames = [] }: Frames): void {
  const items = typeNames.slice(0, MOST_IN_LEGEND).map((name, type) => {
    const dot = element('span', { className: 'dot' });
    dot.style.background = curveColour(type, typeNames);
    return element('li', {}, dot, plain(name));
  });
  const more = typeNames.length - items.length;
  if (more > 0) items.push(element('li', {}, `and ${more} more, in the same colours`));
  byId('legend').replaceChildren(...items);
  byId('legend').hidden = items.length === 0;
}

/** As the search for defects found them, or else a fit of these very data. */
function stuckIn(now: Situation): number[][] {
  const fitted = now.outcome?.source && !whyOutdated(now) ? now.outcome.result : undefined;
  return (now.inspection?.result ?? fitted)?.exclusions?.stuck ?? [];
}

export class PositionsView {
  readonly #canvas = byId<HTMLCanvasElement>('picture');
  readonly #slider = byId<HTMLInputElement>('frame');
  readonly #places: PlacesView;
  #now: Situation | undefined;

  constructor(change: (changes: Changes) => void) {
    this.#places = new PlacesView(
      (key, region) => {
        const now = this.#now;
        if (now?.picture) change(withPlace(now.settings, now.picture.frames, key, region));
      },
      () => this.#draw(),
    );
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    this.#slider.oninput = () => this.#draw();
  }

  show(now: Situation): void {
    const { picture, source } = now;
    const earlier = this.#now;
    this.#now = now;
    byId('view').hidden = !picture;
    if (source !== earlier?.source) this.#slider.value = '0';
    if (!picture) return;
    const { frames, current } = picture;
    if (frames !== earlier?.picture?.frames) showLegend(frames);
    Object.assign(this.#slider, { max: frameCount(frames) - 1, disabled: frameCount(frames) < 2 });
    this.#canvas.classList.toggle('outdated', !current);
    this.#draw();
  }

  #draw(): void {
    const now = this.#now;
    if (!now?.picture) return;
    const { frames } = now.picture;
    const frame = this.#slider.valueAsNumber;
    const places = placesIn(now.settings, frames);
    const stuck = stuckIn(now);
    const marks = { ...this.#places.withDraft(places), inView: places.window, stuck };
    this.#places.show(places, drawFrame(this.#canvas, frames, frame, marks));
    byId('stuck').hidden = stuck.length === 0;
    const particles = countText(frames.offsets[frame + 1] - frames.offsets[frame], 'particle');
    const text = `${Number(frames.labels[frame].toPrecision(10))}, with ${particles}`;
    byId('frame-text').textContent = text;
    this.#slider.ariaValueText = text;
  }
}
