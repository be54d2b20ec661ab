export { multiplyTransposed } from '../product';
export { addCondensed, addToEach } from './condense';
export {
  findPattern,
  matrixColumns,
  matrixFirsts,
  matrixModels,
  matrixStarts,
  matrixValues,
} from './pattern';
export { addProducts } from './products';
export { setConstraints, setGroups } from './slab';
export { addLocalVectors, restrictInTime } from './vectors';
export { chebyshevLines, evaluateProducts, splitAxes, sumProducts } from './tensor';
export { addMoments, convertMoments } from './moment-matrix';
