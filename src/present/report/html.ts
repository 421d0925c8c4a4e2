/** The parts of a report. Strings are always text: markup comes only from the `html` template. */
import { plain } from '../plain.js';
import type { Row } from '../rows.js';

export class Html {
  constructor(readonly markup: string) {}
}

export type Part = Html | string | number | false | null | undefined | readonly Part[];

function escapeText(text: string): string {
  return plain(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(markupOf).join('');
  return part === false || part === null || part === undefined ? '' : escapeText(String(part));
}

/** A template that escapes whatever is put into it, but for other `Html`. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((markup, i) => markup + markupOf(parts[i])).join(''));
}

/** Sets the indices of temperatures written like T_conF and T_h^(3), in escaped text. A name in “quotes” is left alone. */
export function setIndices(markup: string, set: (position: 'sub' | 'sup', index: string) => string): string {
  return markup.replace(/“[^”<]*”|\bT_(h|x|y|z|con[F12])\b(?:\^(\([\w.]+\)))?/g, (whole, below, above) => {
    return below ? `T${set('sub', below)}${above ? set('sup', above) : ''}` : whole;
  });
}

/** Text in which flags and `commands` are set as code, so that no line ends between the dashes of a flag. */
export function withFlags(text: string): Html {
  const code = /“[^”]*”|`(pairfit [a-z]+)`|(?<=^|\s)(--[a-z][a-z-]*)/g;
  return new Html(
    escapeText(text).replace(code, (whole, command, flag) =>
      command || flag ? `<code>${command ?? flag}</code>` : whole,
    ),
  );
}

/** Our own words, with their indices set. Not for names from a user's files. */
export function prose(text: string): Html {
  return new Html(setIndices(escapeText(text), (tag, index) => `<${tag}>${index}</${tag}>`));
}

/** Nothing, if there is no content. */
export function section(heading: string, ...content: Part[]): Html {
  return markupOf(content) ? html`<section>\n<h2>${heading}</h2>\n${content}\n</section>\n` : html``;
}

export function paragraph(text: string): Html {
  return html`<p>${prose(text)}</p>\n`;
}

/** The rows of a summary. */
export function facts(rows: readonly Row[]): Html {
  const items = rows.map(
    ([label, text]) => html`${label && html`<dt>${prose(label)}</dt>`}<dd>${withFlags(text)}</dd>\n`,
  );
  return items.length > 0 ? html`<dl>\n${items}</dl>\n` : html``;
}

export function table(headings: readonly string[], rows: readonly (readonly Part[])[]): Html {
  const head = headings.map((heading) => html`<th scope="col">${prose(heading)}</th>`);
  const body = rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return html`<div class="table"><table>\n<thead><tr>${head}</tr></thead>\n<tbody>\n${body}</tbody></table></div>\n`;
}

const STYLE = `
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1b1f24; background: #fff; max-width: 62rem;
  margin: 2rem auto; padding: 0 1.25rem; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 0.75rem; padding-bottom: 0.25rem; border-bottom: 1px solid #d5d9de; }
header p { margin: 0.25rem 0 1.25rem; color: #555d66; }
sub, sup { line-height: 0; }
dl { display: grid; grid-template-columns: minmax(7rem, max-content) minmax(0, 1fr); gap: 0.2rem 1.25rem; }
dt { font-weight: 600; white-space: pre-wrap; }
dd { grid-column: 2; margin: 0; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 0.25rem 1.5rem 0.25rem 0; border-bottom: 1px solid #e6e9ec; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(22rem, 100%), 1fr)); gap: 1.25rem 2rem;
  margin: 1rem 0; }
figure { margin: 0; break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
code { white-space: nowrap; }
figcaption { font-size: 0.87rem; color: #444b53; margin-top: 0.35rem; }
.note { border-left: 5px solid #b97800; background: #fdf6e7; padding: 0.6rem 1rem; margin: 0.6rem 0; }
.note p { margin: 0.2rem 0; }
.consistent { border-color: #1a7f4b; background: #ecf7f0; }
.inconsistent { border-color: #c0392b; background: #fcefed; }
.failed { color: #b02e20; }
code, pre { font: 0.87rem ui-monospace, Menlo, Consolas, monospace; }
pre { background: #f4f5f7; padding: 0.75rem 1rem; white-space: pre-wrap; }
@media print { body { margin: 0; font-size: 10pt; } h2 { break-after: avoid; }
  .figures { grid-template-columns: 1fr 1fr; } }
`;

/** One file that needs nothing else: no script, font or image is loaded. */
export function page(title: string, subtitle: string, ...content: Part[]): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${subtitle}</p></header>
<main>
${content}</main>
</body>
</html>
`.markup;
}
