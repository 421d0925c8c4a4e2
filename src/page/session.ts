/** Takes the user's steps, starts the work that they call for, and shows the situation after each. */
import type { Control } from '../base/progress.js';
import { type Fault, faultOf } from './fault.js';
import { type FitJob, runFit } from './fitting.js';
import { Helper } from './helper.js';
import { type Direction, History } from './history.js';
import { Inspector } from './inspector.js';
import { type Opening, openExample, openItems } from './opening.js';
import { Readings, readingKey } from './readings.js';
import { placesInPixels } from './regions.js';
import { type Changes, differences, inForce, isReadingSetting, without } from './settings.js';
import { type Refused, readingsNeeded, type Situation, situationOf } from './situation.js';
import { type Item, MixedFolder, type Source, titleOf } from './source.js';
import { blamedBy, faultsIn } from './typed.js';
import { Activity } from './views/activity.js';
import { reveal } from './views/controls.js';
import { hideLive } from './views/live.js';
import { explain, showNotice } from './views/messages.js';
import { stoppedText } from './views/result.js';
import { Screen } from './views/screen.js';
import { listOf, type Work, withChanges, withSaved, withSource } from './work.js';

export class Session {
  readonly #history = new History<Work>({ settings: {} });
  readonly #readings = new Readings();
  readonly #inspector = new Inspector(() => this.#show());
  readonly #activity = new Activity(() => this.#show());
  readonly #painter = new Helper();
  readonly #screen = new Screen((changes) => this.change(changes));
  #reading: { source: Source; key: string; done: Promise<void> } | undefined;
  #fitting: FitJob | undefined;
  #refused: Refused | undefined;

  get #now(): Situation {
    return situationOf(this.#history.present, this.#readings, this.#inspector, this.#refused);
  }

  /** Whether leaving the page would lose anything that the user made. */
  get hasWork(): boolean {
    const { source, outcome } = this.#history.present;
    return Boolean(outcome ?? source) || this.#activity.isRunning('fit');
  }

  open(picked: Promise<Item[]>): Promise<void> {
    return this.#open('Opening', async (control) => openItems(await picked, this.#painter, control));
  }

  openExample(): Promise<void> {
    return this.#open('Simulating', openExample);
  }

  change(changes: Changes): void {
    const work = this.#history.present;
    const { picture, reading } = this.#now;
    // A window that was refused lies on no particles, and may be waiting for this very pixel size.
    const placed = without(work.settings, reading?.refusal ? ['window'] : []);
    const following = 'pixelSize' in changes && picture?.current ? placesInPixels(placed, picture.frames) : {};
    const next = withChanges(work, { ...following, ...changes });
    const names = differences(work.settings, next.settings).filter((name) => name in changes);
    if (names.length === 0) return;
    this.#activity.conclude('');
    this.#commit(next, `the change of ${listOf(names)}`);
  }

  go(direction: Direction): void {
    const what = this.#history.next(direction);
    if (!what) return;
    this.#history.go(direction);
    showNotice(undefined);
    this.#activity.conclude(`${direction === 'undo' ? 'Undid' : 'Redid'} ${what}.`);
    void this.refresh();
  }

  /** Reads whatever the present settings need and is not at hand. */
  async refresh(): Promise<void> {
    const { source, settings } = this.#history.present;
    const needed = source ? readingsNeeded(settings) : [];
    const atHand = needed.flatMap((each) => (source && this.#readings.find(source, each)) ?? []);
    for (const reading of atHand) this.#readings.use(reading);
    if (!source || atHand.length === needed.length) {
      this.#activity.cancel('read');
      return this.#settle();
    }
    const key = readingKey(source, settings);
    if (!this.#activity.isRunning('read') || this.#reading?.source !== source || this.#reading.key !== key) {
      const done = this.#activity.run('read', 'Reading the positions', async (control) => {
        for (const each of needed) await this.#readings.read(source, each, control);
        this.#settle();
        return undefined;
      });
      this.#reading = { source, key, done };
    }
    this.#settle();
    return this.#reading.done;
  }

