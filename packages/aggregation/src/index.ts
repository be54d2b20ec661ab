export type { Aggregates } from './aggregates.js';
export { aggregation, aggregationPlugin } from './aggregation.js';
export { aggregator, type AggregationOptions } from './aggregator.js';
export { extension } from './extension.js';
