export { multiplyTransposed } from '../product';
export { addCondensed, addOwnToEach, addToEach } from './condense';
export {
  findPattern,
  matrixColumns,
  matrixFirsts,
  matrixModels,
  matrixStarts,
  matrixValues,
} from './pattern';
export { addProducts } from './products';
export { arrangeLine, completeWeights } from './rules';
export { setConstraints, setGroups } from './slab';
export { addLocalVectors, restrictInTime } from './vectors';
export { chebyshevLines, evaluateProducts, sumProducts } from './tensor';
export { addMoments, convertMoments } from './moment-matrix';
export { keepKinds, markGroups, sortByKind } from './kinds';
export { addScaled, findZero } from './lines';
export { addCellValues, addOuter, gridOrigins, sumRows } from './translates';
