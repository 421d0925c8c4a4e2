/** What the page holds, and the steps from a file to a result. */
import { FIT_OPTIONS } from '../analyses/fit/options.js';
import { INSPECT_OPTIONS } from '../analyses/inspect.js';
import { type FitResult, summarise } from '../analyses/result.js';
import { InputError } from '../base/errors.js';
import { type Declarations, pickOptions } from '../base/options.js';
import type { Frames } from '../frames/frames.js';
import { byId } from './dom.js';
import { EXAMPLE } from './example.js';
import { Helper, runAlone } from './helper.js';
import { fitCommand, keptText, OF_ONE_FILE, readOptionsOf, type Settings, textsOf } from './settings.js';
import { type Folder, type Source, savedResultIn, sourceOf } from './source.js';
import type { Presentable } from './tasks/present.js';
import { Activity, type Watched } from './views/activity.js';
import { showChoices } from './views/choices.js';
import { currentSettings, fileOf, fillIn } from './views/controls.js';
import { LiveView } from './views/live.js';
import { showError, worded } from './views/messages.js';
import { PositionsView } from './views/positions.js';
import { showReading, showWarnings } from './views/reading.js';
import { hideResult, showResult } from './views/result.js';

/** Equal for settings that agree on these options. */
const keyOf = (declared: Declarations, settings: Settings): string => JSON.stringify(pickOptions(declared, settings));

export class Session {
  readonly #activity = new Activity();
  readonly #painter = new Helper();
  readonly #positions = new PositionsView((values) => this.#choose(values));
  #source: Source | undefined;
  /** The frames, and the key of the settings that they were read with. */
  #read: { frames: Frames; key: string } | undefined;
  #inspection: { stop: AbortController; key: string } | undefined;
  /** The settings of the fit that is under way or on show. */
  #fitted: Settings | undefined;
  #live: LiveView | undefined;
  /** The settings that were made for earlier data, or came with a saved result. */
  #earlier: Settings = {};

