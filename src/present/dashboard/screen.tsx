import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { type Band, type Line, type Panel, type Size, textOf, toned } from './board.js';

const GAP = 2;
/** The height from which a blank line follows each band. */
const ROOMY = 26;

interface ScreenProps {
  size: Size;
  colour: boolean;
  /** The lines above the panels. */
  heading: Line[];
  bands: Band[];
}

/** A dashboard of exactly `size`. */
export function Screen({ size, colour, heading, bands }: ScreenProps): ReactElement {
  const flexible = bands.filter(({ height }) => height === undefined).length;
  const gap = size.rows >= ROOMY ? 1 : 0;
  const spare = size.rows - heading.length - bands.reduce((sum, { height = 0 }) => sum + height + gap, 0);
  // The first chart is the one to look at, so it gets the larger share.
  const first = flexible > 1 ? Math.ceil(0.6 * spare) : spare;
  const heights = bands.map(
    ({ height }, i) => height ?? (i === 0 ? first : Math.floor((spare - first) / (flexible - 1))),
  );
  return (
    <Box flexDirection="column" width={size.columns} height={size.rows} overflow="hidden">
      <Lines lines={heading} colour={colour} />
      {bands.map(({ panels }, i) => (
        <Box key={panels[0].title} marginBottom={gap} flexShrink={0}>
          <Panels panels={panels} columns={size.columns} rows={heights[i]} colour={colour} />
        </Box>
      ))}
    </Box>
  );
}

function Panels({ panels, columns, rows, colour }: Size & { panels: Panel[]; colour: boolean }): ReactElement {
  const spare = panels.reduce((left, { width = 0 }) => left - width, columns - GAP * (panels.length - 1));
  const share = spare / panels.reduce((sum, { weight = 1, width }) => sum + (width ? 0 : weight), 0);
  return (
    <Box height={Math.max(rows, 0)} columnGap={GAP} flexShrink={0}>
      {panels.map(({ title, legend = [], weight = 1, width: fixed, draw }) => {
        const width = fixed ?? Math.max(1, Math.floor(weight * share));
        const [key, below] =
          !textOf(legend) || title.length + textOf(legend).length < width ? [legend, []] : [[], [legend]];
        const rule = '─'.repeat(Math.max(0, width - title.length - textOf(key).length - 1));
        const body = draw(width, rows - 1 - below.length);
        const lines = [[toned('bold', title), toned('dim', rule && ` ${rule}`), ...key], ...below, ...body];
        return (
          <Box key={title} width={width} flexShrink={0}>
            <Lines lines={lines.slice(0, Math.max(rows, 0))} colour={colour} />
          </Box>
        );
      })}
    </Box>
  );
}

function Lines({ lines, colour }: { lines: Line[]; colour: boolean }): ReactElement {
  const styled = (line: Line) =>
    line.map((span, place) => {
      if (typeof span === 'string') return span;
      const { text, tone } = span;
      if (!colour || !tone) return text;
      const style = tone === 'dim' ? { dimColor: true } : tone === 'bold' ? { bold: true } : { color: tone };
      return (
        <Text key={place} {...style}>
          {text}
        </Text>
      );
    });
  return (
    <Box flexDirection="column" flexShrink={0} width="100%">
      {lines.map((line, place) => (
        <Text key={place} wrap="truncate-end">
          {textOf(line) ? styled(line) : ' '}
        </Text>
      ))}
    </Box>
  );
}
