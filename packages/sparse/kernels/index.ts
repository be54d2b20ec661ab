export { multiplyTransposed } from './product';
export { addBlocksInOrder, addCondensed } from './condense';
export { addStrided, chebyshevLines, evaluateProducts, sumProducts } from './tensor';
export { visitNeighbours } from './pattern';
export { solveNonnegative } from './nonnegative';
export { sumPowerSeries } from './moments';
export { setSphere, setSphereLimits, setSphereRules, sweepSphere } from './sphere';
