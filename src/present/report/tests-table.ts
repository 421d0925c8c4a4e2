/** The tests behind a verdict, as a table. */
import type { TestName } from '../../../search/tests.js';
import { numberText, pValueText } from '../numbers.js';
import { hotellingText } from '../result-rows.js';
import { type ShownTest, type Tested, testsOf } from '../test-rows.js';
import { type Html, html, paragraph, table } from './html.js';

const LOOKS_FOR: Record<TestName, string> = {
  conditions: 'a u(r) that misses the conditions of equilibrium',
  moves: 'trial moves that disagree with the sum rule',
  field: 'an external energy',
  angular: 'an energy that depends on the direction of a pair',
  triplet: 'triangles that no u(r) explains',
  types: 'types that interact differently',
  radii: 'an energy that depends on the radii',
  equilibrium: 'self-propulsion or a flow, in the tracks',
  samples: 'samples that do not share one u(r)',
};

const HEADINGS = ['Test', 'Looks for', 'Outcome', 'p', 'Could detect'];

const energyText = (energy: number): string => `${numberText(energy, 2)} kT`;

/** A note may be a sentence. */
const phrase = (note: string): string =>
  note.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase()).replace(/\.$/, '');

function outcomeOf({ standing, note, size, pValue }: ShownTest): Html {
  if (standing === 'failed')
    return html`<strong class="failed">failed</strong>${size !== undefined && `, by ${energyText(size)}`}`;
  if (standing === 'fitted' && pValue !== null) return html`fitted, and no more is seen`;
  return html`${standing}${pValue === null && note && `: ${phrase(note)}`}`;
}

/** A test that was made, and has no energy to give, says in its note what it could detect. */
function powerOf({ detects, note, pValue }: ShownTest): string {
  if (detects !== undefined) return energyText(detects);
  return pValue === null ? '' : (note ?? '');
}

/** Nothing, for a result that was saved without its tests. */
export function testsTable(result: Tested): Html {
  const tests = testsOf(result);
  if (tests.length === 0) return html``;
  const shifted = tests.some(({ shift }) => shift !== undefined);
  const rows = tests.map((test) => [
    test.name,
    LOOKS_FOR[test.name],
    outcomeOf(test),
    test.pValue === null
      ? ''
      : pValueText(test.pValue)
          .replace(/^p (= )?/, '')
          .replace(' ', '\u00a0'),
    powerOf(test),
    ...(shifted ? [test.shift !== undefined && energyText(test.shift)] : []),
  ]);
  const unlisted = (['types', 'radii'] as const).filter((name) => !tests.some((test) => test.name === name));
  const { chiSquared, degreesOfFreedom } = result.verdict;
  const notes = [
    'Each p is that of one test alone. The verdict allows for their number, and claims nothing about what is untested, or about a test that had no power.',
    chiSquared !== undefined &&
      `The conditions give ${hotellingText(chiSquared, degreesOfFreedom)}. Its noise is itself measured, from a limited number of blocks, so it runs higher than a χ² would; p allows for that.`,
    'An energy is by how much a term changes when a typical particle is moved.',
    shifted && 'The last column is how far u(r) moves when the missing term is fitted.',
    unlisted.length > 0 && `Differences in ${unlisted.join(' and ')} are tested only where the file lists them.`,
  ];
  return html`${table(shifted ? [...HEADINGS, 'Moves u(r) by'] : HEADINGS, rows)}${paragraph(notes.filter(Boolean).join(' '))}`;
}
