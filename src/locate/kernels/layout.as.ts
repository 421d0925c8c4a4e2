/** How pictures and particles lie in memory. A picture is the address of its first pixel, and has a margin all round. */

export let width = 0;
export let height = 0;
/** The bytes from one row to the next. */
export let stride = 0;

export function setLayout(columns: i32, rows: i32, rowBytes: i32): void {
  width = columns;
  height = rows;
  stride = rowBytes;
}

export function pixelAt(picture: usize, x: i32, y: i32): usize {
  return picture + usize(y * stride + (x << 2));
}

export function single(array: usize, i: i32): f32 {
  return load<f32>(array + usize(i << 2));
}

export function setSingle(array: usize, i: i32, value: f32): void {
  store<f32>(array + usize(i << 2), value);
}

export function total(v: v128): f32 {
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
}

/** sum + a b */
export function plus(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Its image is a p + c₁ q₁ + c₂ q₂, centred on (x, y). The order of the fields is that of `FIELD` in scene.ts. */
@unmanaged
export class Particle {
  x: f32;
  y: f32;
  a: f32;
  c1: f32;
  c2: f32;
  kind: f32;
  /** The point of the stamps' fine grid about which its image is expanded. */
  gridX: f32;
  gridY: f32;
  /** The weighted mean square of the residual around it. */
  misfit: f32;
  /** The share of its image's weighted square that lies inside the picture. */
  visible: f32;
  /** Of x or y. */
  variance: f32;
  /** The amplitude of a typical particle at its place. */
  light: f32;
  /** The next particle in its cell. */
  next: i32;
}

export function distanceOf(a: Particle, b: Particle): f32 {
  return sqrt<f32>((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

export function particleAt(list: usize, i: i32): Particle {
  return changetype<Particle>(list + usize(i) * offsetof<Particle>());
}
