export { factorDense, solveDense } from './dense-lu';
export { eliminate } from './eliminate';
export { clear, extendAdd } from './extend-add';
export { multiplyTransposed } from './product';
export {
  addScaled,
  dot,
  gatherResiduals,
  multiplyRows,
  relaxNodes,
  scale,
  scatterAdd,
} from './relax';
export { sweepBackward, sweepForward } from './sweeps';
export { invertDense, storeRows, writeHeaders } from './row-store';
export { galerkinRows, longestProductRow } from './galerkin';
export { contractBlocks, gatherBlocks, gatherDense } from './submatrix';
export { applyTransfer } from './transfer';
export { addBlocksInOrder, addCondensed } from './condense';
export { addStrided, chebyshevLines, evaluateProducts, sumProducts } from './tensor';
export { visitNeighbours } from './pattern';
export { solveNonnegative } from './nonnegative';
export { sumPowerSeries } from './moments';
export { setSphere, setSphereLimits, setSphereRules, sweepSphere } from './sphere';
