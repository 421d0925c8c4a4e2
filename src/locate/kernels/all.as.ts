export * from './background.as';
export { findNear, findNearest, indexParticles, neighbour } from './cells.as';
export * from './filters.as';
export { estimateVariances, sweep, tabulateNormal } from './fit.as';
export * from './interference.as';
export { setLayout } from './layout.as';
export * from './particles.as';
export { addRow, carry } from './regression.as';
export { restoreImages, subtractImages, tabulate } from './stamps.as';
