/** Netpbm's PGM and PPM, as bytes or as text. A file of bytes may hold several pictures. */
import { latin1 } from '../bytes.js';
import type { PictureFile } from './picture-file.js';
import { bigEndianRows } from './samples.js';
import { GREY, RGB, type Stack } from './stack.js';

const GAP = String.raw`(?:\s|#[^\n\r]*[\n\r])+`;
const HEADER = new RegExp(String.raw`^P([2356])${GAP}(\d+)${GAP}(\d+)${GAP}(\d+)\s`);
const HEADER_BYTES = 4096;

function numbersIn(file: PictureFile, text: Uint8Array, count: number, largest: number): Uint16Array {
  const values = new Uint16Array(count);
  let found = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] <= 32) continue;
    let value = 0;
    for (; text[at] >= 48 && text[at] <= 57; at++) value = 10 * value + text[at] - 48;
    if (text[at] > 32 || value > largest) throw file.damaged(`a pixel is not a number up to ${largest}`);
    values[found++] = value;
  }
  if (found !== count) throw file.damaged(`it has ${found} values, and its size needs ${count}`);
  return values;
}

export async function openPgm(file: PictureFile): Promise<Stack> {
  const headerAt = async (at: number) =>
    HEADER.exec(latin1(await file.peek(at, Math.min(HEADER_BYTES, file.size - at))));
  const first = await headerAt(0);
  const [type, width, height, largest] = first?.slice(1).map(Number) ?? [];
  if (!first || largest < 1 || largest > 65535) throw file.damaged('its header lacks a size or a largest value');
  const [stride, bits, isText] = [type % 3 === 0 ? 3 : 1, largest > 255 ? 16 : 8, type < 5];
  file.checkPicture(width, height, (stride * bits) / 8);
  const starts = [first[0].length];
  const size = isText ? file.size - starts[0] : (width * height * stride * bits) / 8;
  for (let end = starts[0] + size; ; end = starts[starts.length - 1] + size) {
    file.checkRange(end - size, size);
    // One byte more is the end of a line, which some writers add.
    if (file.size - end <= 1) break;
    const next = await headerAt(end);
    if (next?.slice(1).join() !== first.slice(1).join()) throw file.damaged('it holds more than its header states');
    file.checkPlaneCount(starts.push(end + next[0].length));
  }
  const read = async (plane: number) => {
    const bytes = await file.read(starts[plane], size);
    const values = isText
      ? numbersIn(file, bytes, width * height * stride, largest)
      : bigEndianRows(bytes, bits, width * stride, height);
    return { values, stride, colours: stride === 3 ? RGB : GREY };
  };
  return {
    format: stride === 3 ? 'PPM' : 'PGM',
    width,
    height,
    places: starts.map(() => ({})),
    saturation: largest,
    coloured: stride === 3,
    lossy: false,
    reader: () => ({ read }),
  };
}
