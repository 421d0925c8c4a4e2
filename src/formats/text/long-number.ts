import { encode } from '../bytes.js';

const [PLUS, MINUS, ZERO, LETTER_E] = encode('+-0e');

/** The powers of ten that a double holds exactly. */
export const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** a·b − fl(a·b), exactly, by Dekker's splitting of each factor into two halves with 2²⁷ + 1. */
function productError(a: number, b: number): number {
  const aHigh = 134217729 * a - (134217729 * a - a);
  const bHigh = 134217729 * b - (134217729 * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * Reads an unsigned number with an exponent or many digits into `row[slot]`, and returns where it ends, or −1. The
 * digits are held as the sum of two doubles, so that a number printed in full comes back with the same bits.
 */
export function scanLongNumber(
  bytes: Uint8Array,
  first: number,
  point: number,
  row: Float64Array,
  slot: number,
): number {
  let at = first;
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let pointAt = -1;
  for (; ; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (high < 1e14) high = high * 10 + digit;
      else if (lowDigits++ < 15) low = low * 10 + digit;
      else return -1;
    } else if (bytes[at] === point && pointAt < 0) pointAt = at;
    else break;
  }
  let power = pointAt < 0 ? 0 : pointAt + 1 - at;
  if ((bytes[at] | 32) === LETTER_E) {
    const negative = bytes[++at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const from = at;
    let exponent = 0;
    for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = exponent * 10 + (bytes[at] - ZERO);
    if (at === from) return -1;
    power = negative ? power - exponent : power + exponent;
  }
  if (power < -22 || power > 22 || (power > 0 && lowDigits > 0)) {
    if (at - first > 400) return -1;
    row[slot] = Number(String.fromCharCode(...bytes.subarray(first, at)).replace(',', '.'));
  } else if (lowDigits === 0) {
    row[slot] = power > 0 ? high * TENS[power] : high / TENS[0 - power];
  } else {
    const divisor = TENS[0 - power];
    const leading = high * TENS[lowDigits];
    const trailing = productError(high, TENS[lowDigits]) + low;
    const quotient = leading / divisor;
    const remainder = leading - quotient * divisor - productError(quotient, divisor) + trailing;
    row[slot] = quotient + remainder / divisor;
  }
  return at;
}
