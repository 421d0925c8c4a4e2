/** The boxes on the picture by which the window and the regions are drawn, moved, resized and removed. */
import { boundsOf, type Region } from '../../frames/window/shape.js';
import { numberText } from '../../present/numbers.js';
import { byId, element } from '../dom.js';
import { fittedTo, type PlaceKey, type Places } from '../regions.js';
import type { Projection, Rectangle } from './picture.js';

/** In CSS pixels. A shorter drag was a click, and no box becomes narrower. */
const SHORTEST = 6;
const KEY_STEP = 4;

/** Which of left, right, top and bottom each handle moves. */
const HANDLES = { n: [2], s: [3], w: [0], e: [1], nw: [0, 2], ne: [1, 2], sw: [0, 3], se: [1, 3] };
const ALL_SIDES = [0, 1, 2, 3];

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A change that is under way. It becomes a setting when the button or the key is let go. */
interface Gesture {
  key: PlaceKey;
  /** A new box has none. */
  region?: Region;
  start: Rectangle;
  sides: number[];
  from: [number, number];
  draft?: Region;
}

const within = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The rectangle with some sides shifted, no further out of the `view` than it was. Moved whole, it keeps its size. */
function shifted(start: Rectangle, sides: number[], shift: number[], view: Rectangle): Rectangle {
  return [0, 1].flatMap((axis) => {
    const ends = [2 * axis, 2 * axis + 1];
    const moving = ends.filter((side) => sides.includes(side)).map((side) => start[side]);
    const room = [Math.min(0, view[ends[0]] - Math.min(...moving)), Math.max(0, view[ends[1]] - Math.max(...moving))];
    const step = within(shift[axis], room[0], room[1]);
    return ends.map((side) => start[side] + (sides.includes(side) ? step : 0)).sort((a, b) => a - b);
  });
}

const nameOf = (key: PlaceKey): string => (key === 'window' ? 'the window' : `region ${key + 1}`);

export class PlacesView {
  readonly #stage = byId('stage');
  readonly #boxes = new Map<PlaceKey, HTMLElement>();
  #places: Places = { regions: [] };
  #projection: Projection | undefined;
  #gesture: Gesture | undefined;

