import type { ReactElement } from 'react';
import type { Control, StageEvent } from '../base/progress.js';
import { type Board, type Line, type Size, toned } from '../present/dashboard/board.js';
import { plain } from '../present/plain.js';
import { beforeEnding } from './ending.js';
import { barOf } from './progress-bar.js';
import { listenForStop } from './stop-requests.js';
import { tellSupervisor } from './supervisor.js';
import { SMALLEST_PICTURE } from './terminal.js';

export interface Watched<Result> {
  result: Result;
  /** The dashboard's last picture, for `deliver`. */
  picture?(linesBelow: number): string;
}

/** Milliseconds between frames. More frames would take their time from the fit. */
const FRAME_INTERVAL = 125;

/** The alternate screen keeps redrawn frames and resizes out of the scrollback. */
const ENTER = '\x1b[?1049h\x1b[H';
const LEAVE = '\x1b[?1049l\x1b[?25h';
const CLEAR = '\x1b[H\x1b[2J';

const { stdin, stdout } = process;
const terminalSize = (): Size => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 });

/**
 * Runs work under a live dashboard, on a stdout that `isLive`. The work starts at once, while Ink loads, and must leave
 * this thread free. q and Ctrl-C abort its signal, and w turns the pages of the warnings.
 */
export async function withDashboard<Event extends { type: string }, Result extends object>(
  board: Board<Event, Result>,
  work: (control: Control<Event>) => Promise<Result>,
): Promise<Watched<Result>> {
  const controller = new AbortController();
  const { signal } = controller;
  const { keys, release } = listenForStop(() => controller.abort());
  const onKeys = (typed: Buffer): void => {
    if (typed.includes('w') || typed.includes('W')) board.turnPage?.();
  };
  if (keys) stdin.on('data', onKeys);
  let stage: StageEvent = { type: 'stage', stage: 'Starting', fraction: 0 };
  let searched = false;
  const onProgress = (event: Event): void => {
    searched ||= event.type === 'iteration';
    if (event.type === 'stage') stage = event as Event & StageEvent;
    board.accept(event);
  };
  const settled = Promise.allSettled([work({ onProgress, signal })]);

  const restore = (): void => {
    // After a resize, tmux would spill what is left on the alternate screen onto the main one.
    stdout.write(CLEAR + LEAVE);
    tellSupervisor({ screen: '' });
    if (keys) stdin.off('data', onKeys);
    release();
  };
  const forget = beforeEnding(restore);
  tellSupervisor({ screen: CLEAR + LEAVE });
  stdout.write(`${ENTER}${plain(board.title)}`);
  const ink = await loadInk(board, keys);
  await animate(ink.render, settled, () => {
    const progress = [toned('cyan', barOf(stage.fraction)), ` ${signal.aborted ? 'Stopping' : plain(stage.stage)}`];
    const status = `${process.uptime().toFixed(1)} s · ${keys ? 'q' : 'Ctrl-C'} stops`;
    return ink.screen(terminalSize().rows - 1, status, progress);
  });
  forget();
  restore();

  const seconds = `${process.uptime().toFixed(1)} s`;
  const picture = (finished: boolean, linesBelow: number): string => {
    const { columns, rows } = terminalSize();
    const status = finished ? `done in ${seconds}` : `UNFINISHED, stopped at ${seconds}`;
    return ink.renderToString(ink.screen(Math.max(rows - linesBelow - 1, SMALLEST_PICTURE), status), { columns });
  };
  const [outcome] = await settled;
  if (outcome.status === 'rejected') {
    if (signal.aborted && searched) stdout.write(`${picture(false, 1)}\n`);
    throw outcome.reason;
  }
  const result = outcome.value;
  board.finish(result);
  return { result, picture: (linesBelow) => picture(!('finished' in result) || Boolean(result.finished), linesBelow) };
}

/** Ink, and the board as its element: a title with a status at its right, any further lines, and the panels. */
async function loadInk(board: Pick<Board<never, never>, 'title' | 'bands'>, keys: boolean) {
  // React's development build loads and draws several times more slowly.
  process.env.NODE_ENV ??= 'production';
  const [{ render, renderToString }, { createElement }, { Screen }] = await Promise.all([
    import('ink'),
    import('react'),
    import('../present/dashboard/screen.js'),
  ]);
  const screen = (rows: number, status: string, ...lines: Line[]): ReactElement => {
    const { columns } = terminalSize();
    const room = Math.max(1, columns - status.length - 2);
    const title = board.title.length > room ? `${board.title.slice(0, room - 1)}…` : board.title.padEnd(room);
    const heading = [[toned('bold', title), toned('dim', `  ${status}`)], ...lines];
    const bands = board.bands({ columns, rows: rows - heading.length }, keys);
    return createElement(Screen, { size: { columns, rows }, heading, bands, colour: !process.env.NO_COLOR });
  };
  return { render, renderToString, screen };
}

/** Redraws `frame` on the whole screen until `end`. */
async function animate(
  render: typeof import('ink').render,
  end: Promise<unknown>,
  frame: () => ReactElement,
): Promise<void> {
  stdout.write(CLEAR);
  const { rerender, unmount } = render(frame(), {
    stdout: heightless(stdout),
    exitOnCtrlC: false,
    patchConsole: false,
  });
  const timer = setInterval(() => rerender(frame()), FRAME_INTERVAL);
  const resize = (): void => {
    stdout.write(CLEAR);
    rerender(frame());
  };
  stdout.on('resize', resize);
  await end;
  clearInterval(timer);
  stdout.off('resize', resize);
  unmount();
}

/** The stream without its height and its resize event: Ink wipes the scrollback if a frame is taller than the window. */
function heightless(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  return new Proxy(stream, {
    get(target, name) {
      if (name === 'rows') return Infinity;
      if (name === 'on' || name === 'off') return () => target;
      const value = Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}
