export { doLocateJob as default } from '../locate/every-picture.js';
