import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/places.js';
import { codes, csv, nested, readerIn, rowsOf, snapshots, sorted } from './samples.js';

const read = readerIn(scratchFolder());
const data = snapshots();
const clean = csv(data);
const rows = (row) => rowsOf(data, row);
const body = clean.slice(clean.indexOf('\n') + 1);

describe('text as people save it gives the same frames as the clean file', () => {
  const spellings = {
    semicolons: clean.replaceAll(',', ';'),
    'decimal commas': clean.replaceAll(',', ';').replaceAll('.', ','),
    'decimal commas between spaces': clean.replaceAll(',', ' ').replaceAll('.', ','),
    'decimal commas in quotes': clean.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
    'commas and spaces': clean.replaceAll(',', ', '),
    tabs: clean.replaceAll(',', '\t'),
    aligned: clean.replace(/([^,\n]+),?/g, (_, cell) => cell.padStart(16)),
    'a Markdown table': `| frame | x | y |\n|---|---|---|\n${rows((p, f) => `| ${f} | ${p.join(' | ')} |`)}`,
    'a separator at the end': clean.replaceAll('\n', ',\n'),
    'no last line end': clean.trim(),
    'Windows line ends': clean.replaceAll('\n', '\r\n'),
    'doubled returns': clean.replaceAll('\n', '\r\r\n'),
    'old Mac line ends': clean.replaceAll('\n', '\r'),
    'a byte-order mark': `\ufeff${clean}`,
    'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
    'UTF-16, big-endian and unmarked': Buffer.from(clean, 'utf16le').swap16(),
    gzip: gzipSync(clean),
    capitals: clean.toUpperCase(),
    'a title': `sep=,\nRun 7, 25 °C, 30 fps\n1,2,3\n\n${clean}`,
    'a long preamble': `${'exposure: 10 ms, gain 2\n'.repeat(300)}${clean}`,
    comments: `# x, y in pixels\n${clean.replace('\n1,', '\n#0,5,5\n% later\n1,')}`,
    'a header in a comment': `# located today\n# frame x y\n${body.replaceAll(',', ' ')}`,
    'blank rows': clean.replaceAll('\n', '\n\n,,\n'),
    'a repeated header': clean.replace('\n2,', '\nframe,x,y\n2,'),
    'a time column': `t (s),x,y\n${rows((p, f) => [f / 30, p])}`,
    'image names for frames': `x,y,frame\n${rows((p, f) => [p, `img${8 + f}.tif`])}`,
    exponents: `frame,x,y\n${rows((p, f) => [f, ...p].map((value) => value.toExponential(18)))}`,
    'remarks with commas, numbers and line ends': `frame,note,x,y\n${rows((p, f, i) => [f, i % 7 ? '1 2 3 4 5' : '"a, ""b""\nc"', p])}`,
    'remarks left out at the end': `frame,x,y,note\n${rows((p, f, i) => (i % 9 ? [f, p] : [f, p, 'dim']))}`,
    'row names from R': `"x" "y" "frame"\n${rows((p, f, i) => `"${30 * f + i}" ${p.join(' ')} ${f}`)}`,
    trackpy: `,y,x,mass,ecc,ep,frame,frame\n${rows(([x, y], f, i) => [i, y, x, 900.5, 0.1, '', f, f])}`,
    ImageJ: ` \tArea\tXM\tYM\tBX\tBY\tFeretX\tSlice\n${rows((p, f, i) => [i, 9, ...p, 1, 2, 3, f + 1].join('\t'))}`,
    'scikit-image': `frame,centroid-0,centroid-1\n${rows(([x, y], f) => [f, y, x])}`,
    Mosaic: ` ,Trajectory,Frame,x,y,z,m0\n${rows((p, f, i) => [i, i, f, p, 0, 1.5])}`,
  };
  test.each(Object.keys(spellings))('%s', async (name) => {
    const frames = await read(spellings[name]);
    expect(nested(frames)).toEqual(data);
    expect(frames.warnings).toEqual([]);
  });
});

test('TrackMate: four header rows, units, and spots with no track', async () => {
  const header =
    'LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,MEAN_CH1,FRAME\nLabel,Spot ID,Track ID,X,Y,Z,Mean intensity ch1,Frame\n' +
    'Label,Spot ID,Track ID,X,Y,Z,Mean ch1,Frame\n,,,(micron),(micron),(micron),(counts),\n';
  const frames = await read(
    header + rows((p, f, i) => [`ID${i}`, i, i ? i : ['', 'None'][f % 2], p, '0.0', f / 10, f]),
  );
  expect(nested(frames)).toEqual(data);
  expect(frames).toMatchObject({ lengthUnit: 'um', warnings: [], source: { format: 'TrackMate table' } });
  expect([...frames.tracks.subarray(29, 33)]).toEqual([29, -1, 1, 2]);
});