  /** `set` gives a place another outline, or with none removes it. */
  constructor(
    private readonly set: (key: PlaceKey, region: Region | undefined) => void,
    private readonly redraw: () => void,
  ) {
    const stage = this.#stage;
    byId('picture').onpointerdown = (event) => {
      const [x, y] = this.#pointOf(event);
      const [left, right, top, bottom] = this.#projection?.view ?? [];
      const [across, down] = [within(x, left, right), within(y, top, bottom)];
      const key = this.#newKey(byId<HTMLInputElement>('drag-region').checked);
      this.#grab(event, { key, start: [across, across, down, down], sides: HANDLES.se, from: [across, down] });
    };
    stage.onpointermove = (event) => {
      const from = stage.hasPointerCapture(event.pointerId) && this.#gesture?.from;
      const shift = from && this.#pointOf(event).map((value, axis) => value - from[axis]);
      if (shift && (this.#gesture?.draft || Math.hypot(...shift) >= SHORTEST)) this.#shift(shift);
    };
    stage.onpointerup = () => this.#end(true);
    stage.onpointercancel = () => this.#end(false);
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.#end(false));
    byId('add-window').onclick = () => this.#add(this.#newKey(false), 0.1);
    byId('add-region').onclick = () => this.#add(this.#newKey(true), 0.42);
  }

  /** The places as they would be if the gesture ended now. */
  withDraft(places: Places): Places {
    const { key, draft } = this.#gesture ?? {};
    if (!draft || key === undefined) return places;
    if (key === 'window') return { ...places, window: draft };
    return { ...places, regions: places.regions.toSpliced(key, 1, draft) };
  }

  show(places: Places, projection: Projection): void {
    [this.#places, this.#projection] = [places, projection];
    const { window, regions } = this.withDraft(places);
    const all = new Map<PlaceKey, Region>([...(window ? [['window', window] as const] : []), ...regions.entries()]);
    for (const [key, box] of this.#boxes) {
      if (all.has(key)) continue;
      const hadFocus = box.contains(document.activeElement);
      this.#boxes.delete(key);
      box.remove();
      if (hadFocus) byId(key === 'window' ? 'add-window' : 'add-region').focus({ preventScroll: true });
    }
    for (const [key, region] of all) {
      const box = this.#boxes.get(key) ?? this.#makeBox(key);
      const [left, right, top, bottom] = projection.toScreen(boundsOf(region));
      const sizes = Object.entries({ left, top, width: right - left, height: bottom - top });
      for (const [name, value] of sizes) box.style.setProperty(name, `${value}px`);
      const [x0, x1, y0, y1] = boundsOf(region).map((bound) => numberText(bound, 4));
      box.ariaLabel = `${key === 'window' ? 'Window' : `Region ${key + 1}`}, x ${x0} to ${x1}, y ${y0} to ${y1}`;
    }
    byId('places-help').hidden = all.size === 0;
  }

  #makeBox(key: PlaceKey): HTMLElement {
    const box = element('div', { className: key === 'window' ? 'place window' : 'place', tabIndex: 0, role: 'group' });
    box.setAttribute('aria-describedby', 'places-help');
    const grip = (sides: number[]) => (event: PointerEvent) => {
      const gesture = event.target === event.currentTarget && this.#gestureOn(key, sides);
      if (gesture) this.#grab(event, { ...gesture, from: this.#pointOf(event) });
    };
    box.onpointerdown = grip(ALL_SIDES);
    for (const [name, sides] of Object.entries(HANDLES))
      box.append(element('span', { className: `handle ${name}`, onpointerdown: grip(sides) }));
    const remove = (): void => this.set(key, undefined);
    box.append(element('button', { type: 'button', ariaLabel: `Remove ${nameOf(key)}`, onclick: remove }, '×'));
    box.onkeydown = (event) => {
      if (event.key === 'Delete' || event.key === 'Backspace') return remove();
      if (!Object.hasOwn(ARROWS, event.key) || event.altKey) return;
      event.preventDefault();
      const gesture = this.#gestureOn(key, event.shiftKey ? HANDLES.se : ALL_SIDES);
      this.#gesture = gesture;
      this.#shift(ARROWS[event.key].map((sign) => sign * KEY_STEP));
    };
    box.onkeyup = ({ key: pressed }) => Object.hasOwn(ARROWS, pressed) && this.#end(true);
    // The window lies below the regions.
    byId('places')[key === 'window' ? 'prepend' : 'append'](box);
    this.#boxes.set(key, box);
    return box;
  }

  #newKey(excluding: boolean): PlaceKey {
    return excluding ? this.#places.regions.length : 'window';
  }

  #pointOf({ clientX, clientY }: PointerEvent): [number, number] {
    const { left, top } = this.#stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #gestureOn(key: PlaceKey, sides: number[]): Gesture | undefined {
    const { window, regions } = this.withDraft(this.#places);
    const region = key === 'window' ? window : regions[key];
    const start = region && this.#projection?.toScreen(boundsOf(region));
    return start && { key, region, start, sides, from: [0, 0], draft: this.#gesture?.draft };
  }

  #grab(event: PointerEvent, gesture: Gesture): void {
    if (event.button !== 0) return;
    this.#stage.setPointerCapture(event.pointerId);
    this.#gesture = gesture;
  }

  #shift(shift: number[]): void {
    const [gesture, projection] = [this.#gesture, this.#projection];
    if (!gesture || !projection) return;
    const box = shifted(gesture.start, gesture.sides, shift, projection.view);
    if (gesture.sides !== ALL_SIDES && Math.min(box[1] - box[0], box[3] - box[2]) < SHORTEST) return;
    const bounds = projection.toData(box);
    gesture.draft = gesture.region ? fittedTo(gesture.region, bounds) : bounds;
    this.redraw();
  }

  #end(keep: boolean): void {
    const gesture = this.#gesture;
    this.#gesture = undefined;
    if (!gesture?.draft) return;
    if (keep) this.set(gesture.key, gesture.draft);
    this.redraw();
    this.#boxes.get(gesture.key)?.focus({ preventScroll: true });
  }

  /** A box in the middle, this share of the view from each edge, for those who do not drag. */
  #add(key: PlaceKey, inset: number): void {
    const projection = this.#projection;
    if (!projection) return;
    const { view } = projection;
    if (!this.#boxes.has(key))
      this.set(key, projection.toData(view.map((side, i) => side + inset * (view[i ^ 1] - side))));
    this.#boxes.get(key)?.focus();
  }
}
