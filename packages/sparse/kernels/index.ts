export { multiplyTransposed } from './product';