  open(picked: Promise<(File | Folder)[]>): Promise<void> {
    return this.#activity.run('Opening', async (control) => {
      const items = await picked;
      if (control.replaced()) return;
      this.#use(undefined);
      const saved = savedResultIn(items);
      if (saved) {
        const result = await runAlone('readResult', saved, control);
        await this.#present({ result, savedAs: saved.name }, control);
        if (control.replaced() || result.analysis !== 'fit') return;
        fillIn(textsOf(result as FitResult));
        this.#earlier = currentSettings();
        return;
      }
      this.#use(sourceOf(items));
      return this.#look(control);
    });
  }

  openExample(): Promise<void> {
    return this.#activity.run('Simulating', async (control) => {
      this.#use(undefined);
      const file = await runAlone('simulateExample', undefined, control);
      if (control.replaced()) return;
      this.#use({ ...sourceOf([file]), madeBy: EXAMPLE.command });
      fillIn({ noise: '', ...EXAMPLE.settings });
      for (const name of Object.keys(EXAMPLE.settings)) delete this.#earlier[name];
      this.#showKept();
      return this.#look(control);
    });
  }

  /** Brings the picture and the warnings up to date. A fit under way is ended only if its positions have changed. */
  settingsChanged(): void {
    if (!this.#source) return;
    this.#showKept();
    if (this.#read?.key !== JSON.stringify(readOptionsOf(currentSettings(), this.#source.files.length))) {
      void this.#activity.run('Reading the positions', (control) => this.#look(control));
    } else {
      this.#positions.draw();
      if (!this.#live) {
        showError(undefined);
        void this.#inspect(this.#read.frames);
      }
    }
    this.#markOutdated();
  }

  fit(): Promise<void> {
    const source = this.#source;
    return this.#activity.run('Starting', async (control) => {
      if (!source) return;
      const settings = currentSettings();
      const table = fileOf('overlap');
      const frames = await this.#frames(source, settings, control);
      this.#inspection?.stop.abort();
      hideResult();
      this.#live?.close();
      const live = new LiveView(this.#painter, summarise(frames));
      this.#live = live;
      try {
        const onProgress: Watched['onProgress'] = (event) => {
          control.onProgress(event);
          if (!control.replaced()) live.accept(event);
        };
        const overlap = table && (await runAlone('readOverlap', table, control));
        const options = { ...pickOptions(FIT_OPTIONS, settings), overlap, structure: true };
        const result = await runAlone('fit', { frames, options }, { ...control, onProgress });
        if (control.replaced()) return;
        const command = [source.madeBy, fitCommand(source.paths, settings)].filter(Boolean).join('\n');
        const withTruth = Boolean(source.madeBy) && settings.pixelSize === EXAMPLE.settings.pixelSize;
        this.#fitted = settings;
        this.#positions.markStuck(result.exclusions?.stuck ?? []);
        await this.#present({ result, command, withTruth }, control);
        return result.finished ? 'Finished.' : 'Stopped. The result is the best so far.';
      } finally {
        if (this.#live === live) this.#closeLive();
      }
    });
  }

  #choose(values: Record<string, string>): void {
    fillIn(values);
    this.settingsChanged();
  }

  /** Forgets all that belonged to the earlier data. The example's calibration would misread anyone's own. */
  #use(source: Source | undefined): void {
    const example = this.#source?.madeBy ? Object.keys(EXAMPLE.settings) : [];
    const settings = currentSettings();
    const untouched = example.filter((name) => settings[name] === Reflect.get(EXAMPLE.settings, name));
    if (this.#source) {
      fillIn(Object.fromEntries([...OF_ONE_FILE, ...untouched].map((name) => [name, ''])));
      this.#earlier = currentSettings();
    }
    this.#showKept();
    this.#source = source;
    this.#fitted = undefined;
    this.#forgetFrames();
    this.#closeLive();
    this.#positions.show(undefined);
    hideResult();
    for (const id of ['look', 'choices']) byId(id).hidden = true;
    byId<HTMLDetailsElement>('choices').open = false;
    byId<HTMLInputElement>('frame').value = '0';
    byId<HTMLButtonElement>('fit').disabled = !source;
    byId('simulated').hidden = !source?.madeBy;
  }

  #showKept(): void {
    const text = keptText(this.#earlier, currentSettings());
    byId('kept').replaceChildren(...worded(text));
    byId('kept').hidden = !text;
  }

  #forgetFrames(): void {
    this.#inspection?.stop.abort();
    this.#inspection = undefined;
    this.#read = undefined;
  }

  #closeLive(): void {
    this.#live?.close();
    this.#live = undefined;
  }

  #markOutdated(): void {
    byId('outdated').hidden = !this.#fitted || JSON.stringify(this.#fitted) === JSON.stringify(currentSettings());
  }

  async #look(control: Watched): Promise<undefined> {
    if (this.#source) void this.#inspect(await this.#frames(this.#source, currentSettings(), control));
  }

  /** The frames for these settings, which are read and shown if they are not at hand. */
  async #frames(source: Source, settings: Settings, control: Watched): Promise<Frames> {
    const options = readOptionsOf(settings, source.files.length);
    const key = JSON.stringify(options);
    if (this.#read?.key === key) return this.#read.frames;
    this.#forgetFrames();
    const opened = await runAlone('open', { source, options }, control);
    control.signal.throwIfAborted();
    const frames = 'frames' in opened ? opened.frames : undefined;
    showChoices(opened.offer, frames?.source?.columns, settings, (values) => this.#choose(values));
    const messages = 'frames' in opened ? opened.frames.warnings.map(({ message }) => message) : [opened.refusal];
    const needsChoice = messages.some((message) => /--(columns|dataset)/.test(message));
    if (needsChoice) byId<HTMLDetailsElement>('choices').open = true;
    byId('look').hidden = !frames && byId('choices').hidden;
    this.#positions.show(frames);
    showWarnings(frames?.warnings ?? []);
    if ('refusal' in opened) throw new InputError(opened.refusal);
    showReading(summarise(opened.frames));
    this.#read = { frames: opened.frames, key };
    return opened.frames;
  }

  /** Looks for defects as `pairfit inspect` does. That takes as long as a fit, so nothing waits for it. */
  async #inspect(frames: Frames): Promise<void> {
    const settings = currentSettings();
    const key = keyOf(INSPECT_OPTIONS, settings);
    if (this.#inspection?.key === key) return;
    this.#inspection?.stop.abort();
    const stop = new AbortController();
    const inspection = { stop, key };
    this.#inspection = inspection;
    showWarnings(frames.warnings, 'Looking for defects in the data…');
    const options = pickOptions(INSPECT_OPTIONS, settings);
    try {
      const { warnings, exclusions } = await runAlone('inspect', { frames, options }, { signal: stop.signal });
      if (this.#inspection !== inspection) return;
      showWarnings(warnings, warnings.length > 0 ? '' : 'No defects were found.');
      this.#positions.markStuck(exclusions?.stuck ?? []);
    } catch (error) {
      if (this.#inspection !== inspection) return;
      this.#inspection = undefined;
      showWarnings(frames.warnings);
      if (!stop.signal.aborted) showError(error as Error);
    }
  }

  async #present(presentable: Presentable, control: Watched): Promise<void> {
    this.#activity.say('Drawing the report');
    const presented = await this.#painter.call('present', presentable);
    if (control.replaced()) return;
    this.#closeLive();
    showResult(presented, presentable);
    this.#markOutdated();
  }
}
