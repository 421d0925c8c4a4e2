export * from './background.as';
export * from './filters.as';
export * from './fit.as';
export { setLayout } from './layout.as';
export * from './regression.as';
export * from './stamps.as';
