/** The picture of the positions, its slider, and the dragging out of a window or a region. */
import { type Frames, frameCount } from '../../frames/frames.js';
import { countText } from '../../present/numbers.js';
import { byId } from '../dom.js';
import { boundsText, regionsIn, withRegion } from '../regions.js';
import { currentSettings } from './controls.js';
import { type Bounds, drawFrame, type Projection } from './picture.js';

/** In CSS pixels. Anything less on either side was a click. */
const SHORTEST_DRAG = 6;

const excluded = (): string => String(currentSettings().excludeRegion ?? '');

export class PositionsView {
  readonly #canvas = byId<HTMLCanvasElement>('picture');
  readonly #slider = byId<HTMLInputElement>('frame');
  #frames: Frames | undefined;
  #stuck: number[][] = [];
  #projection: Projection | undefined;
  #start: PointerEvent | undefined;

  /** `choose` hears of the settings to change. */
  constructor(choose: (values: Record<string, string>) => void) {
    const canvas = this.#canvas;
    new ResizeObserver(() => this.draw()).observe(canvas);
    this.#slider.oninput = () => this.draw();
    byId('whole-window').onclick = () => choose({ window: '' });
    byId('no-regions').onclick = () => choose({ excludeRegion: '' });
    canvas.onpointerdown = (event) => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.#start = event;
    };
    canvas.onpointermove = (event) => this.#start && this.draw(this.#draggedTo(event));
    canvas.onpointercancel = () => this.#endDrag();
    canvas.onpointerup = (event) => {
      const [bounds, frames] = [this.#draggedTo(event), this.#frames];
      this.#endDrag();
      if (!bounds || !frames) return;
      const excluding = byId<HTMLInputElement>('drag-region').checked;
      choose(
        excluding ? { excludeRegion: withRegion(excluded(), bounds, frames) } : { window: boundsText(bounds, frames) },
      );
    };
  }

  show(frames: Frames | undefined): void {
    this.#frames = frames;
    this.#stuck = [];
    byId('positions').hidden = !frames;
    if (!frames) return;
    Object.assign(this.#slider, { max: frameCount(frames) - 1, disabled: frameCount(frames) < 2 });
    this.draw();
  }

  markStuck(sites: number[][]): void {
    this.#stuck = sites;
    this.draw();
  }

  draw(dragged?: Bounds): void {
    const frames = this.#frames;
    if (!frames) return;
    const frame = this.#slider.valueAsNumber;
    this.#projection = drawFrame(this.#canvas, frames, frame, {
      regions: regionsIn(excluded(), frames),
      stuck: this.#stuck,
      dragged,
    });
    byId('stuck').hidden = this.#stuck.length === 0;
    const particles = countText(frames.offsets[frame + 1] - frames.offsets[frame], 'particle');
    const text = `${Number(frames.labels[frame].toPrecision(10))}, with ${particles}`;
    byId('frame-text').textContent = text;
    this.#slider.ariaValueText = text;
    byId('whole-window').hidden = !currentSettings().window;
    byId('no-regions').hidden = !excluded();
  }

  #endDrag(): void {
    this.#start = undefined;
    this.draw();
  }

  #draggedTo(end: PointerEvent): Bounds | undefined {
    const [start, projection] = [this.#start, this.#projection];
    if (!start || !projection) return undefined;
    if (Math.min(Math.abs(end.clientX - start.clientX), Math.abs(end.clientY - start.clientY)) < SHORTEST_DRAG) return;
    const { left, top } = this.#canvas.getBoundingClientRect();
    const [from, to] = [start, end].map(({ clientX, clientY }) => projection.toData(clientX - left, clientY - top));
    const bounds = [0, 1].flatMap((axis) => [from[axis], to[axis]].sort((a, b) => a - b));
    return bounds[1] > bounds[0] && bounds[3] > bounds[2] ? bounds : undefined;
  }
}
