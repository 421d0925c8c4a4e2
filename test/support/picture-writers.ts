/** Encoders written from the specifications, which share no code with the readers. A plane is a flat array of values. */
import { deflateSync } from 'node:zlib';
import { gzipSync } from 'fflate';

const number = (value, size, little = false) => {
  const bytes = Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 255n));
  return little ? bytes : bytes.reverse();
};
const ascii = (text) => [...Buffer.from(text)];

export function packRow(values, bits, little = false) {
  if (bits % 8 === 0) return values.flatMap((value) => number(value, bits / 8, little));
  const digits = values.map((value) => value.toString(2).padStart(bits, '0')).join('');
  return digits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
}

function lzw(bytes) {
  let [table, digits, word] = [new Map(), '', ''];
  const put = (code) => {
    digits += code.toString(2).padStart((258 + table.size).toString(2).length, '0');
  };
  const codeOf = (text) => table.get(text) ?? text.charCodeAt(0);
  put(256);
  for (const letter of bytes.map((byte) => String.fromCharCode(byte))) {
    if (word === '' || table.has(word + letter)) word += letter;
    else {
      put(codeOf(word));
      table.set(word + letter, 258 + table.size);
      word = letter;
      if (table.size < 3836) continue;
      put(256);
      table = new Map();
    }
  }
  put(codeOf(word));
  return packRow([...digits].map(Number), 1);
}

const COMPRESS = {
  1: (bytes) => bytes,
  5: lzw,
  8: (bytes) => [...deflateSync(Buffer.from(bytes))],
  32773: (bytes) =>
    bytes.flatMap((byte, i) =>
      i % 2 ? (byte === bytes[i - 1] ? [] : [0, byte]) : [byte === bytes[i + 1] ? 255 : 0, byte],
    ),
};

/** `tags(page)` adds or replaces tags: text, a list of whole numbers, or { ratio }. */
export function tiff(planes, width, height, layout = {}) {
  const {
    bits = 8,
    samples = 1,
    little = true,
    big = false,
    compression = 1,
    planar = false,
    tags = () => ({}),
  } = layout;
  const { tile, rowsPerStrip = height } = layout;
  const predictor = layout.predictor && bits % 8 === 0 && [5, 8].includes(compression);
  const [blockWidth, blockHeight] = tile ?? [width, rowsPerStrip];
  const word = big ? 8 : 4;
  const out = [
    ...ascii(little ? 'II' : 'MM'),
    ...(big ? [43, 8, 0] : [42]).flatMap((value) => number(value, 2, little)),
  ];
  let link = out.length;
  out.push(...number(0, word));
  const append = (bytes) => {
    for (const byte of bytes) out.push(byte);
    return out.length - bytes.length;
  };
  for (const [page, plane] of planes.entries()) {
    const blocks = [];
    const all = [...Array(samples).keys()];
    for (const group of planar ? all.map((sample) => [sample]) : [all]) {
      for (let top = 0; top < height; top += blockHeight) {
        for (let left = 0; left < width; left += blockWidth) {
          const rows = Array.from({ length: tile ? blockHeight : Math.min(blockHeight, height - top) }, (_, y) => {
            const at = (x, sample) =>
              left + x < width ? (plane[((top + y) * width + left + x) * samples + sample] ?? 0) : 0;
            const stored = (x, sample) =>
              predictor && x > 0 ? (at(x, sample) - at(x - 1, sample) + 2 ** bits) % 2 ** bits : at(x, sample);
            return packRow(
              [...Array(blockWidth).keys()].flatMap((x) => group.map((sample) => stored(x, sample))),
              bits,
              little,
            );
          });
          blocks.push(COMPRESS[compression](rows.flat()));
        }
      }
    }
    const [offsets, sizes] = [blocks.map(append), blocks.map(({ length }) => length)];
    const fields = {
      ...{ 256: [width], 257: [height], 258: all.map(() => bits), 259: [compression], 262: [samples >= 3 ? 2 : 1] },
      ...{ 277: [samples], 284: [planar ? 2 : 1], 317: [predictor ? 2 : 1] },
      ...(tile
        ? { 322: [blockWidth], 323: [blockHeight], 324: offsets, 325: sizes }
        : { 273: offsets, 278: [rowsPerStrip], 279: sizes }),
      ...tags(page),
    };
    const entries = Object.entries(fields).map(([tag, value]) => {
      const type = typeof value === 'string' ? 2 : value.ratio ? 5 : 4;
      const bytes =
        type === 2 ? [...ascii(value), 0] : (value.ratio ?? value).flatMap((each) => number(each, 4, little));
      const field =
        bytes.length > word ? number(append(bytes), word, little) : [...bytes, ...number(0, word - bytes.length)];
      return [
        ...number(tag, 2, little),
        ...number(type, 2, little),
        ...number(bytes.length / { 2: 1, 4: 4, 5: 8 }[type], word, little),
        ...field,
      ];
    });
    out.splice(link, word, ...number(out.length, word, little));
    append([...number(entries.length, big ? 8 : 2, little), ...entries.flat()]);
    link = append(number(0, word));
  }
  return Uint8Array.from(out);
}