test.each([
  ['frame,x (µm),y (µm)', 'utf8', 'um', 1],
  ['frame,x [µm],y [µm]', 'latin1', 'um', 1],
  ['Frame,X_nm,Y_nm', 'utf8', 'um', 1e-3],
  ['frame,x / mm,y / mm', 'utf8', 'um', 1e3],
  ['frame,x (px),y (px)', 'utf8', 'px', 1],
])('units in the header %s (%s)', async (header, encoding, lengthUnit, scale) => {
  const frames = await read(Buffer.from(`${header}\n${body}`, encoding));
  expect(frames.lengthUnit).toBe(lengthUnit);
  expect(frames.coordinates[0]).toBe(data[0][0][0] * scale);
});

test('data in µm are not calibrated a second time', async () => {
  const frames = await read(`frame,x (um),y (um)\n${body}`, { pixelSize: 0.2 });
  expect([nested(frames), codes(frames)]).toEqual([data, ['already-calibrated']]);
});

test('any double comes back with the same bits', async () => {
  const ordinary = fc.tuple(fc.integer(), fc.integer({ min: 1 })).map(([a, b]) => a / b);
  const values = [fc.double({ min: -1e50, max: 1e50, noNaN: true }), ordinary].flatMap((kind) =>
    fc.sample(kind, { numRuns: 5000, seed: 1 }),
  );
  for (const spell of [String, (value) => value.toExponential(18), (value) => value.toPrecision(17)]) {
    const text = `frame,x,y\n${values.map((value, at) => `0,${spell(value)},${at}\n`).join('')}`;
    const frames = await read(text, { window: [-1e51, 1e51, 0, 1e4] });
    expect(nested(frames)[0].map(([x]) => x + 0)).toEqual(values.map((value) => value + 0));
  }
});

test('rows in any order, across many buffers and blocks', async () => {
  const large = snapshots(50, 1600);
  const lines = rowsOf(large, (p, f, i) => [p, f, i, 'ab'[i % 2]])
    .trim()
    .split('\n');
  const shuffled = lines.map((_, at) => lines[(at * 7919) % lines.length]);
  const frames = await read(`x,y,frame,particle,type\n${shuffled.join('\n')}\n`);
  const misplaced = nested(frames).flatMap((points, frame) =>
    points.filter((point, index) => {
      const at = frames.offsets[frame] + index;
      return String(point) !== String(large[frame][frames.tracks[at]]) || frames.types[at] !== frames.tracks[at] % 2;
    }),
  );
  expect([frames.coordinates.length, misplaced]).toEqual([160_000, []]);
});

test('rows with gaps, and totals, are skipped and counted', async () => {
  const frames = await read(`frame,x,y\n0,,1\n${body}1,NaN,2\n,3,4\n2,#N/A,inf\nTotal,900,900\n`);
  expect(nested(frames)).toEqual(data);
  expect(frames.warnings).toEqual([{ code: 'rows-skipped', message: expect.stringMatching(/^5 rows.*line 2 /) }]);
  const summarised = ` ,Label,X,Y,Slice\n${rows((p, f, i) => [i, 'a.tif', p, f])}121,Mean,32,32,1.5\n122,Max,64,64,3\n`;
  expect(nested(await read(summarised))).toEqual(data);
});

test('files joined end to end keep their frames apart', async () => {
  expect(nested(await read(csv(data.slice(0, 2)) + csv(data.slice(2))))).toEqual(data);
  expect(nested(await read(data.map((points) => `x,y\n${points.join('\n')}\n`).join('')))).toEqual(data);
});

