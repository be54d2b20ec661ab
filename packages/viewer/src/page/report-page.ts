import type { Step } from '@slabwise/core';
import { everyNth } from '../packing/thinning.js';
import { MOST_POINTS } from '../quantities.js';
import { DATA_ID, type Report } from './report.js';
import { REPORT_SCRIPT } from './script.generated.js';

const MOST_BYTES = 20e6;
/** The characters that a report's mesh and frames may take. The rest is for steps and text. */
export const ROOM_FOR_FRAMES: number = 16e6;
const ROOM_FOR_STEPS = 1.5e6;
const LONGEST = { title: 500, problemText: 200_000 };

/** The page may load nothing at all. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const PAGE_STYLES = `
:root { color-scheme: light dark; }
body { margin: 0; background: var(--sw-page); color: var(--sw-ink); font: 14px/1.4 system-ui, sans-serif; }
main { max-width: 1280px; margin: auto; padding: clamp(10px, 2vw, 24px); }
header { margin: 0 2px 14px; overflow-wrap: anywhere; }
h1 { margin: 0 0 2px; font-size: clamp(19px, 2.2vw, 24px); line-height: 1.25; font-weight: 650; }
header p { margin: 0; color: var(--sw-faint); }
.note { margin: 0 0 12px; padding: 8px 12px; border-radius: 6px; background: var(--sw-tint); }
details { margin-top: 12px; }
summary { padding: 10px 14px; font-weight: 600; cursor: pointer; }
pre { margin: 0; padding: 0 14px 14px; white-space: pre-wrap; overflow-wrap: anywhere; font: 13px/1.5 ui-monospace, monospace; }
`;

/** A whole page, under 20 MB, that needs no network. It says what it had to leave out for that. */
export function reportPage(report: Report): string {
  const { recording, problemText } = report;
  const notes = [...report.notes];
  const steps = thinSteps(recording.steps);
  if (steps.length < recording.steps.length)
    notes.push(`The plots show ${steps.length} of the ${recording.steps.length} steps.`);
  if (recording.mesh && recording.mesh.cells === undefined)
    notes.push('The mesh is too large for this page, so it has no layers for the cells.');
  if (problemText && problemText.length > LONGEST.problemText)
    notes.push("The problem's text is cut short.");
  const title = report.title.slice(0, LONGEST.title);
  const fitted = { ...report, title, problemText: problemText?.slice(0, LONGEST.problemText) };

  for (let { frames } = recording; ; frames = frames.length > 1 ? everyNth(frames, 2) : []) {
    const dropped = `To stay under 20 MB, this page keeps only ${frames.length} of its frames.`;
    const page = markup({
      ...fitted,
      notes: frames === recording.frames ? notes : [...notes, dropped],
      recording: { ...recording, steps, frames },
    });
    if (frames.length === 0 || new TextEncoder().encode(page).length < MOST_BYTES) return page;
  }
}

function thinSteps(steps: readonly Step[]): readonly Step[] {
  const affordable = Math.min(
    MOST_POINTS,
    ROOM_FOR_STEPS / asScriptText(steps.at(-1) ?? {}).length,
  );
  return everyNth(steps, Math.ceil(steps.length / affordable));
}

/** With no `<` in it, JSON can neither end its element nor open a comment. */
function asScriptText(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

function markup(report: Report): string {
  const title = report.title.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${PAGE_STYLES}</style>
</head>
<body>
<noscript>This report needs JavaScript to draw its pictures.</noscript>
<script type="application/json" id="${DATA_ID}">${asScriptText(report)}</script>
<script>${REPORT_SCRIPT}</script>
</body>
</html>
`;
}