/** gzip's trailer holds the same CRC-32. */
export function pngChunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([Buffer.from(number(data.length, 4)), body, gzipSync(body).slice(-8, -4).reverse()]);
}

export function pngFile(width, height, bits, type, interlaced, packed) {
  const header = [...number(width, 4), ...number(height, 4), bits, type, 0, 0, Number(interlaced)];
  const chunks = [
    pngChunk('IHDR', header),
    pngChunk('IDAT', packed.subarray(0, 5)),
    pngChunk('IDAT', packed.subarray(5)),
  ];
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks, pngChunk('IEND', [])]);
}

const ADAM7 = ['16462646', '77777777', '56565656', '77777777', '36463646', '77777777', '56565656', '77777777'];

/** The rows take the five filters in turn, from `firstFilter`. */
export function png(plane, width, height, { bits = 8, samples = 1, interlaced = false, firstFilter = 0 } = {}) {
  const step = Math.ceil((bits * samples) / 8);
  const filtered = [];
  for (const pass of interlaced ? '1234567' : '0') {
    let above = [];
    for (let y = 0; y < height; y++) {
      const values = plane
        .slice(y * width * samples, (y + 1) * width * samples)
        .filter((_, i) => !interlaced || ADAM7[y % 8][Math.floor(i / samples) % 8] === pass);
      if (values.length === 0) continue;
      const [row, filter] = [packRow(values, bits), (firstFilter + y) % 5];
      const predicted = (i) => {
        const [a, b, c] = [row[i - step] ?? 0, above[i] ?? 0, above[i - step] ?? 0];
        const paeth = [a, b, c].reduce((best, each) =>
          Math.abs(a + b - c - each) < Math.abs(a + b - c - best) ? each : best,
        );
        return [0, a, b, (a + b) >> 1, paeth][filter];
      };
      filtered.push(filter, ...row.map((byte, i) => (byte - predicted(i)) & 255));
      above = row;
    }
  }
  return pngFile(width, height, bits, [0, 4, 2, 6][samples - 1], interlaced, deflateSync(Buffer.from(filtered)));
}

const long = (...values) => values.flatMap((value) => number(value, 4, true));

function bitmap(width, height, topDown) {
  const greys = Array.from({ length: 256 }, (_, i) => [i, i, i, 0]).flat();
  return [...long(40, width, topDown ? -height : height), 1, 0, 8, 0, ...long(0, 0, 0, 0, 256, 0), ...greys];
}

function bitmapRows(plane, width, height, topDown) {
  const rows = Array.from({ length: height }, (_, y) => [
    ...plane.slice(y * width, (y + 1) * width),
    ...number(0, -width & 3),
  ]);
  return (topDown ? rows : rows.reverse()).flat();
}

export function bmp(plane, width, height, topDown = false) {
  const [header, rows] = [bitmap(width, height, topDown), bitmapRows(plane, width, height, topDown)];
  return Uint8Array.from([
    ...ascii('BM'),
    ...long(14 + header.length + rows.length, 0, 14 + header.length),
    ...header,
    ...rows,
  ]);
}

/** At 25 frames a second. A plane that is null is a dropped frame. From `split` on, the frames are in OpenDML's second part. */
export function avi(planes, width, height, { topDown = false, split = planes.length } = {}) {
  const chunk = (name, data) => [...ascii(name), ...long(data.length), ...data, ...number(0, data.length % 2)];
  const list = (name, kind, ...chunks) => chunk(name, [...ascii(kind), ...chunks.flat()]);
  const stream = [...ascii('vidsDIB '), ...long(0, 0, 0, 1, 25, 0, planes.length, 0, 0, 0, 0, 0)];
  const header = list(
    'LIST',
    'hdrl',
    list('LIST', 'strl', chunk('strh', stream), chunk('strf', bitmap(width, height, topDown))),
  );
  const frames = planes.map((plane) => chunk('00db', plane ? bitmapRows(plane, width, height, topDown) : []));
  const more = split < planes.length ? list('RIFF', 'AVIX', list('LIST', 'movi', ...frames.slice(split))) : [];
  return Uint8Array.from([...list('RIFF', 'AVI ', header, list('LIST', 'movi', ...frames.slice(0, split))), ...more]);
}

export function pgm(planes, width, height, bits = 8) {
  const header = ascii(`P5\n# made for a test\n${width} ${height}\n${2 ** bits - 1}\n`);
  return Uint8Array.from(planes.flatMap((plane) => [...header, ...packRow(plane, bits)]));
}