test.each([
  ['', /is empty/],
  ['frame,x,y\n', /no rows/],
  [`a,b,c\n${body}`, /no columns for x and y.*"a", "b", "c".*--columns/],
  [`x,x,y\n${body}`, /columns 1 and 2 could each be x.*--columns/],
  [clean.replace('\n1,', '\n1,2\n1,'), /line 32: there are 2 values, not 3/],
  [clean.replace('\n1,', '\n1,2,5,7,5\n1,'), /line 32: there are 5 values/],
  [clean.replaceAll('.', ','), /line 2: there are 5 values, not 3/],
  [clean.replace('\n1,', '\n1,2.5x,7\n1,'), /line 32: x is "2.5x"/],
  [clean.replace('\n1,', '\n1,"2,7\n1,'), /line 32: a quotation mark/],
  [`${clean.replaceAll(',', ';').replaceAll('.', ',')}3;1.234;5\n`, /line 122.*decimal mark/],
  [`${clean}${'1'.repeat(2 ** 21)}`, /line 122.*longer than the limit/],
  [`${'1,'.repeat(5000)}\n`, /limit is 4096/],
  [gzipSync(clean).fill(7, 300, 400), /damaged before offset/],
  [
    gzipSync(Buffer.concat([Buffer.from(clean), Buffer.alloc(2 ** 26, `#${' '.repeat(9999)}\n`)])),
    /unpacks to more than/,
  ],
  [Buffer.from('II*\0\x08\0\0\0'), /cut short/],
  ['<!doctype html>\n<html>', /web page.*result\.json/],
  ['r,u,error,force\n1,2,3,4\n', /no positions.*result\.json/],
  ['{\n  "analysis": "fit",\n  "schemaVersion": 1', /saved result.*--potential/],
  [Buffer.from('\0\0\0\x20ftypisom'), /ffprobe/],
  [Buffer.from([0, 0, 7, 0xcb, 0, 0, 0, 9]), /XTC.*MDAnalysis/],
  ['Number of particles = 2\nA = 1 Angstrom\n', /cfg.*ase convert/],
])('bad input %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a table that stops in the middle of a row loses its last frame', async () => {
  const fixed = `frame,x,y\n${rows((p, f) => [f, p.map((value) => value.toFixed(10))])}`;
  for (const content of [fixed.slice(0, -4), fixed.slice(0, -18), gzipSync(fixed).subarray(0, -40)]) {
    const frames = await read(content);
    expect([nested(frames), codes(frames)]).toEqual([data.slice(0, -1), ['truncated-frame']]);
  }
});

describe('columns with no names', () => {
  const video = snapshots(12).map((steps) =>
    steps.map((step, i) => step.map((value, k) => data[0][i][k] + value / 64)),
  );
  const byTrack = (row) =>
    data[0].map((_, i) => video.map((points, f) => `${row(points[i], f, i).join(' ')}\n`).join('')).join('');
  const bulk = snapshots(3, 200, 3);

  test.each([
    ['x y t', rows((p, f) => [p, f]), data],
    ['x y t, below a title', `Sample A\n${rows((p, f) => [...p, f].join(' '))}`, data],
    ['t x y', rows((p, f) => [f / 30, p]), data],
    ['t id x y', rows((p, f, i) => [f, i, p]), data],
    ['x y mass t id', byTrack((p, f, i) => [...p, 4000.5 + 90 * i + f, f, i]), video],
    ['id t x y', byTrack((p, f, i) => [i, f, ...p]), video],
    ['x y z t', rowsOf(bulk, (p, f) => [p, f]), bulk],
    ['index x y z', rowsOf([bulk[0]], (p, _, i) => [i, p]), [bulk[0]]],
  ])('%s is guessed, and the guess is printed', async (_, text, expected) => {
    const frames = await read(text);
    expect(sorted(nested(frames))).toEqual(sorted(expected));
    expect(codes(frames)).toContain('columns-guessed');
  });

  test.each([
    ['a size or a thin z', rows((p, f) => [p, 2 + p[0] / 100, f])],
    ['whole pixels', rows((p, f) => [p.map(Math.round), f])],
    ['a track or a frame', byTrack((p, _, i) => [...p, i])],
    ['a slice or a frame', rows((p, f, i) => [p, i % 7, f])],
  ])('%s asks for --columns', async (_, text) => {
    await expect(read(text)).rejects.toThrow(/--columns/);
  });
});

test('--columns, in order, by name and by number', async () => {
  const table = rows(([x, y], f) => [7, y, x, f]);
  for (const [text, columns] of [
    [table, '_,y,x,frame'],
    [table, { x: 3, y: 2, frame: 4 }],
    [`a,b,c,d\n${table}`, ['_', 'y', 'x', 't']],
    [`a,Row,Col (px),frame\n${table}`, 'x=col,y=Row'],
    [`z,y,x,frame\n${rows(([x, y], f, i) => [i, y, x, f])}`, 'z=none'],
    [`z,y,x,frame\n${rows(([x, y], f, i) => [i, y, x, f])}`, 'x,y'],
  ]) {
    expect(nested(await read(text, { columns }))).toEqual(data);
  }
  await expect(read(clean, { columns: 'x=X0' })).rejects.toThrow(/no column "X0"/);
  await expect(read(clean, { columns: 'x,y,mass' })).rejects.toThrow(/"mass" is not a role/);
});
