/** The picture of the positions, with its slider and its legend. */

import { locatedCsv } from '../../formats/located-csv.js';
import { type Frames, frameCount } from '../../frames/frames.js';
import { countText } from '../../present/numbers.js';
import { plain } from '../../present/plain.js';
import type { LocateResult } from '../../read/locate.js';
import { byId, element } from '../dom.js';
import { Projector } from '../projector.js';
import { placesIn, withPlace } from '../regions.js';
import type { Changes } from '../settings.js';
import type { Situation } from '../situation.js';
import { whyOutdated } from '../work.js';
import { explain, setNote } from './messages.js';
import { drawFrame, typeColours } from './picture.js';
import { PlacesView } from './places.js';
import { Player } from './player.js';

/** Beyond this many types the colours repeat, so a legend would tell nothing. */
const MOST_IN_LEGEND = 6;

function showLegend(frames: Frames): void {
  const [{ typeNames = [] }, colours] = [frames, typeColours(frames)];
  const items = typeNames.slice(0, MOST_IN_LEGEND).map((name, type) => {
    const dot = element('span', { className: 'dot' });
    dot.style.background = colours[type];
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
  const result = now.inspection?.result ?? fitted;
  return (result && 'exclusions' in result && result.exclusions?.stuck) || [];
}

let saved = '';

/** The table is made only when it is asked for, since it may be large. */
function savePositions({ positions, locator }: LocateResult): void {
  URL.revokeObjectURL(saved);
  saved = URL.createObjectURL(new Blob([...locatedCsv(positions, locator)] as BlobPart[], { type: 'text/csv' }));
  element('a', { href: saved, download: 'positions.csv' }).click();
}

export class PositionsView {
  readonly #canvas = byId<HTMLCanvasElement>('picture');
  readonly #player = new Player(
    () => this.#draw(),
    () => Boolean(this.#projector?.isWaiting),
  );
  #projector: Projector | undefined;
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
    byId('located').onclick = () => this.#projector && savePositions(this.#projector.located);
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
  }

  show(now: Situation): void {
    const { picture, source } = now;
    const earlier = this.#now;
    this.#now = now;
    byId('view').hidden = !picture;
    const located = picture?.reading.located;
    if (located !== this.#projector?.located) {
      this.#projector?.end();
      this.#projector = located && new Projector(located, picture.reading, () => this.#draw());
      byId('located').hidden = !located;
      byId('positions').classList.toggle('film', located !== undefined);
    }
    if (source !== earlier?.source) this.#player.rewind();
    if (!picture) return;
    const { frames, current } = picture;
    if (frames !== earlier?.picture?.frames) showLegend(frames);
    this.#player.setCount(frameCount(frames));
    this.#canvas.classList.toggle('outdated', !current);
    const isNewFilm = located && frameCount(frames) > 1 && earlier?.picture?.reading.source !== source;
    if (isNewFilm && !matchMedia('(prefers-reduced-motion)').matches) this.#player.play();
    this.#draw();
  }

  #draw(): void {
    const now = this.#now;
    if (!now?.picture) return;
    const { frames } = now.picture;
    void this.#projector?.want(frames.labels[this.#player.frame]);
    // The marks wait for their own picture.
    const { still, fault } = this.#projector ?? {};
    const pictured = still ? frames.labels.indexOf(still.label) : -1;
    const frame = pictured < 0 ? this.#player.frame : pictured;
    const places = placesIn(now.settings, frames);
    const stuck = stuckIn(now);
    const marks = {
      ...this.#places.withDraft(places),
      inView: places.window,
      stuck,
      still: pictured < 0 ? undefined : still,
    };
    this.#places.show(places, drawFrame(this.#canvas, frames, frame, marks));
    byId('stuck').hidden = stuck.length === 0;
    setNote(byId('no-picture'), fault && `The film cannot be shown. ${explain(fault)}`);
    const particles = countText(frames.offsets[frame + 1] - frames.offsets[frame], 'particle');
    this.#player.describe(`${Number(frames.labels[frame].toPrecision(10))}, with ${particles}`);
  }
}