  async fit(): Promise<void> {
    const { settings, reading } = this.#now;
    const [faulty] = faultsIn(settings, reading?.frames).keys();
    if (faulty) return reveal(faulty);
    showNotice(undefined);
    this.#screen.expectResult();
    await this.#activity.run('fit', 'Starting', async (control) => {
      this.#fitting = undefined;
      do await this.refresh();
      while (this.#activity.isRunning('read') && !control.signal.aborted);
      control.signal.throwIfAborted();
      const { source, settings, reading } = this.#now;
      if (!source || !reading?.frames) return undefined;
      const job = { source, settings: inForce(settings), frames: reading.frames };
      [this.#fitting, this.#refused] = [job, undefined];
      this.#inspector.cancel();
      this.#show();
      try {
        const outcome = await runFit(job, this.#painter, control);
        if (control.replaced()) return undefined;
        this.#history.push({ ...this.#history.present, outcome }, 'the fit');
        this.#show();
        this.#screen.bringResult();
        return stoppedText(outcome) ?? 'Finished.';
      } catch (error) {
        control.signal.throwIfAborted();
        this.#refused = { ...job, fault: faultOf(error) };
        const culprit = blamedBy(this.#refused.fault);
        if (culprit) this.#screen.bringSetting(culprit);
        else showNotice(`The last fit gave no result. ${explain(this.#refused.fault)}`);
        return undefined;
      } finally {
        if (this.#fitting === job) this.#fitting = undefined;
      }
    });
  }

  #open(stage: string, find: (control: Control) => Promise<Opening>): Promise<void> {
    showNotice(undefined);
    return this.#activity.run('open', stage, async (control) => {
      const opening = await find(control).catch((error) => this.#askForKind(error));
      control.signal.throwIfAborted();
      if (!opening) return undefined;
      const { source } = opening;
      const { settings } = this.#after(opening);
      const sound = without(settings, faultsIn(settings).keys());
      const refusal = source && (await this.#readings.read(source, sound, control)).refusal;
      const { outcome, described } = this.#now;
      // Settings may yet make such a file readable, so it is opened where nothing would be lost.
      if (source && refusal && (refusal.code || outcome || described)) this.#refuse(opening, source, refusal);
      else this.#adopt(opening);
      return undefined;
    });
  }

  #askForKind(error: unknown): undefined {
    if (!(error instanceof MixedFolder)) throw error;
    const choices = [...error.kinds.values()].map((source) => ({
      label: `Open ${titleOf(source.paths)}`,
      act: () => this.#open('Opening', async () => ({ source })),
    }));
    showNotice(error.message, choices);
  }

  #refuse(opening: Opening, { paths }: Source, refusal: Fault): void {
    const lead = this.hasWork ? `${titleOf(paths)} was not opened, and your work is unchanged. ` : '';
    const anyway = { label: 'Open it anyway, and say how to read it', act: () => this.#adopt(opening) };
    showNotice(lead + explain(refusal), refusal.code ? [] : [anyway]);
  }

  #after({ source, outcome }: Opening): Work {
    const work = source ? withSource(this.#history.present, source) : this.#history.present;
    return outcome ? withSaved(work, outcome) : work;
  }

  #adopt(opening: Opening): void {
    const { source, outcome } = opening;
    this.#commit(this.#after(opening), `opening ${outcome?.savedAs ?? titleOf(source?.paths ?? [])}`);
    this.#screen.bringOpened(Boolean(outcome));
  }

  #commit(work: Work, what: string): void {
    this.#history.push(work, what);
    void this.refresh();
  }

  /** Ends a fit whose positions are no longer those on the screen, and looks for defects if no fit is wanted. */
  #settle(): void {
    const { source, settings, reading } = this.#now;
    const fitting = this.#fitting;
    if (fitting && (source !== fitting.source || (reading?.frames && reading.frames !== fitting.frames))) {
      const names = differences(fitting.settings, settings).filter(isReadingSetting);
      const cause = source === fitting.source ? `${listOf(names) || 'a setting'} changed` : 'other data replaced';
      this.#fitting = undefined;
      this.#activity.cancel('fit');
      hideLive();
      showNotice(`The fit was ended, because ${cause} its positions. Press Fit to start again.`);
    }
    if (!reading?.frames) this.#inspector.cancel();
    else if (!this.#activity.isRunning('fit'))
      void this.#inspector.start(reading.frames, without(settings, faultsIn(settings, reading.frames).keys()));
    this.#show();
  }

  #show(): void {
    const steps = { undo: this.#history.next('undo'), redo: this.#history.next('redo') };
    this.#screen.show(this.#now, steps, this.#activity.isRunning('read'));
  }
}
