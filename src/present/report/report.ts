import { Html, html, type Part, page, prose } from './html.js';
import { drawPlot, type Plot } from './plot.js';

export interface Figure extends Plot {
  /** The name of its file, without `.svg`. */
  name: string;
  caption: string;
}

/** A figure that is already drawn. `label` says what it shows, for those who cannot see it. */
export type Drawing = Pick<Figure, 'name' | 'caption'> & { svg: Html; label: string };

/** Collects the figures of one report, which are shown in the page and also saved singly. */
export class Report {
  readonly #images: Record<string, string> = {};

  /** Draws figures side by side. Any that are undefined are left out. */
  async figures(...figures: (Figure | Drawing | undefined | false)[]): Promise<Html> {
    const drawn: Html[] = [];
    for (const figure of figures) {
      if (!figure) continue;
      const svg = 'svg' in figure ? figure.svg.markup : await drawPlot(figure, figure.name);
      const label = 'svg' in figure ? figure.label : `${figure.y.title} against ${figure.x.title}`;
      this.#images[`${figure.name}.svg`] = `<?xml version="1.0" encoding="utf-8"?>\n${svg}\n`;
      const image = html`<div role="img" aria-label="${label}">${new Html(svg)}</div>`;
      const caption = html`<figcaption>${prose(figure.caption)} <code>${figure.name}.svg</code></figcaption>`;
      drawn.push(html`<figure id="${figure.name}">${image}\n${caption}</figure>\n`);
    }
    return drawn.length > 0 ? html`<div class="figures">\n${drawn}</div>\n` : html``;
  }

  /** report.html and the figures drawn so far, by file name. */
  files(title: string, subtitle: string, ...content: Part[]): Record<string, string> {
    return { 'report.html': page(title, subtitle, ...content), ...this.#images };
  }
}
