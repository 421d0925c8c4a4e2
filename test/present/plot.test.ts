import { expect, test } from 'vitest';
import { drawPlot } from '../../src/present/report/plot.js';

/** Anything outside the production `Char` of XML 1.0. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

test('a figure holds only what XML allows, whatever its names are', async () => {
  const name = 'a\ufffe\uffff\ud800b\x01\u2028<&';
  const series = [{ name, mark: 'line', colour: 'red', x: [0, 1], y: [0, 1] }];
  const svg = await drawPlot({ x: { title: name }, y: { title: name }, series }, 'figure');
  expect(svg).not.toMatch(NOT_XML);
  expect(svg.split('a\\xfffe\\xffff\\xd800b\\x01\\x2028&lt;&amp;')).toHaveLength(4);
});
