/** What a tab can be trusted to hold. One that runs out of memory is closed by the browser, with no word of why. */
import { InputError } from '../base/errors.js';
import { countText } from '../present/numbers.js';

const MAX_BYTES = 1e9;
const MAX_POSITIONS = 10_000_000;

export const USE_THE_COMMAND =
  'Use the command, `pairfit fit FILE`, which takes far more; or open a part of the frames here.';

export function checkBytes(bytes: number, what: string): void {
  if (bytes <= MAX_BYTES) return;
  const [size, limit] = [bytes, MAX_BYTES].map((each) => `${Number((each / 1e9).toFixed(2))} GB`);
  throw new InputError(
    `At ${size}, ${what} is too large for a browser tab, whose limit is ${limit}. ${USE_THE_COMMAND}`,
    { code: 'too-large' },
  );
}

export function checkPositions(count: number, what: string): void {
  if (count <= MAX_POSITIONS) return;
  throw new InputError(
    `With more than ${countText(MAX_POSITIONS, 'position')}, ${what} is too large for a browser tab. ${USE_THE_COMMAND}`,
    { code: 'too-large' },
  );
}
