import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, hasProgram, scratchFolder } from '../support/places.js';
import { inTerminal } from '../support/tmux.js';

const folder = scratchFolder();
const PAIRFIT = `'${process.execPath}' '${COMMAND}'`;
const ENDLESS = `${PAIRFIT} demo --frames 100000`;
const widthOf = (screen) => Math.max(...screen.split('\n').map((line) => line.length));

describe.skipIf(!hasProgram('tmux'))('in a real terminal', () => {
  test('the last picture and the summary share 80 × 24', async () => {
    const { waitFor, screen } = inTerminal(folder, `${PAIRFIT} demo --frames 60`, [80, 24]);
    const text = await waitFor(/exit 0, restored/);
    for (const part of ['u(r)/kT', '+ truth', 'Loss', 'truth 208.4 nm', 'Verdict']) expect(text).toContain(part);
    expect(text).toMatch(/[⠁-⣿]{3}/);
    expect(screen('-e')).toContain('\x1b[36m');
  });

  test('it follows a resize, has no colour under NO_COLOR, and q stops it', async () => {
    const { waitFor, screen, tmux } = inTerminal(folder, `${ENDLESS} --out stopped`, [160, 50], { NO_COLOR: '1' });
    expect(widthOf(await waitFor(/q stops.*Warnings/s))).toBe(160);
    expect(screen('-e')).not.toContain('\x1b[');
    tmux('resize-window', '-x', 80, '-y', 24);
    expect((await waitFor(/^pairfit demo.* q stops\n.*Warnings/s)).match(/Parameters/g)).toHaveLength(1);
    tmux('send-keys', 'q');
    expect(await waitFor(/exit 130, restored/)).toContain('stopped before there was a result');
    expect(tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
    expect(existsSync(join(folder, 'stopped'))).toBe(false);
  });

  test('Ctrl-C stops it while it waits for standard input', async () => {
    const { waitFor, tmux } = inTerminal(folder, `sleep 600 | ${PAIRFIT} fit -`, [80, 24]);
    await waitFor(/Ctrl-C stops/);
    tmux('send-keys', 'C-c');
    expect(await waitFor(/exit 130, restored/)).toContain('stopped before there was a result');
  });

  test('another signal gives the terminal back, with one line', async () => {
    const { waitFor, tmux } = inTerminal(folder, `sh -c 'echo $$ > pid; exec "$@"' sh ${ENDLESS}`, [80, 24]);
    await waitFor(/q stops.*Loss/s);
    process.kill(Number(readFileSync(join(folder, 'pid'), 'utf8')), 'SIGTERM');
    expect(await waitFor(/exit 143, restored/)).toContain('pairfit: stopped by the signal SIGTERM.');
    expect(tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
  });

  test('bad input leaves one message', async () => {
    const { waitFor } = inTerminal(folder, `${PAIRFIT} fit absent.csv`, [200, 24]);
    expect((await waitFor(/exit 2, restored/)).trim()).toMatch(/^pairfit: .*absent\.csv.*\nexit 2, restored$/);
  });

  test('CI gets no dashboard', async () => {
    const { waitFor, screen } = inTerminal(folder, `${PAIRFIT} demo --frames 30`, [100, 40], { CI: 'true' });
    expect(await waitFor(/exit 0, restored/)).not.toContain('Loss');
    expect(screen('-e')).not.toContain('\x1b[');
  });
});
