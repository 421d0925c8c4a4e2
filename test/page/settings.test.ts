import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FIT_OPTIONS } from '../../src/analyses/fit/options.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { placesIn, placesInPixels, withPlace } from '../../src/page/regions.js';
import { settingsOf } from '../../src/page/saved.js';
import {
  ALWAYS_SHOWN,
  fitCommand,
  foldedGroups,
  inForce,
  keptText,
  labelOf,
  readOptionsOf,
  withSettingsNamed,
} from '../../src/page/settings.js';
import { withDecimalPoints } from '../../src/page/typed.js';
import { DATA_OPTIONS } from '../../src/read/options.js';
import { snapshots } from '../formats/samples.js';

test('every option that a page can use has one control', () => {
  const controls = [...ALWAYS_SHOWN, ...foldedGroups().flatMap(([, names]) => names)];
  expect([...controls, 'threads', 'structure'].sort()).toEqual(
    [...Object.keys({ ...DATA_OPTIONS, ...FIT_OPTIONS }), 'compare', 'samples', 'separate', 'steps'].sort(),
  );
});

test('several files that are fitted by type may be channels, as in the command', () => {
  expect(readOptionsOf({ byType: true }, 2).channels).toBe('auto');
  expect(readOptionsOf({ byType: true, channels: true }, 2).channels).toBe(true);
  expect(readOptionsOf({}, 2).channels).toBeUndefined();
  expect(readOptionsOf({ byType: true }, 1)).toEqual(readOptionsOf({}, 1));
});

test('the command line quotes what a shell would misread', () => {
  expect(fitCommand(['my data.csv', '-a.csv'], { periodic: false, fitAspect: true, dataset: 'run*' })).toBe(
    "pairfit fit 'my data.csv' ./-a.csv --no-periodic --fit-aspect --dataset 'run*' --out fitted",
  );
});

test.each([
  ['Add --pixel-size.', 'Add [Pixel size].'],
  ['--min-distance: too far (--cutoff).', '[Min distance]: too far ([Cutoff]).'],
  ['It is a box; --no-periodic opens it.', 'It is a box; [Periodic: no] opens it.'],
  ['--noise.csv has no column "a --noise". See `pairfit fit --seed 1` or --json.', undefined],
])('flags become controls: %s', (message, expected = message) => {
  const pieces = withSettingsNamed(message).map((piece) => (typeof piece === 'string' ? piece : `[${piece.label}]`));
  expect(pieces.join('')).toBe(expected);
});

test('a region stays on its particles when the pixel size changes, whether it was dragged or typed', () => {
  const [plain, calibrated] = [{}, { pixelSize: [0.5, 0.25] }].map((options) => framesFromArrays(snapshots(), options));
  const dragged = withPlace({}, plain, 0, [10, 20, 30, 40]);
  for (const settings of [dragged, placesInPixels({ excludeRegion: '10,20,30,40' }, plain)])
    expect(placesIn(settings, calibrated).regions).toEqual([[5, 10, 7.5, 10].map((bound) => expect.closeTo(bound, 9))]);
  expect(withPlace({}, calibrated, 0, [5, 10, 7.5, 10])).toEqual(dragged);
  expect(placesInPixels({ window: '1um,2um,3um,4um' }, calibrated)).toEqual({});
});

test('a dragged region goes through the whole depth of a 3D sample', () => {
  const frames = framesFromArrays(snapshots(4, 30, 3), { lengthUnit: 'um', window: [0, 64, 0, 64, -0.004, 64.004] });
  expect(withPlace({ excludeRegion: '1,2,3,4,5,6' }, frames, 1, [10, 20, 30, 40])).toEqual({
    excludeRegion: '1,2,3,4,5,6;10,20,30,40,-0.01,64.01',
  });
});

test('a saved fit gives back what was set, and not what was chosen from its data', () => {
  const given = { model: 'morse', noise: [0.02, 0.04], byType: true, fix: { a: 1 }, bounds: { b: { min: 0 } } };
  const usual = { minDistance: 2, orders: [1, 3, 5, 7], smoothing: 1, angular: false };
  const settings = { ...given, ...usual, cutoff: 4, frameRange: '0:9', excludeRegion: [{ circle: [1, 2, 3] }] };
  const window = { origin: [1, 2], size: [30, 40], periodic: [false, false] };
  const data = { pixelSize: [0.2, 0.2], window, source: { windowFrom: 'option' } };
  const recorded = { ...data, source: { options: { pixelSize: 0.2, window: [1, 31, 2, 42] } } };
  const restored = settingsOf({ settings, data: recorded, chosen: ['minDistance'] });
  expect(settingsOf({ settings, data })).toEqual({ ...restored, minDistance: '2' });
  expect(restored).toEqual({
    pixelSize: '0.2',
    window: '1,31,2,42',
    model: 'morse',
    noise: '0.02,0.04',
    byType: true,
    fix: 'a=1',
    bounds: 'b=0:',
    cutoff: '4',
    frameRange: '0:9',
    excludeRegion: 'circle:1,2,3',
  });
});

test.each([
  ['pixelSize', '0,212', '0.212'],
  ['pixelSize', '0,2; 0,3', '0.2, 0.3'],
  ['pixelSize', '0.2,0.3'],
  ['noise', '30nm,40nm'],
  ['noise', '30, 40'],
  ['diameter', '1,5 µm', '1.5 µm'],
  ['fix', 'A=1,5,w=0,2um', 'A=1.5,w=0.2um'],
  ['diameters', '1=1,2=1,5', '1=1,2=1.5'],
  ['bounds', 'w=0,5:2,5', 'w=0.5:2.5'],
  ['orders', '1,3'],
  ['window', '0,50,0,40'],
])('a decimal comma is told from a list: %s %s', (name, text, expected = text) => {
  expect(withDecimalPoints(name, text)).toBe(expected);
});

test('any length with a decimal comma is that with a point', () => {
  const unit = fc.constantFrom('', 'nm', ' um', 'px');
  const property = fc.property(fc.nat(), fc.nat(), unit, fc.constantFrom('noise', 'cutoff'), (a, b, suffix, name) => {
    expect(withDecimalPoints(name, `${a},${b}${suffix}`)).toBe(`${a}.${b}${suffix}`);
  });
  fc.assert(property, { seed: 1 });
});

test('the model in the menu is the one that is fitted', () => {
  expect(inForce({ formula: 'A/r' })).toEqual({});
  expect(inForce({ model: 'morse+formula', formula: 'A/r' })).toHaveProperty('formula');
  expect(inForce({ loss: 'paper' }).model).toBe('spline');
});

test('settings that were kept are named until they are changed', () => {
  const earlier = { pixelSize: '0.2', noise: '30nm', byType: true };
  expect(keptText(earlier, { ...earlier, noise: '5nm' })).toContain(': --pixel-size 0.2, --by-type.');
  expect(keptText(earlier, {})).toBe('');
});

test('a starting value is labelled as one', () => {
  expect(['screeningLength', 'minDistance'].map(labelOf)).toEqual(['Starting screening length', 'Min distance']);
});
