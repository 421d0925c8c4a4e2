/** One frame on a canvas, seen along z. */
import { type Frames, windowOf } from '../../frames/frames.js';
import { ringsOf } from '../../frames/window/outline.js';
import { cornersOf, type Region } from '../../frames/window/shape.js';
import { boxOf, edgeVectors } from '../../frames/window/window.js';
import { lengthTitle, numberText } from '../../present/numbers.js';
import { COLOURS, curveColour } from '../../present/report/plot.js';
import { ticksWithin } from '../../present/ticks.js';

/** x0, x1, y0, y1. */
export type Bounds = number[];

/** More than can be told apart. Of a fuller frame, every nth particle is drawn. */
const MOST_DRAWN = 50_000;
const MARGIN = { left: 48, right: 14, top: 10, bottom: 38 };
/** The CSS pixels that a label needs along x and along y. */
const TICK_ROOM = [45, 30];

/** Relates the data's coordinates to the canvas's CSS pixels. */
export interface Projection {
  /** What is in view. */
  bounds: Bounds;
  toData(left: number, top: number): [x: number, y: number];
}

function outlineOf(frames: Frames, frame: number): number[][] {
  const window = windowOf(frames, frame);
  const [a, b, c] = edgeVectors(window);
  const face = (k: number) =>
    [0, 1, 3, 2].map((corner) =>
      [0, 1].map((axis) => window.origin[axis] + (corner & 1) * a[axis] + (corner >> 1) * b[axis] + k * c[axis]),
    );
  return [...face(0), ...face(1)];
}

/** `regions` are shaded as excluded, the `stuck` are ringed, and `dragged` is the rectangle that the user is drawing. */
export function drawFrame(
  canvas: HTMLCanvasElement,
  frames: Frames,
  frame: number,
  { regions, stuck, dragged }: { regions: readonly Region[]; stuck: readonly number[][]; dragged?: Bounds },
): Projection {
  const outline = outlineOf(frames, frame);
  const bounds = [0, 1].flatMap((axis) => [Math.min, Math.max].map((end) => end(...outline.map((at) => at[axis]))));
  const [x0, x1, y0, y1] = bounds;
  const { clientWidth: width, clientHeight: height } = canvas;
  const [roomX, roomY] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const scale = Math.max(1e-300, Math.min(roomX / (x1 - x0), roomY / (y1 - y0)));
  const left = MARGIN.left + (roomX - scale * (x1 - x0)) / 2;
  const top = MARGIN.top + (roomY - scale * (y1 - y0)) / 2;
  const [across, down] = [(x: number) => left + scale * (x - x0), (y: number) => top + scale * (y1 - y)];

  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  pen.scale(devicePixelRatio, devicePixelRatio);

  const trace = (corners: number[][]): void => {
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(across(x), down(y));
    pen.closePath();
    pen.stroke();
  };
  const window = windowOf(frames, frame);
  pen.strokeStyle = window.outline ? '#c9cdd2' : '#555d66';
  for (const face of [outline.slice(0, 4), outline.slice(4)]) trace(face);
  pen.strokeStyle = '#555d66';
  if (window.outline) for (const ring of ringsOf(window.outline, boxOf(window))) trace(ring);
  Object.assign(pen, { fillStyle: '#555d66', font: '12px Helvetica, Arial, sans-serif', textAlign: 'right' });
  const bottom = down(y0);
  for (const y of ticksWithin([y0, y1], (bottom - top) / TICK_ROOM[1])) {
    pen.fillRect(left - 4, down(y) - 0.5, 4, 1);
    pen.fillText(numberText(y, 6), left - 7, down(y) + 4);
  }
  pen.textAlign = 'center';
  for (const x of ticksWithin([x0, x1], (across(x1) - left) / TICK_ROOM[0])) {
    pen.fillRect(across(x) - 0.5, bottom, 1, 4);
    pen.fillText(numberText(x, 6), across(x), bottom + 17);
  }
  pen.fillText(lengthTitle('x', frames), across((x0 + x1) / 2), bottom + 33);

  const { coordinates, dimension, offsets, types, typeNames = [''] } = frames;
  const colours = typeNames.map((_, type) => curveColour(type, typeNames));
  const count = offsets[frame + 1] - offsets[frame];
  const stride = Math.max(1, Math.ceil(count / MOST_DRAWN));
  const radius = Math.min(4, Math.max(0.5, 0.15 * scale * Math.sqrt(((x1 - x0) * (y1 - y0) * stride) / count)));
  for (let i = offsets[frame]; i < offsets[frame + 1]; i += stride) {
    pen.fillStyle = colours[types?.[i] ?? 0];
    pen.beginPath();
    pen.arc(across(coordinates[i * dimension]), down(coordinates[i * dimension + 1]), radius, 0, 2 * Math.PI);
    pen.fill();
  }

  pen.strokeStyle = COLOURS.black;
  for (const [x, y] of stuck) {
    pen.beginPath();
    pen.arc(across(x), down(y), radius + 4, 0, 2 * Math.PI);
    pen.stroke();
  }

  const shade = (region: Region, colour: string): void => {
    Object.assign(pen, { fillStyle: `${colour}33`, strokeStyle: colour });
    trace(cornersOf(region));
    pen.fill();
  };
  for (const region of regions) shade(region, COLOURS.red);
  if (dragged) shade(dragged, COLOURS.grey);

  const within = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
  return {
    bounds,
    toData: (x, y) => [within(x0 + (x - left) / scale, x0, x1), within(y1 - (y - top) / scale, y0, y1)],
  };
}
