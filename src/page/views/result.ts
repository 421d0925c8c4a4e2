/** A result: its report in place, and its files to take away. */
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import type { Presentable, Presented } from '../tasks/present.js';
import { reword, worded } from './messages.js';

/** The files that get a link above the report, by extension. A figure's link is in its caption. */
const LINKED = { '.json': 'application/json', '.csv': 'text/csv', '.html': 'text/html' };

/** What the report needs besides its own style, now that it has a page around it. */
const IN_PLACE = `
h1 { font-size: 1.25rem; }
header p { margin-bottom: 0.75rem; overflow-wrap: anywhere; }
section:first-of-type h2 { margin-top: 1rem; }
.figures { grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); }
a { color: var(--accent); }
`;

let addresses: string[] = [];

function link(text: string, download: string, content: string, type: string): HTMLAnchorElement {
  const href = URL.createObjectURL(new Blob([content], { type }));
  addresses.push(href);
  return element('a', { href, download }, text);
}

/** The report's own markup and style, apart from the page's. It holds no script, and all its text was escaped. */
function showReport(files: Presented['files']): void {
  const host = byId('report');
  const { head, body } = new DOMParser().parseFromString(files['report.html'], 'text/html');
  reword(body);
  for (const name of body.querySelectorAll('figcaption code')) {
    const file = name.textContent ?? '';
    if (Object.hasOwn(files, file)) name.replaceWith(link(file, file, files[file], 'image/svg+xml'));
  }
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const parts = [...body.children].flatMap((part) => (part.localName === 'main' ? [...part.children] : part));
  root.replaceChildren(...head.querySelectorAll('style'), element('style', {}, IN_PLACE), ...parts);
}

export function hideResult(): void {
  byId('result').hidden = true;
  for (const address of addresses) URL.revokeObjectURL(address);
  addresses = [];
  byId('links').replaceChildren();
  byId('report').shadowRoot?.replaceChildren();
}

export function showResult({ files, lammps }: Presented, { command, savedAs }: Presentable): void {
  hideResult();
  byId('links').append(
    ...Object.entries(LINKED).flatMap(([extension, type]) =>
      Object.keys(files)
        .filter((name) => name.endsWith(extension))
        .map((name) => link(name, name, files[name], type)),
    ),
    ...(lammps.table === undefined ? [] : [link('LAMMPS table', 'potential.table', lammps.table, 'text/plain')]),
  );
  const doubts = lammps.doubts.join(' ');
  byId('doubts').replaceChildren(...(doubts ? worded(`For LAMMPS: ${doubts}`) : []));
  byId('saved-as').textContent = savedAs === undefined ? '' : plain(`Saved earlier, and opened from ${savedAs}.`);
  byId('command').textContent = plain(command ?? '');
  byId('repeat').hidden = command === undefined;
  byId('outdated').hidden = true;
  showReport(files);
  byId('result').hidden = false;
  byId('result').focus({ preventScroll: true });
  byId('result').scrollIntoView({ block: 'start' });
}
