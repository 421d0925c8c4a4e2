/** The same steps in the page by mouse and by keyboard, with only the events that those devices send. */
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { settled } from './chromium.js';

/** Across and down, as shares of the picture's width and height. */
type Point = [number, number];

/** No step waits for the work that it starts, unless it has to before it can go on. */
export interface Hand {
  /** A button, a link, a fold or a checkbox. */
  press(target: Locator): Promise<void>;
  /** Replaces the text of a box, and stays in it. */
  type(box: Locator, text: string): Promise<void>;
  leaveBox(): Promise<void>;
  select(menu: Locator, value: string): Promise<void>;
  /** Files and folders. */
  open(paths: string[]): Promise<void>;
  draw(kind: 'window' | 'region', from: Point, to: Point): Promise<void>;
  /** If it is `cancelled`, Escape is pressed before the button or the key is let go. */
  move(place: Locator, by: Point, cancelled?: boolean): Promise<void>;
  /** Moves the lower right corner. */
  resize(place: Locator, by: Point): Promise<void>;
  remove(place: Locator): Promise<void>;
  go(direction: 'Undo' | 'Redo'): Promise<void>;
}

export const buttonOf = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true });

/** Presses a button that opens the file chooser, and answers that. */
export async function chooseWith(hand: Hand, button: Locator, paths: string[]): Promise<void> {
  const [chooser] = await Promise.all([button.page().waitForEvent('filechooser'), hand.press(button)]);
  await chooser.setFiles(paths);
}

/** A chooser takes one folder, or files that lie side by side, so anything else takes several turns. */
async function openByChooser(page: Page, hand: Hand, paths: string[]): Promise<void> {
  const isFolder = (path: string): boolean => statSync(path).isDirectory();
  const turnOf = (path: string): string => (isFolder(path) ? `${path}/` : dirname(path));
  for (const [index, turn] of [...new Set(paths.map(turnOf))].entries()) {
    if (index > 0) await settled(page);
    const chosen = paths.filter((path) => turnOf(path) === turn);
    await chooseWith(hand, buttonOf(page, isFolder(chosen[0]) ? 'Choose a folder' : 'Choose files'), chosen);
  }
}

/** Turns points and distances on the picture into CSS pixels of the screen. */
async function pictureOn(page: Page): Promise<{ at(point: Point): Point; span(by: Point): Point }> {
  const { x, y, width, height } = await page.locator('#picture').boundingBox();
  return { at: ([u, v]) => [x + u * width, y + v * height], span: ([u, v]) => [u * width, v * height] };
}

async function dropFiles(page: Page, files: string[]): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  await page.evaluate(() => {
    window.dropped = new Promise((resolve) => addEventListener('drop', () => resolve(), { once: true }));
  });
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  await page.evaluate(() => window.dropped);
}

/** Only text and Escape come from keys. On a touch screen it taps, and has no files to drop. */
function mouse(page: Page, hasTouch: boolean): Hand {
  const drag = async (start: (at: (point: Point) => Point) => Promise<Point>, by: Point, cancelled = false) => {
    await page.locator('#picture').scrollIntoViewIfNeeded();
    const { at, span } = await pictureOn(page);
    const [[x, y], [across, down]] = [await start(at), span(by)];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + across, y + down, { steps: 2 });
    if (cancelled) await page.keyboard.press('Escape');
    await page.mouse.up();
  };
  const middleOf = (target: Locator) => async (): Promise<Point> => {
    const { x, y, width, height } = await target.boundingBox();
    return [x + width / 2, y + height / 2];
  };
  const hand: Hand = {
    press: (target) => (hasTouch ? target.tap() : target.click()),
    async type(box, text) {
      await box.click({ clickCount: 3 });
      await (text ? page.keyboard.insertText(text) : page.keyboard.press('Backspace'));
    },
    leaveBox: () => hand.press(page.locator('.field:has(:focus) > small:last-child')),
    // The list of a menu is a window of the browser's own, which the protocol's mouse does not reach.
    async select(menu, value) {
      await hand.press(menu);
      await menu.selectOption(value);
      await page.keyboard.press('Escape');
    },
    open: (paths) => (hasTouch ? openByChooser(page, hand, paths) : dropFiles(page, paths)),
    async draw(kind, from, to) {
      await page.locator(`#drag-${kind}`).click();
      await drag(async (at) => at(from), [to[0] - from[0], to[1] - from[1]]);
    },
    move: (place, by, cancelled) => drag(middleOf(place), by, cancelled),
    resize: (place, by) => drag(middleOf(place.locator('.handle.se')), by),
    remove: (place) => hand.press(place.getByRole('button')),
    go: (direction) => hand.press(buttonOf(page, direction)),
  };
  return hand;
}

