import type { Control, StageEvent } from '../../search/progress.js';
import { type Board, type Line, type Size, toned } from '../present/dashboard/board.js';
import { plain } from '../present/plain.js';
import { barOf } from './progress-bar.js';
import type { Watched } from './watch.js';

const FRAME_INTERVAL = 125;
/** The fewest lines in which the last picture still shows its charts. */
const SMALLEST_PICTURE = 10;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** The alternate screen keeps redrawn frames and resizes out of the scrollback. */
const ENTER = '\x1b[?1049h\x1b[H';
const LEAVE = '\x1b[?1049l\x1b[?25h';
const CLEAR = '\x1b[H\x1b[2J';

/**
 * Runs work under a live dashboard, on a stdout that `isLive`. The work starts at once, while Ink loads, and must leave
 * this thread free. q and Ctrl-C abort its signal. `keys` is false where the work reads standard input.
 */
export async function withDashboard<Event extends { type: string }, Result extends object>(
  board: Board<Event, Result>,
  work: (control: Control<Event>) => Promise<Result>,
  { keys = true } = {},
): Promise<Watched<Result>> {
  const { stdin, stdout } = process;
  const controller = new AbortController();
  let stage: StageEvent = { type: 'stage', stage: 'Starting', fraction: 0 };
  let seconds: number | undefined;
  const stop = (): void => controller.abort();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  const onProgress = (event: Event): void => {
    if (event.type === 'stage') stage = event as Event & StageEvent;
    board.accept(event);
  };
  const settled = Promise.allSettled([work({ onProgress, signal: controller.signal })]).then(([outcome]) => {
    seconds = process.uptime();
    return outcome;
  });

  // React's development build loads and draws several times more slowly.
  process.env.NODE_ENV ??= 'production';
  const [{ render, renderToString }, { createElement }, { Screen }] = await Promise.all([
    import('ink'),
    import('react'),
    import('../present/dashboard/screen.js'),
  ]);
  const terminal = (): Size => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 });
  const screen = (size: Size, heading: Line[], onStop?: () => void) => {
    const bands = board.bands({ ...size, rows: size.rows - heading.length });
    return createElement(Screen, { size, heading, bands, onStop, colour: !process.env.NO_COLOR });
  };
  const titled = (status: string, { columns }: Size): Line => {
    const room = Math.max(0, columns - status.length - 1);
    const title = plain(board.title).replaceAll('\n', ' ').slice(0, room);
    return [toned('bold', title.padEnd(room)), toned('dim', ` ${status}`)];
  };
  const listening = keys && stdin.isTTY === true;
  const liveScreen = () => {
    const size = { ...terminal(), rows: terminal().rows - 1 };
    const status = `${process.uptime().toFixed(1)} s · ${listening ? 'q' : 'Ctrl-C'} stops`;
    const progress = [
      toned('cyan', barOf(stage.fraction)),
      ` ${controller.signal.aborted ? 'Stopping' : plain(stage.stage)}`,
    ];
    return screen(size, [titled(status, size), progress], listening ? stop : undefined);
  };

  if (seconds === undefined) {
    const leave = (): void => void stdout.write(LEAVE);
    stdout.write(ENTER);
    process.once('exit', leave);
    const ink = render(liveScreen(), { stdout: heightless(stdout), exitOnCtrlC: false, patchConsole: false });
    const redraw = (): void => ink.rerender(liveScreen());
    const resize = (): void => {
      stdout.write(CLEAR);
      redraw();
    };
    const timer = setInterval(redraw, FRAME_INTERVAL);
    stdout.on('resize', resize);
    await settled;
    clearInterval(timer);
    stdout.off('resize', resize);
    ink.unmount();
    process.off('exit', leave);
    leave();
  }
  for (const signal of STOP_SIGNALS) process.off(signal, stop);

  const lastPicture = (status: string, linesBelow: number): string => {
    const { columns, rows } = terminal();
    const size = { columns, rows: Math.max(rows - linesBelow - 1, SMALLEST_PICTURE) };
    return renderToString(screen(size, [titled(`${status} ${seconds?.toFixed(1)} s`, size)]), { columns });
  };
  const outcome = await settled;
  if (outcome.status === 'rejected') {
    if (controller.signal.aborted) stdout.write(`${lastPicture('UNFINISHED, stopped after', 1)}\n`);
    throw outcome.reason;
  }
  const result = outcome.value;
  board.finish(result);
  const status = 'finished' in result && !result.finished ? 'UNFINISHED, stopped after' : 'done in';
  return { result, picture: (linesBelow) => lastPicture(status, linesBelow) };
}

/** The stream without its height and its resize event: Ink wipes the scrollback when a frame is taller than the window. */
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
