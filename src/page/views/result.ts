/** A result: its report in place, and its files to take away. */
import type { FitResult } from '../../analyses/result.js';
import { countText } from '../../present/numbers.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import type { Outcome } from '../work.js';
import { reword, setNote } from './messages.js';

/** The files that get a link above the report, by extension. A figure's link is in its caption. */
const LINKED = { '.json': 'application/json', '.csv': 'text/csv', '.html': 'text/html' };

/** What the report needs besides its own style, now that it has a page around it. */
const IN_PLACE = `
h1 { font-size: 1.25rem; }
header p { margin-bottom: 0.75rem; overflow-wrap: anywhere; }
section:first-of-type h2 { margin-top: 1rem; }
.figures { grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); }
a { color: var(--accent); }
.count { margin-left: 0.75rem; font-weight: 600; white-space: nowrap; }
@media (max-width: 40rem) { dl { display: block; } dt { margin-top: 0.4rem; } }
`;

let addresses: string[] = [];
let shown: Outcome | undefined;

const isUnfinished = ({ result }: Outcome): boolean => (result as FitResult).finished === false;

/** What a stop has cost this result, if it was stopped. */
export function stoppedText(outcome: Outcome): string | undefined {
  if (isUnfinished(outcome)) return 'Stopped. The result is the best so far.';
  if (!outcome.stopped) return undefined;
  return outcome.result.analysis !== 'fit' || outcome.result.structure
    ? 'Stopped too late to matter: the result is complete.'
    : 'Stopped after the search. u(r) and its tests are complete, but g(r) was not measured.';
}

/** The files of a stopped fit say so in their names, since a table has no other place for it. */
const savedName = (name: string, outcome: Outcome): string => (isUnfinished(outcome) ? `unfinished-${name}` : name);

function link(text: string, download: string, content: string | Blob, type: string): HTMLAnchorElement {
  const href = URL.createObjectURL(new Blob([content], { type }));
  addresses.push(href);
  return element('a', { href, download }, text);
}

/** The warnings lie far below the verdict, so a link beside it counts them. */
function linkWarnings(report: HTMLElement, { result: { warnings } }: Outcome): void {
  const first = report.querySelector('section > .note:not(.consistent, .inconsistent, .undetermined)');
  const heading = report.querySelector('.note:is(.consistent, .inconsistent, .undetermined) p');
  if (warnings.length === 0 || !first) return;
  const onclick = (event: Event): void => {
    event.preventDefault();
    Object.assign(first as HTMLElement, { tabIndex: -1 }).focus({ preventScroll: true });
    first.parentElement?.scrollIntoView({ block: 'start' });
  };
  heading?.append(' ', element('a', { href: '#', className: 'count', onclick }, countText(warnings.length, 'warning')));
}

/** The report's own markup and style, apart from the page's. It holds no script, and all its text was escaped. */
function showReport(outcome: Outcome): void {
  const { files } = outcome;
  const host = byId('report');
  const { head, body } = new DOMParser().parseFromString(files['report.html'], 'text/html');
  reword(body);
  linkWarnings(body, outcome);
  for (const name of body.querySelectorAll('figcaption code')) {
    const file = name.textContent ?? '';
    if (Object.hasOwn(files, file))
      name.replaceWith(link(file, savedName(file, outcome), files[file], 'image/svg+xml'));
  }
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const parts = [...body.children].flatMap((part) => (part.localName === 'main' ? [...part.children] : part));
  root.replaceChildren(...head.querySelectorAll('style'), element('style', {}, IN_PLACE), ...parts);
}

function showLinks(outcome: Outcome): void {
  const { files, lammps } = outcome;
  const links = Object.entries(LINKED).flatMap(([extension, type]) =>
    Object.keys(files)
      .filter((name) => name.endsWith(extension))
      .map((name) => link(savedName(name, outcome), savedName(name, outcome), files[name], type)),
  );
  const label = isUnfinished(outcome) ? 'unfinished LAMMPS table' : 'LAMMPS table';
  if (lammps.table !== undefined)
    links.push(link(label, savedName('potential.table', outcome), lammps.table, 'text/plain'));
  // A saved result holds the overlap table that its command names.
  const { overlap } = outcome.settings ?? {};
  if (outcome.savedAs && overlap instanceof File) links.push(link(overlap.name, overlap.name, overlap, 'text/csv'));
  byId('links').replaceChildren(...links);
}

/** `outdated` says why it no longer belongs to what is on the screen. */
export function showResult(outcome: Outcome | undefined, outdated: string | undefined): void {
  byId('result').hidden = !outcome;
  setNote(byId('outdated'), outdated);
  if (outcome === shown) return;
  shown = outcome;
  for (const address of addresses) URL.revokeObjectURL(address);
  addresses = [];
  if (!outcome) return;
  const { lammps, command, savedAs } = outcome;
  showLinks(outcome);
  setNote(byId('stopped'), stoppedText(outcome));
  setNote(byId('doubts'), lammps.doubts.length > 0 ? `For LAMMPS: ${lammps.doubts.join(' ')}` : '');
  byId('saved-as').textContent = savedAs === undefined ? '' : plain(`Saved earlier, and opened from ${savedAs}.`);
  byId('repeat-title').textContent = isUnfinished(outcome)
    ? 'Command line, to run this fit to its end'
    : 'Command line';
  byId('command').textContent = plain(command ?? '');
  byId('repeat').hidden = command === undefined;
  showReport(outcome);
}
