/** One browser for a file of tests, a fresh page for each, and the steps that a user takes there. */
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { download, launchChromium, openPage, settled } from './chromium.js';
import { buttonOf, chooseWith, HANDS } from './page-hands.js';
import { COMMAND, pairfit, scratchFolder } from './places.js';

/**
 * Runs in each worker. Once a task has reported the stage or the type of event that its request names in `pauseAt`,
 * it waits for the stop, however long that takes.
 */
function pauseTasks() {
  const resumeSoon = globalThis.setImmediate;
  addEventListener('message', ({ data: { pauseAt }, ports: [port] }) => {
    if (!pauseAt) return;
    const stopped = new Promise((resolve) => port.addEventListener('message', resolve));
    const post = port.postMessage.bind(port);
    port.postMessage = (reply, buffers) => {
      if ([reply.event?.stage, reply.event?.type].includes(pauseAt))
        globalThis.setImmediate = (resume) => stopped.then(() => resumeSoon(resume));
      post(reply, buffers);
    };
  });
}

/**
 * Runs in the page. It lists the tasks that workers are given, and can hold one kind back, so that no test is a race.
 * The opening of a film that has been located is listed as `calibrate`.
 */
function watchTasks(inspects, inWorkers) {
  const post = Worker.prototype.postMessage;
  const watch = { tasks: [], holding: '', held: [], pauseAt: '', inspects };
  Object.assign(window, { watch });
  window.Blob = new Proxy(Blob, {
    construct: (Real, [parts, options]) =>
      new Real(options?.type === 'text/javascript' ? [...parts, `\n;(${inWorkers})();`] : parts, options),
  });
  Worker.prototype.postMessage = function (request, ports) {
    watch.tasks.push(request.input?.located ? 'calibrate' : request.task);
    if (request.task === 'fit') request.pauseAt = watch.pauseAt;
    if (request.task === 'inspect' && !watch.inspects)
      ports[0].postMessage({ kind: 'result', result: { warnings: [] } });
    else if (request.task === watch.holding) watch.held.push(() => post.call(this, request, ports));
    else post.call(this, request, ports);
  };
}

/** The search for defects is a whole fit, so it is left out unless the tests ask that the page `inspects`. */
export function usePage({ inspects = false } = {}) {
  const folder = scratchFolder();
  let [browser, incidents] = [];
  /** The step, followed by a wait for the work that it starts. It must not take the focus from one who uses keys. */
  const waiting =
    (step) =>
    async (...args) => {
      await step(...args);
      await settled(user.page);
      if (user.way === 'keyboard')
        expect(await user.page.locator(':focus:not(:disabled)').count(), 'focused elements').toBeGreaterThan(0);
    };
  const user = {
    page: undefined,
    /** How the steps are taken in the next page that is opened. */
    way: 'mouse',
    hand: undefined,
    folder,
    at: (...names) => join(folder, ...names),
    command: (...args) => pairfit(args, { cwd: folder }),
    control: (label) => user.page.getByLabel(label, { exact: true }),
    button: (name) => buttonOf(user.page, name),
    place: (name) => user.page.getByRole('group', { name: new RegExp(`^${name}, x `) }),
    text: (selector) => user.page.locator(selector).filter({ visible: true }).allInnerTexts().then(String),
    focused: () => user.page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id),
    count: (task) => user.page.evaluate((name) => window.watch.tasks.filter((each) => each === name).length, task),
    watch: (changes) => user.page.evaluate((given) => void Object.assign(window.watch, given), changes),
    hold: (holding) => user.watch({ holding }),
    held: () => user.page.waitForFunction(() => window.watch.held.length > 0),
    download: (name) => download(user.page, name, user.hand.press),
    result: async () => JSON.parse(await user.download('result.json')),

    async release() {
      await user.hold('');
      await user.page.evaluate(() => window.watch.held.splice(0).map((post) => post()));
      await settled(user.page);
    },

    async reopen(options = {}) {
      await user.page?.close();
      const before = `(${watchTasks})(${inspects}, ${pauseTasks})`;
      ({ page: user.page, incidents } = await openPage(browser, user.at('pairfit.html'), { ...options, before }));
      user.page.setDefaultTimeout(60_000);
      // The browser has to be told in advance not to show its own chooser.
      user.page.on('filechooser', () => {});
      user.hand = HANDS[user.way](user.page, options.hasTouch);
    },

    save(name, content) {
      mkdirSync(dirname(user.at(name)), { recursive: true });
      writeFileSync(user.at(name), content);
      return user.at(name);
    },

    /** Opens the fold that hides a control, if one does. */
    async unfold(control) {
      if (await control.isVisible()) return control;
      await user.hand.press(user.page.locator('details', { has: control }).locator('summary'));
      return control;
    },

    /** Types into a box and leaves it, without waiting for what that starts. */
    async type(label, value) {
      await user.hand.type(await user.unfold(user.control(label)), value);
      await user.hand.leaveBox();
    },

    set: waiting((label, value) => user.type(label, value)),
    select: waiting(async (label, value) => user.hand.select(await user.unfold(user.control(label)), value)),
    tick: waiting(async (label) => user.hand.press(await user.unfold(user.control(label)))),
    press: waiting((name) => user.hand.press(user.button(name))),
    open: waiting((...names) => user.hand.open(names.map((name) => user.at(name)))),
    /** Answers the file chooser that a button opens. */
    choose: waiting(async (button, name) =>
      chooseWith(user.hand, await user.unfold(user.page.getByText(button, { exact: true })), [user.at(name)]),
    ),
    draw: waiting((kind, from, to) => user.hand.draw(kind, from, to)),
    move: waiting((name, by, cancelled) => user.hand.move(user.place(name), by, cancelled)),
    resize: waiting((name, by) => user.hand.resize(user.place(name), by)),
    remove: waiting((name) => user.hand.remove(user.place(name))),
    undo: waiting(() => user.hand.go('Undo')),
    redo: waiting(() => user.hand.go('Redo')),

    /** Runs the command line that the page gives, and returns its result. */
    async runCommandLine() {
      const line = await user.page.textContent('#command');
      execSync(`pairfit() { "${process.execPath}" "${COMMAND}" "$@"; }\n${line}`, { cwd: folder, stdio: 'pipe' });
      return JSON.parse(readFileSync(user.at('fitted/result.json'), 'utf8'));
    },

    /** Fits, and compares the result with that of the page's command line. */
    async fitAsTheCommand() {
      await user.press('Fit');
      const [result, expected] = [await user.result(), await user.runCommandLine()];
      expect(result.potential.u).toEqual(expected.potential.u.map((u) => expect.closeTo(u, 6)));
      expect([result.data, result.warnings]).toEqual([expected.data, expected.warnings]);
      expect(await user.page.getByText(/^Verdict:/).innerText()).toContain(`Verdict: ${expected.verdict.status}`);
      return result;
    },
  };

  beforeAll(async () => {
    user.command('page');
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  beforeEach(() => user.reopen());
  afterEach(() => expect(incidents).toEqual([]));
  return user;
}
