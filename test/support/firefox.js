// Drives a stock Firefox through its own protocol, Marionette. Playwright needs a build of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { findProgram } from './chromium.js';

export const FIREFOX = findProgram('firefox-esr', 'firefox');

/** Each message is JSON, after its length and a colon. */
async function* messagesOf(socket) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk]);
    for (let colon = bytes.indexOf(':'); colon > 0; colon = bytes.indexOf(':')) {
      const end = colon + 1 + Number(bytes.toString('latin1', 0, colon));
      if (end > bytes.length) break;
      yield JSON.parse(bytes.toString('utf8', colon + 1, end));
      bytes = bytes.subarray(end);
    }
  }
}

/** Runs `use` with a function that sends a WebDriver command. Firefox keeps its profile, and its downloads, in `folder`. */
export async function withFirefox(folder, use) {
  mkdirSync(folder);
  const preferences = { 'marionette.port': 0, 'browser.download.folderList': 2, 'browser.download.dir': folder };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  writeFileSync(join(folder, 'user.js'), lines.join(''));
  const firefox = spawn(FIREFOX, ['--headless', '--marionette', '--no-remote', '--profile', folder], {
    stdio: 'ignore',
  });
  const ended = once(firefox, 'exit');
  try {
    const portFile = join(folder, 'MarionetteActivePort');
    const port = () => existsSync(portFile) && Number(readFileSync(portFile, 'utf8'));
    while (!port() && firefox.exitCode === null) await setTimeout(100);
    const socket = connect(port(), '127.0.0.1');
    const messages = messagesOf(socket);
    await messages.next();
    const send = async (command, parameters = {}) => {
      const text = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
      socket.write(`${Buffer.byteLength(text)}:${text}`);
      const [, , error, result] = (await messages.next()).value;
      if (error) throw new Error(`${command}: ${error.message}`);
      return result?.value;
    };
    await send('NewSession', { timeouts: { implicit: 120_000 } });
    await use(send).finally(() => socket.destroy());
  } finally {
    firefox.kill();
    await ended;
  }
}
