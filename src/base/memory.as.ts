/** Element i of an array at an address, for the AssemblyScript kernels. The compiler inlines these. */

export function get(array: usize, i: i32): f64 {
  return load<f64>(array + (usize(i) << 3));
}

export function set(array: usize, i: i32, value: f64): void {
  store<f64>(array + (usize(i) << 3), value);
}

export function add(array: usize, i: i32, value: f64): void {
  const at = array + (usize(i) << 3);
  store<f64>(at, load<f64>(at) + value);
}

export function getInteger(array: usize, i: i32): i32 {
  return load<i32>(array + (usize(i) << 2));
}

export function setInteger(array: usize, i: i32, value: i32): void {
  store<i32>(array + (usize(i) << 2), value);
}

/** The whole part of a number that is not negative. */
export function whole(value: f64): i32 {
  return i32(value);
}

/** Cheaper than `min` and `max`, which must heed NaN and the sign of zero. */
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** The nearest whole number to one from 0 to 2³². Adding 2⁵² leaves it in the low bits, with none of the checks of `whole`. */
export function nearest(value: f64): i32 {
  return i32(reinterpret<i64>(value + 4503599627370496.0));
}
