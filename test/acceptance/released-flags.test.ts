/** Each flag of version 0.1.0 is still taken by its command. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { screenedCoulomb, simulate } from '../../src/index.js';
import { nested, npz } from '../formats/samples.js';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

beforeAll(async () => {
  const frames = nested(await simulate({ density: 0.032, particles: 128, frames: 30, seed: 3 }));
  const rows = frames.flatMap((points, frame) => points.map(([x, y], i) => [2 * x, 2 * y, frame, i ? 1 : 2]));
  writeFileSync(join(folder, 'data.npz'), npz({ spots: rows }));
  const { energy } = screenedCoulomb({ screeningLength: 0.2084, charge: 4123, diameter: 1.58 });
  const r = Array.from({ length: 60 }, (_, i) => 2.2 + i / 30);
  writeFileSync(join(folder, 'u.csv'), `r,u\n${r.map((x) => `${x},${energy(x)}\n`).join('')}`);
});

const DATA = `data.npz --dataset spots --columns x,y,frame,type --pixel-size 0.5 --window 0,63.2456,0,63.2456
  --type 1 --frame-range 1:29 --exclude-frames 5:5 --threads 1 --json`;
const SPHERE = '--screening-length 208nm --charge 4100 --diameter 1.58 --bjerrum-length 0.714nm';
const TABLE = '--potential u.csv --smooth polynomial --smooth-range 2.3,4 --smooth-degree 7';
const SAMPLE = '--cutoff 4.5 --min-distance 2.5 --orders 1,3 --fit-aspect --exclude-region 0,3,0,3 --block-frames 2';
const WEIGHTS = '--loss full --temperature-weight 1 --sum-rule-weight 2 --isotropy-weight 1';
const RUN = '--density 0.032 --particles 128 --dimension 2 --frames 20 --seed 2 --json';
const CAMERA = `--dimers 1 --stuck 1 --frame-rate 2 --viscosity 1 --temperature 300 --time-step 0.005
  --field-of-view 50,50 --pixel-size 0.2 --noise 0.01 --stretch 1.01 --missed 0.01 --twins 0.001`;

const RUNS = [
  `fit ${DATA} --periodic ${SPHERE} ${SAMPLE} ${WEIGHTS} --model screened-coulomb --noise 0.01 --seed 2 --structure`,
  `fit ${DATA} --no-periodic --compare --degree 4 --smoothing 10 --repulsive --out compared`,
  `check ${DATA} --periodic ${SPHERE} ${SAMPLE} --scan 0.18,0.22 --noise 0.01 --seed 2 --out checked`,
  `check ${DATA} --no-periodic ${TABLE} --raw`,
  `structure ${DATA} --periodic --max-distance 12 --bin-width 0.1 --model screened-coulomb --closure py
    --fit-range 2.5,4.5 --diameter 1.58 --bjerrum-length 0.714nm --out structure`,
  `structure ${DATA} --no-periodic --model polynomial --degree 3`,
  `inspect ${DATA} --periodic --no-periodic --exclude-region 0,3,0,3`,
  `simulate --preset repulsive ${SPHERE} ${RUN} ${CAMERA} --output camera.csv`,
  `simulate ${TABLE} ${RUN} --diffusion 0.3 --output table.xyz.gz`,
  `validate --preset repulsive ${SPHERE} ${RUN} ${CAMERA} ${SAMPLE} ${WEIGHTS} --diffusion 0.3 --replicas 2
    --precision 0.05 --threads 1 --model spline --ignore-noise --degree 4 --smoothing 10 --repulsive --out replicas`,
  `validate ${DATA} --no-periodic --periodic ${TABLE} --frames 20`,
  'export checked --to lammps --points 500 --energy-unit zJ --temperature 300 --length-unit nm --output pair.table',
  'export checked --to hoomd --thermal-energy 1.5',
  'demo --frames 20 --seed 2 --json --out demo',
].map((line) => line.split(/\s+/));

test('the runs below use every flag', () => {
  const lines = readFileSync(join(import.meta.dirname, '../release/fixtures/flags.txt'), 'utf8')
    .trim()
    .split(/\r?\n/);
  for (const [command, ...flags] of lines.map((line) => line.split(' '))) {
    const used = RUNS.filter(([name]) => name === command).flat();
    expect(
      flags.filter((flag) => !used.includes(flag)),
      command,
    ).toEqual([]);
  }
});

test.each(RUNS)('%s runs (%#)', (...args) => {
  const { status, stdout, stderr } = pairfit(args, { cwd: folder });
  expect(status, stderr).toBe(0);
  if (args.includes('--json')) expect(JSON.parse(stdout).schemaVersion).toBe(1);
});
