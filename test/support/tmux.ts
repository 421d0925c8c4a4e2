import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

let servers = 0;

/** A shell command in a real terminal, with a tmux server of its own that ends with the test. */
export function inTerminal(folder, command, [columns, rows], variables = {}) {
  const socket = ['-u', '-f', '/dev/null', '-S', join(folder, `tmux-${servers++}`)];
  const { CI, CONTINUOUS_INTEGRATION, NO_COLOR, FORCE_COLOR, TMUX, ...inherited } = process.env;
  const env = { ...inherited, SHELL: '/bin/sh', LANG: 'C.UTF-8', ...variables };
  const tmux = (...args) =>
    execFileSync('tmux', [...socket, ...args.map(String)], { env, cwd: folder, encoding: 'utf8' });
  const script = `trap : INT; before=$(stty -g); ${command}; status=$?
    [ "$before" = "$(stty -g)" ] && printf 'exit %s, restored' $status; exec sleep 600`;
  tmux('start-server', ';', 'set', '-g', 'status', 'off', ';', 'new-session', '-d', '-x', columns, '-y', rows, script);
  onTestFinished(() => void spawnSync('tmux', [...socket, 'kill-server']));
  const screen = (...flags) => tmux('capture-pane', '-p', ...flags);
  const waitFor = (pattern) =>
    vi.waitFor(
      () => {
        const text = screen();
        if (!pattern.test(text)) throw new Error(`No ${pattern} in\n${text}`);
        return text;
      },
      { timeout: 120_000, interval: 50 },
    );
  return { tmux, screen, waitFor };
}
