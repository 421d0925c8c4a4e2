import './platform.js';

export { doLocateJob as default } from '../locate/every-picture.js';
