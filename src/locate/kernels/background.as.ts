/** The smooth background: bilinear between the centres of a grid of cells, and straight on beyond the outer ones. */
import { height, pixelAt, plus, setSingle, single, width } from './layout.as';

/** The mean of a cell is (1, 6, 1)/8 of the values at its centre and its neighbours'. This undoes that, to second order. */
function sharpen(values: usize, count: i32, step: i32): void {
  let before = single(values, 0);
  for (let i = 1; i < count - 1; i++) {
    const value = single(values, i * step);
    setSingle(values, i * step, value + 0.17 * (2 * value - before - single(values, (i + 1) * step)));
    before = value;
  }
}

function cellMeans(picture: usize, top: i32, bottom: i32, columns: i32, means: usize, line: usize): void {
  const bytes = usize(width << 2);
  memory.fill(line, 0, bytes + 16);
  for (let y = top; y < bottom; y++) {
    const row = pixelAt(picture, 0, y);
    for (let at = usize(0); at < bytes; at += 16)
      v128.store(line + at, f32x4.add(v128.load(line + at), v128.load(row + at)));
  }
  for (let column = 0; column < columns; column++) {
    const left = (column * width) / columns;
    const right = ((column + 1) * width) / columns;
    let sum: f32 = 0;
    for (let x = left; x < right; x++) sum += single(line, x);
    setSingle(means, column, sum / f32((right - left) * (bottom - top)));
  }
}

function expand(values: usize, columns: i32, line: usize): void {
  const scale = f32(columns) / f32(width);
  for (let x = 0; x < width; x++) {
    const place = (f32(x) + 0.5) * scale - 0.5;
    const cell = max(0, min(columns - 2, i32(place)));
    const first = single(values, cell);
    setSingle(line, x, first + (place - f32(cell)) * (single(values, min(cell + 1, columns - 1)) - first));
  }
}

function subtractBetween(row: usize, upper: usize, lower: usize, share: f32): void {
  const first = f32x4.splat(share - 1);
  const second = f32x4.splat(-share);
  for (let at = usize(0), end = usize(width << 2); at < end; at += 16)
    v128.store(row + at, plus(plus(v128.load(row + at), first, v128.load(upper + at)), second, v128.load(lower + at)));
}

/** Subtracts the background that has the picture's mean in each cell. `upper` and `lower` are room for a row each. */
export function flatten(picture: usize, columns: i32, rows: i32, grid: usize, upper: usize, lower: usize): void {
  const rowBytes = columns << 2;
  for (let row = 0; row < rows; row++) {
    cellMeans(picture, (row * height) / rows, ((row + 1) * height) / rows, columns, grid + row * rowBytes, upper);
    sharpen(grid + row * rowBytes, columns, 1);
  }
  for (let column = 0; column < columns; column++) sharpen(grid + usize(column << 2), rows, columns);
  expand(grid, columns, lower);
  for (let y = 0, held = -1; y < height; y++) {
    const place = ((f32(y) + 0.5) * f32(rows)) / f32(height) - 0.5;
    const cell = max(0, min(rows - 2, i32(place)));
    if (cell > held) {
      held = cell;
      memory.copy(upper, lower, usize(width << 2));
      expand(grid + min(cell + 1, rows - 1) * rowBytes, columns, lower);
    }
    subtractBetween(pixelAt(picture, 0, y), upper, lower, place - f32(cell));
  }
}
