/** One frame on a canvas, seen along z. */
import { type Frames, windowOf } from '../../frames/frames.js';
import { ringsOf } from '../../frames/window/outline.js';
import { boundsOf, cornersOf, type Region } from '../../frames/window/shape.js';
import { boxOf, edgeVectors } from '../../frames/window/window.js';
import { lengthTitle, numberText } from '../../present/numbers.js';
import { COLOURS, curveColour } from '../../present/report/plot.js';
import { ticksWithin } from '../../present/ticks.js';
import type { Places } from '../regions.js';
import type { Still } from '../tasks/film.js';

/** Left, right, top and bottom, in the canvas's CSS pixels. */
export type Rectangle = number[];

/** More than can be told apart. Of a fuller frame, every nth particle is drawn. */
const MOST_DRAWN = 50_000;
const MARGIN = { left: 62, right: 18, top: 18, bottom: 38 };
/** The CSS pixels that a label needs along x and along y. */
const TICK_ROOM = [45, 30];

/** Relates x0, x1, y0, y1 in the data's coordinates to the canvas. */
export interface Projection {
  view: Rectangle;
  toScreen(bounds: readonly number[]): Rectangle;
  toData(rectangle: Rectangle): number[];
}

/** What lies outside the `window` is pale, the `regions` are shaded, and the `stuck` are ringed. */
interface Marks extends Places {
  stuck: readonly number[][];
  /** The view is widened to hold this. */
  inView?: Region;
  /** The picture of a film, which lies under the marks. */
  still?: Still;
}

/** These stand out on any grey. */
const FILM_COLOURS = ['#ffb000', '#00c8ff'];

export function typeColours({ typeNames = [''], source }: Frames): string[] {
  return typeNames.map((_, type) => (source?.locator && FILM_COLOURS[type]) || curveColour(type, typeNames));
}

/** x0, x1, y0, y1 of so many pixels. Lengths are measured from the centre of the first. */
function boundsOfPixels(
  { width, height }: { width: number; height: number },
  { pixelSize = [1, 1] }: Frames,
): number[] {
  return [width, height].flatMap((count, axis) => [-0.5, count - 0.5].map((edge) => edge * pixelSize[axis]));
}

const ascending = (...values: number[]): number[] => values.sort((a, b) => a - b);

function outlineOf(frames: Frames, frame: number): number[][] {
  const window = windowOf(frames, frame);
  const [a, b, c] = edgeVectors(window);
  const face = (k: number) =>
    [0, 1, 3, 2].map((corner) =>
      [0, 1].map((axis) => window.origin[axis] + (corner & 1) * a[axis] + (corner >> 1) * b[axis] + k * c[axis]),
    );
  return [...face(0), ...face(1)];
}

export function drawFrame(
  canvas: HTMLCanvasElement,
  frames: Frames,
  frame: number,
  { window: cropped, regions, stuck, inView, still }: Marks,
): Projection {
  const outline = outlineOf(frames, frame);
  const film = frames.source?.locator;
  const boxes = [inView && boundsOf(inView), film && boundsOfPixels(film, frames)];
  const held = [...outline, ...boxes.flatMap((box) => (box ? cornersOf(box) : []))];
  const bounds = [0, 1].flatMap((axis) => [Math.min, Math.max].map((end) => end(...held.map((at) => at[axis]))));
  const [x0, x1, y0, y1] = bounds;
  const { clientWidth: width, clientHeight: height } = canvas;
  const [roomX, roomY] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const scale = Math.max(1e-300, Math.min(roomX / (x1 - x0), roomY / (y1 - y0)));
  const left = MARGIN.left + (roomX - scale * (x1 - x0)) / 2;
  const top = MARGIN.top + (roomY - scale * (y1 - y0)) / 2;
  // Over a picture, y runs downward as its rows do.
  const [yAtTop, sense] = film ? [y0, 1] : [y1, -1];
  const [across, down] = [(x: number) => left + scale * (x - x0), (y: number) => top + sense * scale * (y - yAtTop)];
  const toScreen = ([xa, xb, ya, yb]: readonly number[]): Rectangle => [
    across(xa),
    across(xb),
    ...ascending(down(ya), down(yb)),
  ];
  const view = toScreen(bounds);

  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  pen.scale(devicePixelRatio, devicePixelRatio);
  if (still) {
    const [xa, xb, ya, yb] = toScreen(boundsOfPixels(still, frames));
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(still.image, xa, ya, xb - xa, yb - ya);
  }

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
  if (window.outline && !cropped) for (const ring of ringsOf(window.outline, boxOf(window))) trace(ring);
  Object.assign(pen, { fillStyle: '#555d66', font: '12px Helvetica, Arial, sans-serif', textAlign: 'right' });
  const bottom = view[3];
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
  pen.save();
  pen.translate(left - MARGIN.left + 12, (top + bottom) / 2);
  pen.rotate(-Math.PI / 2);
  pen.fillText(lengthTitle('y', frames), 0, 0);
  pen.restore();
  canvas.ariaLabel = `The positions in one frame: ${lengthTitle('y', frames)} against ${lengthTitle('x', frames)}`;

  const { coordinates, dimension, offsets, types, typeNames = [], pixelSize = [1] } = frames;
  const colours = typeColours(frames);
  // On a film a ring leaves the particle in sight.
  const rings = colours.map((_, type) => {
    const kind = film?.kinds.find(({ name }) => name === typeNames[type]) ?? film?.kinds[0];
    return kind && Math.max(1, (kind.diameter / 2) * pixelSize[0] * scale);
  });
  const count = offsets[frame + 1] - offsets[frame];
  const stride = Math.max(1, Math.ceil(count / MOST_DRAWN));
  const radius = Math.min(4, Math.max(0.5, 0.15 * scale * Math.sqrt(((x1 - x0) * (y1 - y0) * stride) / count)));
  for (let i = offsets[frame]; i < offsets[frame + 1]; i += stride) {
    const type = types?.[i] ?? 0;
    const [x, y] = [across(coordinates[i * dimension]), down(coordinates[i * dimension + 1])];
    pen.fillStyle = pen.strokeStyle = colours[type];
    pen.beginPath();
    pen.arc(x, y, rings[type] ?? radius, 0, 2 * Math.PI);
    if (film) pen.stroke();
    else pen.fill();
  }

  pen.strokeStyle = film ? '#ff30a0' : COLOURS.black;
  for (const [x, y] of stuck) {
    pen.beginPath();
    pen.arc(across(x), down(y), (rings[0] ?? radius) + 4, 0, 2 * Math.PI);
    pen.stroke();
  }

  if (cropped) {
    Object.assign(pen, { fillStyle: '#ffffffb0', strokeStyle: COLOURS.blue });
    trace(cornersOf(cropped));
    pen.rect(view[0], view[2], view[1] - view[0], view[3] - view[2]);
    pen.fill('evenodd');
  }
  Object.assign(pen, { fillStyle: `${COLOURS.red}33`, strokeStyle: COLOURS.red });
  for (const region of regions) {
    trace(cornersOf(region));
    pen.fill();
  }

  const [xAt, yAt] = [(at: number) => x0 + (at - left) / scale, (at: number) => yAtTop + (sense * (at - top)) / scale];
  return { view, toScreen, toData: ([xa, xb, ya, yb]) => [xAt(xa), xAt(xb), ...ascending(yAt(ya), yAt(yb))] };
}
