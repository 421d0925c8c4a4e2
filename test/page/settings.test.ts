import { expect, test } from 'vitest';
import { FIT_OPTIONS } from '../../src/analyses/fit/options.js';
import { READ_OPTIONS } from '../../src/formats/read-options.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { boundsText, regionsIn, withRegion } from '../../src/page/regions.js';
import {
  ALWAYS_SHOWN,
  fitCommand,
  foldedGroups,
  keptText,
  labelOf,
  readOptionsOf,
  textsOf,
  withSettingsNamed,
} from '../../src/page/settings.js';
import { snapshots } from '../formats/samples.js';

test('every option that a page can use has one control', () => {
  const controls = [...ALWAYS_SHOWN, ...foldedGroups().flatMap(([, names]) => names)];
  expect([...controls, 'threads', 'structure'].sort()).toEqual(Object.keys({ ...READ_OPTIONS, ...FIT_OPTIONS }).sort());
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

test('a dragged region stays on its particles when the pixel size changes', () => {
  const setting = withRegion('', [10, 20, 30, 40], framesFromArrays(snapshots()));
  const calibrated = framesFromArrays(snapshots(), { pixelSize: [0.5, 0.25] });
  expect(regionsIn(setting, calibrated)).toEqual([[5, 10, 7.5, 10].map((bound) => expect.closeTo(bound, 9))]);
  expect(boundsText([5, 10, 7.5, 10], calibrated)).toBe(setting);
});

test('a dragged region goes through the whole depth of a 3D sample', () => {
  const frames = framesFromArrays(snapshots(4, 30, 3), { lengthUnit: 'um', window: [0, 64, 0, 64, -0.004, 64.004] });
  expect(withRegion('1,2,3,4,5,6', [10, 20, 30, 40], frames)).toBe('1,2,3,4,5,6,10,20,30,40,-0.01,64.01');
});

test('a saved fit refills what was set, but for what belongs to its file', () => {
  const given = { model: 'morse', noise: [0.02, 0.04], byType: true, fix: { a: 1 }, bounds: { b: { min: 0 } } };
  const settings = { ...given, cutoff: 4, frameRange: [0, 9], orders: [1, 3, 5, 7], smoothing: 1, angular: false };
  const texts = Object.entries(textsOf({ settings, data: { pixelSize: [0.2, 0.2] } })).filter(([, text]) => text);
  expect(Object.fromEntries(texts)).toEqual({
    pixelSize: '0.2',
    model: 'morse',
    noise: '0.02,0.04',
    byType: 'true',
    fix: 'a=1',
    bounds: 'b=0:',
  });
});

test('settings that were kept are named until they are changed', () => {
  const earlier = { pixelSize: '0.2', noise: '30nm', byType: true };
  expect(keptText(earlier, { ...earlier, noise: '5nm' })).toContain(': --pixel-size 0.2, --by-type.');
  expect(keptText(earlier, {})).toBe('');
});

test('a starting value is labelled as one', () => {
  expect(['screeningLength', 'minDistance'].map(labelOf)).toEqual(['Starting screening length', 'Min distance']);
});
