export { aggregate, type Aggregates } from './aggregates.js';
export { aggregation, aggregationPlugin, type AggregationOptions } from './aggregation.js';
export { extension } from './extension.js';
