export { factorDense, solveDense } from './dense-lu';
export { eliminate } from './eliminate';
export { clear, extendAdd } from './extend-add';
export { multiplyTransposed } from './product';
export {
  addScaled,
  contractBlocks,
  dot,
  gatherResiduals,
  multiplyRows,
  relaxNodes,
  scatterAdd,
} from './relax';
export { sweepBackward, sweepForward } from './sweeps';
export { addTransfer, galerkinRow } from './transfer';
export { addBlocksInOrder, addCondensed } from './condense';
export { addStrided, chebyshevLines, evaluateProducts, sumProducts } from './tensor';
