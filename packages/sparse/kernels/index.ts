export { eliminate } from './eliminate';
export { clear, extendAdd } from './extend-add';
export { multiplyTransposed } from './product';
export { sweepBackward, sweepForward } from './sweeps';
