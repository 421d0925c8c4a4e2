/** The module behind `TestParticles`. */
export * from '../../frames/neighbours/neighbours.as';
export * from './conditions.as';
export { featureBytes, useFeatures } from './features.as';
export { useGradients } from './gradients.as';
export { useLabels } from './labels.as';
export { useMoves } from './moves.as';
export * from './net-force.as';
export * from './pairs.as';
export * from './temperatures.as';
export * from './test-particles.as';
