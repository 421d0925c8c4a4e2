// The time and memory of each reader as its file grows. Run it alone with `node test/bench/readers.js`, after a build.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { File, ready } from 'h5wasm';
import seedrandom from 'seedrandom';

const SIZES = [300_000, 1_000_000, 3_000_000];
const [PER_FRAME, SIDE] = [1000, 50];

const random = seedrandom.xor4096('readers');
const uniform = (length) => Float32Array.from({ length }, () => SIDE * random());

/** The text of a thousand rows, from `row(index, [x, y, z] as text)`. */
function rows(row) {
  return Array.from(
    { length: PER_FRAME },
    (_, i) =>
      `${row(
        i,
        Array.from(uniform(3), (x) => x.toFixed(3)),
      )}\n`,
  ).join('');
}

function inFrames(path, count, head, frame) {
  writeFileSync(path, head);
  for (let index = 0; index < count / PER_FRAME; index++) appendFileSync(path, frame(index));
}

function record(...parts) {
  const body = Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : Buffer.from(part.buffer))),
  );
  const marker = Buffer.from(Uint32Array.of(body.length).buffer);
  return Buffer.concat([marker, body, marker]);
}

const WRITERS = {
  CSV: (path, count) => inFrames(path, count, 'frame,x,y,z\n', (frame) => rows((_, point) => [frame, point])),
  DCD(path, count) {
    const control = Object.assign(new Int32Array(20), { 0: count / PER_FRAME, 10: 1, 19: 24 });
    const head = Buffer.concat([record('CORD', control), record(Int32Array.of(0)), record(Int32Array.of(PER_FRAME))]);
    const cell = record(Float64Array.of(SIDE, 0, SIDE, 0, 0, SIDE));
    inFrames(path, count, head, () => Buffer.concat([cell, ...[0, 1, 2].map(() => record(uniform(PER_FRAME)))]));
  },
  async H5MD(path, count) {
    const { FS } = await ready;
    const file = new File('/written.h5', 'w');
    file.create_group('h5md');
    const group = file.create_group('particles').create_group('all');
    const box = group.create_group('box');
    box.create_attribute('boundary', ['periodic', 'periodic', 'periodic']);
    box.create_dataset({ name: 'edges', data: Float64Array.of(SIDE, SIDE, SIDE) });
    const shape = [count / PER_FRAME, PER_FRAME, 3];
    group.create_group('position').create_dataset({ name: 'value', data: uniform(3 * count), shape });
    file.close();
    writeFileSync(path, FS.readFile('/written.h5'));
  },
  gro(path, count) {
    const row = (i, point) => `    1COL      C${String(i + 1).padStart(5)}${point.map((x) => x.padStart(8)).join('')}`;
    inFrames(path, count, '', () => `Beads\n${PER_FRAME}\n${rows(row)}${SIDE} ${SIDE} ${SIDE}\n`);
  },
  'LAMMPS data'(path, count) {
    const bounds = [...'xyz'].map((axis) => `0 ${SIDE} ${axis}lo ${axis}hi\n`).join('');
    const head = `Beads\n\n${count} atoms\n1 atom types\n${bounds}\nAtoms # atomic\n\n`;
    inFrames(path, count, head, (block) => rows((i, point) => `${PER_FRAME * block + i + 1} 1 ${point.join(' ')}`));
  },
};

/** A fresh process reads the file. The fastest of three is kept. */
function measure(path) {
  const program = `const { readFrames } = await import('${new URL('../../dist/src/index.js', import.meta.url)}');
    const start = performance.now();
    const positions = (await readFrames(process.argv[1])).offsets.at(-1);
    const seconds = (performance.now() - start) / 1000;
    console.log(JSON.stringify({ positions, seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  const once = () => JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program, path]));
  return [once(), once(), once()].sort((a, b) => a.seconds - b.seconds)[0];
}

/** Prints a line for each format. Growth is linear if a further million positions cost the same in both steps. */
export async function benchmarkReaders() {
  const folder = mkdtempSync(join(tmpdir(), 'pairfit-readers-'));
  console.log(
    `Reading ${SIZES.map((size) => size / 1e6).join(', ')} million positions, and each further million in the two steps:`,
  );
  try {
    for (const [name, write] of Object.entries(WRITERS)) {
      const path = join(folder, 'positions');
      const runs = [];
      for (const size of SIZES) {
        await write(path, size);
        runs.push(measure(path));
        if (runs.at(-1).positions !== size)
          throw new Error(`${name} gave ${runs.at(-1).positions} of ${size} positions.`);
      }
      const figures = (figure, digits, unit) => {
        const steps = runs
          .slice(1)
          .map((run, k) => (1e6 * (run[figure] - runs[k][figure])) / (SIZES[k + 1] - SIZES[k]));
        const listed = (values) => values.map((value) => value.toFixed(digits)).join(', ');
        return `${listed(runs.map((run) => run[figure]))} ${unit} (${listed(steps)})`;
      };
      const file = `${Math.round(statSync(path).size / 2 ** 20)} MB file`;
      console.log(
        `${name.padEnd(12)}${figures('seconds', 2, 's').padEnd(34)}${figures('megabytes', 0, 'MB').padEnd(30)}${file}`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await benchmarkReaders();
