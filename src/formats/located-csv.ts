/** Located positions as a table that trackpy can link. As in trackpy, `ep` is the uncertainty of a position. */
import type { LocatedPositions, LocatorSummary } from '../frames/locator.js';
import { headerLine } from './csv.js';

const CHUNK_BYTES = 2 ** 18;
const LONGEST_ROW = 128;
const [COMMA, POINT, MINUS, ZERO, NEWLINE] = [...',.-0\n'].map((character) => character.charCodeAt(0));

/** Writes a number with so many decimals, and a comma. Returns the place after them. `toFixed` is ten times slower. */
function write(bytes: Uint8Array, at: number, value: number, decimals: number, scale: number): number {
  let rest = Math.min(2 ** 31 - 1, Math.abs(value) * scale + 0.5) | 0;
  let end = at;
  if (value < 0 && rest > 0) bytes[end++] = MINUS;
  let digits = decimals + 1;
  for (let limit = 10 * scale; rest >= limit; limit *= 10) digits++;
  end += decimals > 0 ? digits + 1 : digits;
  for (let k = 0, place = end; k < digits; k++) {
    if (k === decimals && k > 0) bytes[--place] = POINT;
    bytes[--place] = ZERO + (rest % 10);
    rest = (rest / 10) | 0;
  }
  bytes[end] = COMMA;
  return end + 1;
}

export function* locatedCsv(
  positions: LocatedPositions,
  { kinds, radiusPerSize }: Pick<LocatorSummary, 'kinds' | 'radiusPerSize'>,
): Generator<Uint8Array> {
  const { frame, x, y, uncertainty, size, brightness, kind } = positions;
  const typed = kinds.length > 1;
  yield new TextEncoder().encode(
    headerLine([
      'frame',
      'x',
      'y',
      'ep',
      'size',
      'brightness',
      ...(radiusPerSize ? ['radius'] : []),
      ...(typed ? ['type'] : []),
    ]),
  );
  for (let i = 0; i < x.length; ) {
    const bytes = new Uint8Array(CHUNK_BYTES);
    let at = 0;
    for (; i < x.length && at < CHUNK_BYTES - LONGEST_ROW; i++) {
      at = write(bytes, at, frame[i], 0, 1);
      at = write(bytes, at, x[i], 4, 1e4);
      at = write(bytes, at, y[i], 4, 1e4);
      at = write(bytes, at, uncertainty[i], 4, 1e4);
      at = write(bytes, at, size[i], 3, 1e3);
      at = write(bytes, at, brightness[i], 3, 1e3);
      if (radiusPerSize) at = write(bytes, at, radiusPerSize * size[i], 4, 1e4);
      if (typed) bytes[at++] = kinds[kind[i]].name.charCodeAt(0);
      else at--;
      bytes[at++] = NEWLINE;
    }
    yield bytes.subarray(0, at);
  }
}
