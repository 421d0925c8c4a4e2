/** Writers for the formats of simulators, from their specifications. Boxes are 64 wide unless they are given. */
import { File, ready } from 'h5wasm';
import { rowsOf } from './samples.js';

/** `cell` is a, γ, b, β, α, c, or null for none. The first `fixed` particles are stored in the first frame only. */
export function dcd(
  data,
  { bigEndian = false, wide = false, cell = [64, 0, 64, 0, 0, 64], version = 24, fixed = 0 } = {},
): Buffer {
  const bytesOf = (values) => {
    const bytes = Buffer.from(values.buffer);
    return !bigEndian ? bytes : values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
  };
  const record = (...parts) => {
    const body = Buffer.concat(parts);
    const marker = bytesOf(wide ? BigUint64Array.of(BigInt(body.length)) : Uint32Array.of(body.length));
    return Buffer.concat([marker, body, marker]);
  };
  const count = data[0].length;
  const control = Object.assign(new Int32Array(20), {
    0: data.length,
    1: 500,
    2: 100,
    8: fixed,
    10: cell ? 1 : 0,
    19: version,
  });
  return Buffer.concat([
    record(Buffer.from('CORD'), bytesOf(control)),
    record(bytesOf(Int32Array.of(1)), Buffer.from('Simulated'.padEnd(80))),
    record(bytesOf(Int32Array.of(count))),
    ...(fixed ? [record(bytesOf(Int32Array.from({ length: count - fixed }, (_, k) => fixed + k + 1)))] : []),
    ...data.flatMap((points, frame) => [
      ...(cell ? [record(bytesOf(Float64Array.from(cell)))] : []),
      ...[0, 1, 2].map((axis) =>
        record(bytesOf(Float32Array.from(points.slice(frame && fixed), (point) => point[axis] ?? 0))),
      ),
    ]),
  ]);
}

export function gro(data, { decimals = 10, box = [64, 64, 64] } = {}): string {
  const row = ([x, y, z = 0], _, index) =>
    `${String(index + 1).padStart(5)}COL  ${(index % 2 ? 'B' : 'A').padStart(5)}${String(index + 1).padStart(5)}` +
    [x, y, z].map((value) => value.toFixed(decimals).padStart(decimals + 5)).join('');
  const sides = box.map((side) => side.toFixed(5).padStart(10)).join('');
  return data
    .map((points, frame) => `Beads t= ${frame / 2}\n${points.length}\n${rowsOf([points], row)}${sides}\n`)
    .join('');
}

export function lammpsData(
  points,
  {
    title = 'Beads',
    extra = '',
    style = ' # atomic',
    row = (point, id) => `${id} ${1 + (id % 2)} ${point.join(' ')}`,
  } = {},
): string {
  const bounds = [...'xyz'].map((axis) => `0 64 ${axis}lo ${axis}hi\n`).join('');
  const atoms = rowsOf([points], ([x, y, z = 0], _, index) =>
    row(
      [x, y, z].map((value) => value.toFixed(10)),
      index + 1,
    ),
  );
  return `${title}\n\n${points.length} atoms\n2 atom types\n\n${bounds}${extra}\nMasses\n\n1 1\n2 1\n\nAtoms${style}\n\n${atoms}`;
}

/** `edges` is a vector or a matrix; with `eachFrame`, one for each frame. `more` may add to the group of particles. */
export async function h5md(
  data,
  { edges = [64, 64, 64], eachFrame = false, boundary = undefined, unit = '', more = (_) => {} } = {},
) {
  const { FS } = await ready;
  const shapeOf = (array) => (Array.isArray(array) ? [array.length, ...shapeOf(array[0])] : []);
  const fixed = (parent, name, values) =>
    parent.create_dataset({ name, data: Float64Array.from(values.flat(3)), shape: shapeOf(values) });
  const varying = (parent, name, values) => {
    const element = parent.create_group(name);
    fixed(
      element,
      'step',
      data.map((_, frame) => 10 * frame),
    );
    return fixed(element, 'value', values);
  };
  const file = new File('/written.h5', 'w');
  file.create_group('h5md').create_attribute('version', Int32Array.of(1, 1));
  const group = file.create_group('particles').create_group('beads');
  const box = group.create_group('box');
  box.create_attribute('boundary', boundary ?? data[0][0].map(() => 'periodic'));
  (eachFrame ? varying : fixed)(box, 'edges', edges);
  const position = varying(group, 'position', data);
  if (unit) position.create_attribute('unit', unit);
  varying(group, 'velocity', data.toReversed());
  more({
    fixed: (name, values) => fixed(group, name, values),
    varying: (name, values) => varying(group, name, values),
  });
  file.close();
  return Buffer.from(FS.readFile('/written.h5'));
}
