/** One browser for a file of tests, a fresh page for each, and the steps that a user takes there. */
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { download, launchChromium, openPage, press, settled } from './chromium.js';
import { COMMAND, pairfit, scratchFolder } from './places.js';

/**
 * Runs in the page. It lists the tasks that workers are given, and can hold one kind back, so that no test is a race.
 * The opening of a film that has been located is listed as `calibrate`.
 */
function watchTasks(inspects) {
  const post = Worker.prototype.postMessage;
  const watch = { tasks: [], holding: '', held: [], inspects };
  Object.assign(window, { watch });
  Worker.prototype.postMessage = function (request, ports) {
    watch.tasks.push(request.input?.located ? 'calibrate' : request.task);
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
  const user = {
    page: undefined,
    folder,
    at: (...names) => join(folder, ...names),
    command: (...args) => pairfit(args, { cwd: folder }),
    control: (label) => user.page.getByLabel(label, { exact: true }),
    text: (selector) => user.page.locator(selector).filter({ visible: true }).allInnerTexts().then(String),
    focused: () => user.page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id),
    count: (task) => user.page.evaluate((name) => window.watch.tasks.filter((each) => each === name).length, task),
    hold: (task) => user.page.evaluate((holding) => Object.assign(window.watch, { holding }) && undefined, task),
    held: () => user.page.waitForFunction(() => window.watch.held.length > 0),
    result: async () => JSON.parse(await download(user.page, 'result.json')),

    async release() {
      await user.hold('');
      await user.page.evaluate(() => window.watch.held.splice(0).map((post) => post()));
      await settled(user.page);
    },

    async reopen(options = {}) {
      await user.page?.close();
      ({ page: user.page, incidents } = await openPage(browser, user.at('pairfit.html'), options));
      user.page.setDefaultTimeout(60_000);
      await user.page.evaluate(watchTasks, inspects);
    },

    save(name, content) {
      mkdirSync(dirname(user.at(name)), { recursive: true });
      writeFileSync(user.at(name), content);
      return user.at(name);
    },

    /** Types into a box and leaves it, without waiting for what that starts. */
    async type(label, value) {
      if (!(await user.control(label).isVisible())) await user.page.getByText('More settings').click();
      await user.control(label).fill(value);
      await user.control(label).blur();
    },

    async set(label, value) {
      await user.type(label, value);
      await settled(user.page);
    },

    /** Presses a button from the keyboard. */
    async enter(name) {
      await user.page.getByRole('button', { name, exact: true }).press('Enter');
      await settled(user.page);
    },

    /** Between two points, each as shares of the picture's width and height. `before` runs before the button is let go. */
    async drag(from, to, before = async () => {}) {
      const { mouse } = user.page;
      await user.page.locator('#picture').scrollIntoViewIfNeeded();
      const { x, y, width, height } = await user.page.locator('#picture').boundingBox();
      await mouse.move(x + from[0] * width, y + from[1] * height);
      await mouse.down();
      await mouse.move(x + to[0] * width, y + to[1] * height, { steps: 2 });
      await before();
      await mouse.up();
      await settled(user.page);
    },

    async drop(...names) {
      const devtools = await user.page.context().newCDPSession(user.page);
      const data = { items: [], files: names.map((name) => user.at(name)), dragOperationsMask: 1 };
      await user.page.evaluate(() => {
        window.dropped = new Promise((resolve) => addEventListener('drop', () => resolve(), { once: true }));
      });
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
      await user.page.evaluate(() => window.dropped);
      await settled(user.page);
    },

    /** Runs the command line that the page gives, and returns its result. */
    async runCommandLine() {
      const line = await user.page.textContent('#command');
      execSync(`pairfit() { "${process.execPath}" "${COMMAND}" "$@"; }\n${line}`, { cwd: folder, stdio: 'pipe' });
      return JSON.parse(readFileSync(user.at('fitted/result.json'), 'utf8'));
    },

    /** Fits, and compares the result with that of the page's command line. */
    async fitAsTheCommand() {
      await press(user.page, 'Fit');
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