/** Runs in the page. Keys that take the focus towards the target and not past it; none once it is there. */
function keysTowards(target: Element): string[] {
  const root = target.getRootNode() as Document | ShadowRoot;
  if (root.activeElement === target) return [];
  const [from, to] = root.activeElement ? [root.activeElement, target] : [document.activeElement, root.host ?? target];
  const precedes = (a: Node, b: Node) => Boolean(a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING);
  const [key, first, last] = precedes(to, from) ? (['Shift+Tab', to, from] as const) : (['Tab', from, to] as const);
  const between = [...document.querySelectorAll('input[type="text"], select')].filter(
    (each) => each.checkVisibility() && precedes(first, each) && precedes(each, last),
  );
  return Array(between.length + 1).fill(key);
}

/** More than the page has controls. */
const MOST_TABS = 200;

/** The CSS pixels by which an arrow key moves a place. */
const KEY_STEP = 4;

function keyboard(page: Page): Hand {
  const keys = page.keyboard;
  const reach = async (target: Locator): Promise<void> => {
    await target.waitFor();
    const element = await target.elementHandle();
    for (let tabs = 0; tabs < MOST_TABS; ) {
      const next = await element.evaluate(keysTowards);
      if (next.length === 0) return;
      for (const key of next) await keys.press(key);
      tabs += next.length;
    }
    throw new Error(`Tab does not reach ${target}.`);
  };
  /** Holds each arrow key down, so that it repeats, until the place has gone so many CSS pixels. */
  const arrows = async (shift: Point, { resizing = false, cancelled = false } = {}): Promise<void> => {
    if (resizing) await keys.down('Shift');
    for (const [axis, pixels] of shift.entries()) {
      const key = `Arrow${(pixels < 0 ? ['Left', 'Up'] : ['Right', 'Down'])[axis]}`;
      await Promise.all(Array.from({ length: Math.round(Math.abs(pixels) / KEY_STEP) }, () => keys.down(key)));
      if (cancelled) await keys.press('Escape');
      await keys.up(key);
    }
    if (resizing) await keys.up('Shift');
  };
  const hand: Hand = {
    async press(target) {
      await reach(target);
      await keys.press((await target.getAttribute('type')) === 'checkbox' ? 'Space' : 'Enter');
    },
    async type(box, text) {
      await reach(box);
      await keys.press('Control+a');
      await (text ? keys.type(text) : keys.press('Backspace'));
    },
    leaveBox: () => keys.press('Tab'),
    async select(menu, value) {
      await reach(menu);
      const steps = await menu.evaluate(
        ({ options, selectedIndex }: HTMLSelectElement, wanted) =>
          [...options].findIndex((option) => option.value === wanted) - selectedIndex,
        value,
      );
      for (let step = 0; step < Math.abs(steps); step++) await keys.press(steps < 0 ? 'ArrowUp' : 'ArrowDown');
    },
    open: (paths) => openByChooser(page, hand, paths),
    async draw(kind, from, to) {
      await hand.press(page.locator(`#add-${kind}`));
      const { x, y, width, height } = await page.locator('.place:focus').boundingBox();
      const { at } = await pictureOn(page);
      const [[left, top], [right, bottom]] = [at(from), at(to)];
      await arrows([right - left - width, bottom - top - height], { resizing: true });
      await arrows([left - x, top - y]);
    },
    async move(place, by, cancelled) {
      await reach(place);
      await arrows((await pictureOn(page)).span(by), { cancelled });
    },
    async resize(place, by) {
      await reach(place);
      await arrows((await pictureOn(page)).span(by), { resizing: true });
    },
    async remove(place) {
      await reach(place);
      await keys.press('Delete');
    },
    go: (direction) => keys.press(direction === 'Undo' ? 'Control+z' : 'Control+y'),
  };
  return hand;
}

export const HANDS = { mouse, keyboard };

export type Way = keyof typeof HANDS;

export const WAYS = Object.keys(HANDS) as Way[];
