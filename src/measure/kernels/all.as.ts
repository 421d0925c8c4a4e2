/** The module behind `TestParticles`. */
export * from '../../frames/neighbours.as';
export * from './conditions.as';
export * from './net-force.as';
export * from './pairs.as';
export * from './temperatures.as';
export * from './test-particles.as';
