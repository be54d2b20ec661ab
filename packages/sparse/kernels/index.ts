export { multiplyTransposed } from './product';
export { solveNonnegative } from './nonnegative';
export { sumPowerSeries } from './moments';
export { setSphere, setSphereLimits, setSphereRules, sweepSphere } from './sphere';
