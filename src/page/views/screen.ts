/** Brings every part of the page into line with the situation. */
import { flagOf } from '../../base/options.js';
import { plain } from '../../present/plain.js';
import { byId } from '../dom.js';
import type { Direction } from '../history.js';
import type { Changes } from '../settings.js';
import type { Situation } from '../situation.js';
import { whyOutdated } from '../work.js';
import { ChoicesView } from './choices.js';
import { ControlsView, reveal } from './controls.js';
import { FaultsView } from './faults.js';
import { setNote } from './messages.js';
import { PositionsView } from './positions.js';
import { showReading } from './reading.js';
import { showResult } from './result.js';

export class Screen {
  readonly #controls: ControlsView;
  readonly #faults: FaultsView;
  readonly #positions: PositionsView;
  readonly #choices: ChoicesView;
  /** Whether the user has turned to something else since asking for a fit. */
  #isElsewhere = false;

  constructor(change: (changes: Changes) => void) {
    this.#controls = new ControlsView(change);
    this.#faults = new FaultsView();
    this.#positions = new PositionsView(change);
    this.#choices = new ChoicesView(change);
    for (const type of ['input', 'focusin', 'pointerdown']) {
      addEventListener(type, ({ target }) => {
        this.#isElsewhere ||= !(target as Element).closest?.('.run');
      });
    }
  }

  /** `steps` names what can be undone and redone. */
  show(now: Situation, steps: Record<Direction, string | undefined>, isReading: boolean): void {
    const { source, outcome, obstacle, faults } = now;
    this.#controls.show(now.settings);
    this.#faults.show(now);
    showReading(now, isReading);
    this.#positions.show(now);
    this.#choices.show(now);
    showResult(outcome, whyOutdated(now, now.reading?.frames));
    const isBarred = !source || obstacle !== undefined;
    // A disabled button drops the focus, so that goes to the reason.
    if (isBarred && document.activeElement === byId('fit')) byId('state').focus({ preventScroll: true });
    byId<HTMLButtonElement>('fit').disabled = isBarred;
    const flags = [...faults.keys()].map(flagOf);
    setNote(byId('why'), flags.length > 0 ? `Correct ${new Intl.ListFormat('en-GB').format(flags)}.` : obstacle);
    for (const [direction, what] of Object.entries(steps)) {
      // A disabled button would drop the focus at the last step.
      Object.assign(byId(direction), { ariaDisabled: String(!what), title: plain(what ?? '') });
    }
  }

  expectResult(): void {
    this.#isElsewhere = false;
  }

  /** Scrolls to a new result, unless the user is busy. The focus leaves no control but Fit and Stop. */
  bringResult(): void {
    if (this.#isElsewhere) return;
    if (!document.activeElement?.matches('input, select')) byId('result').focus({ preventScroll: true });
    byId('result').scrollIntoView({ block: 'start' });
  }

  bringSetting(name: string): void {
    if (!this.#isElsewhere) reveal(name);
  }

  bringOpened(withResult: boolean): void {
    byId(withResult ? 'result' : 'look').scrollIntoView({ block: 'start' });
  }
}
