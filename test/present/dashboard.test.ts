import fc from 'fast-check';
import { render } from 'ink-testing-library';
import { createElement } from 'react';
import { expect, test } from 'vitest';
import { textOf } from '../../src/present/dashboard/board.js';
import { drawChart, drawGauge } from '../../src/present/dashboard/chart.js';
import { FitBoard } from '../../src/present/dashboard/fit-board.js';
import { Screen } from '../../src/present/dashboard/screen.js';
import { ValidationBoard } from '../../src/present/dashboard/validation-board.js';
import { energy, madeUpResult } from '../support/made-up-result.js';
import { everyTerm, FAILED, mixture, TRAP, tested, WELL } from '../support/made-up-terms.js';

const result = madeUpResult();

function show(board, columns = 80, rows = 21) {
  const size = { columns, rows };
  return render(createElement(Screen, { size, heading: [], bands: board.bands(size, true), colour: false }));
}

function searching(loss = result.convergence, u = result.potential.u) {
  const board = new FitBoard('fit', { energy, range: [1.6, 4], parameters: { charge: 4000 } });
  board.accept({ type: 'data', data: result.data });
  board.accept({ type: 'temperatures', hyper: result.temperatures.hyper });
  board.accept({ type: 'warning', warning: result.warnings[0] });
  loss.forEach((each, i) => {
    const potential = { r: result.potential.r, u };
    board.accept({
      type: 'iteration',
      iteration: i + 1,
      loss: each,
      potential,
      parameters: { screeningLength: 0.2, charge: 4100 },
    });
  });
  return board;
}

test('a point is drawn on the row and the column of its labels', () => {
  const traces = [{ x: [2], y: [30], glyph: '@' }];
  const lines = drawChart({ xRange: [0, 5], yRange: [0, 40], xTitle: 'r', traces }, 46, 12).map(textOf);
  const row = lines.find((line) => line.includes('@'));
  expect(row).toMatch(/^ +30┤/);
  expect(lines.at(-1)[row.indexOf('@')]).toBe('2');
});

test('a small chart has two labels on each axis', () => {
  const lines = drawChart({ xRange: [2.37, 7.5], yRange: [-0.3, 4.9], xTitle: 'r (µm)', traces: [] }, 30, 4).map(
    textOf,
  );
  for (const tick of [/┬/g, /┤/g]) expect(lines.join('').match(tick).length).toBeGreaterThan(1);
});

test('a loss that rises is explained', () => {
  expect(show(searching(result.convergence.toReversed())).lastFrame()).toContain('rises at each new weighting');
  expect(show(searching()).lastFrame()).not.toContain('rises');
});

test('a gauge shows whether an error bar reaches the centre', () => {
  expect(textOf(drawGauge(1.1, 0.2, 1, 0.5, 11))).toBe('    ├┼●─┤  ');
  expect(textOf(drawGauge(0.7, 0.1, 1, 0.5, 11))).toBe(' ├●┤ │     ');
});

test('80 columns hold every part of a search', () => {
  const frame = show(searching()).lastFrame();
  const parts = [
    'u(r)/kT',
    'r (µm)',
    'Loss = 12.3',
    'S sum rule',
    'M moves',
    'T temp',
    'I isotropy',
    's=7 1.028 ± 0.070',
  ];
  for (const part of [...parts, '1.020 0.990', '200 nm', 'truth 4000', 'close-pairs']) expect(frame).toContain(part);
  expect(frame).not.toContain('…');
});

test('any size of terminal and any numbers give a frame that fits', () => {
  const loss = fc.record({
    total: fc.double(),
    temperatures: fc.double(),
    sumRule: fc.double(),
    isotropy: fc.double(),
  });
  const sizes = [fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: 60 })];
  const property = fc.property(...sizes, fc.array(loss), fc.double(), (columns, rows, history, scale) => {
    const { lastFrame, unmount } = show(
      searching(
        history,
        result.potential.u.map((u) => u * scale),
      ),
      columns,
      rows,
    );
    const lines = lastFrame().split('\n');
    unmount();
    expect(lines[0]).toMatch(/^(u|…)/);
    expect(lines.length).toBeLessThanOrEqual(rows);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(columns);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a stopped fit is not shown with a verdict', () => {
  const board = searching();
  board.finish(madeUpResult({ finished: false }));
  expect(show(board).lastFrame()).toContain('unfinished');
  expect(show(board).lastFrame()).not.toContain('consistent');
});

function finished(changes, columns, rows) {
  const board = new FitBoard('fit');
  board.finish(madeUpResult(changes));
  return show(board, columns, rows).lastFrame();
}

test('the smallest picture holds the tests and the field, and doubts a well under a failed test', () => {
  const frame = finished({ ...tested(FAILED), field: TRAP, well: WELL }, 80, 9);
  for (const part of [/well may be false/, /V\/kT, harmonic trap/, /triplet +FAILED/, /equilibrium +untested/])
    expect(frame).toMatch(part);
  expect(frame).not.toContain('…');
  expect(finished({ ...tested(), well: WELL }, 80, 9)).not.toContain('may be false');
  expect(finished({}, 80, 9)).not.toContain('Tests');
});

test('a large picture has every term, each pair, and how far a failure moves u', () => {
  const frame = finished({ ...everyTerm(), ...tested(FAILED), ...mixture('A', 'B\x1b[2J') }, 220, 40);
  for (const part of ['u₂(r)/kT, axis 45°', 'u₃/kT', 'V/kT', 'Loss', '⠒ A–A', 'not fitted', 'moves u 1.5 kT'])
    expect(frame).toContain(part);
  expect(frame).not.toContain('\x1b');
});

test('w pages through every word of the warnings, and comes back to the charts', () => {
  const board = searching();
  const words = Array.from({ length: 300 }, (_, i) => `word${i}`);
  board.accept({ type: 'warning', warning: { code: 'long', message: words.join(' ') } });
  expect(show(board).lastFrame()).toContain('w: read in full');
  const [first, second, after] = [1, 2, 3].map(() => {
    board.turnPage();
    return show(board).lastFrame();
  });
  expect((first + second).match(/word\d+/g)).toEqual(words);
  expect(after).toContain('u(r)/kT');
});

test('replicas accumulate into a bias and a coverage', () => {
  const board = new ValidationBoard();
  const truth = { parameters: { charge: 100 }, potential: { r: [1, 2], u: [1, 0] }, lengthUnit: 'um' };
  [101, 99, 112].forEach((value, i) => {
    const fit = { model: 'screened-coulomb', verdict: 'consistent', parameters: { charge: { value, error: 2 } } };
    board.accept({
      type: 'replica',
      done: i + 1,
      total: 9,
      truth,
      fits: [{ ...fit, u: [1.1, 0], error: [0.01, 0.01] }],
    });
  });
  const frame = show(board).lastFrame();
  expect(board.title).toContain('3 of 9');
  expect(frame).toContain('bias 4%, error bar 2%, 95% interval covers in 2 of 3');
  expect(frame).toContain('covers 50%');
});
