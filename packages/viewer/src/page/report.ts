import type { Recording } from '../recording.js';

/** All that a report's page holds. Every string in it is shown as plain text. */
export interface Report {
  readonly title: string;
  /** A line under the title. */
  readonly summary: string;
  /** What the page leaves out, and why. */
  readonly notes: readonly string[];
  readonly problemText?: string;
  readonly recording: Recording;
}

/** The id of the element that holds the report as JSON. */
export const DATA_ID = 'report-data';
