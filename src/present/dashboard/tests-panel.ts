import { numberText, pValueText } from '../numbers.js';
import type { ShownTest, Standing } from '../test-rows.js';
import { type Line, type Panel, type Tone, toned } from './board.js';

const TONES: Record<Standing, Tone> = {
  failed: 'red',
  passed: 'green',
  fitted: 'cyan',
  'no power': 'yellow',
  untested: 'dim',
};

/** The columns that hold a name and its outcome; then also p; then also what it detects or how far it moves u. */
export const TESTS_WIDTHS = { narrow: 20, medium: 32, wide: 50 };

function weightOf({ standing, shift, detects }: ShownTest): string {
  if (standing === 'failed') return shift === undefined ? '' : `moves u ${numberText(shift, 2)} kT`;
  return detects === undefined ? '' : `sees ${numberText(detects, 2)} kT`;
}

/** A line for each test, failures first. */
export function testsPanel(tests: readonly ShownTest[], title: string): Panel {
  const ordered = tests.toSorted((a, b) => Number(b.standing === 'failed') - Number(a.standing === 'failed'));
  return {
    title,
    draw: (width) =>
      ordered.map((test): Line => {
        const { name, standing, pValue } = test;
        const chance = pValue === null ? '' : pValueText(pValue);
        return [
          name.padEnd(12),
          toned(TONES[standing], (standing === 'failed' ? 'FAILED' : standing).padEnd(8)),
          width >= TESTS_WIDTHS.medium ? ` ${chance.padEnd(11)}` : '',
          width >= TESTS_WIDTHS.wide ? toned('dim', ` ${weightOf(test)}`) : '',
        ];
      }),
  };
}
