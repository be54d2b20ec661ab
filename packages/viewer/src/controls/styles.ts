/** The colours are set on the root, so that a page around the viewer can match them. */
export const STYLES: string = `
:root {
  --sw-page: #f4f6f9; --sw-card: #fff; --sw-ink: #1b2430; --sw-faint: #5c6878; --sw-line: #dfe4eb;
  --sw-accent: #2563c9; --sw-on-accent: #fff; --sw-tint: #e9f0fc; --sw-warning: #b26a00; --sw-error: #c62f3e;
}
@media (prefers-color-scheme: dark) {
  :root {
    --sw-page: #11151b; --sw-card: #1b212a; --sw-ink: #e4e9f0; --sw-faint: #9aa6b6; --sw-line: #303947;
    --sw-accent: #79acff; --sw-on-accent: #0d1420; --sw-tint: #22324b; --sw-warning: #f0b24a; --sw-error: #ff8490;
  }
}
.sw-viewer { container-type: inline-size; color: var(--sw-ink); font: 14px/1.4 system-ui, sans-serif; }
.sw-viewer * { box-sizing: border-box; }
.sw-viewer [hidden], .sw-viewer div:empty:not(.sw-ramp), .sw-panel figcaption:empty { display: none !important; }
.sw-viewer figure { margin: 0; }
.sw-viewer output, .sw-figures td, .sw-ticks, .sw-readout { font-variant-numeric: tabular-nums; }
.sw-viewer input { accent-color: var(--sw-accent); margin: 0; cursor: pointer; }
.sw-viewer input[type='range'] { flex: 1; min-width: 0; height: 28px; }
.sw-card { background: var(--sw-card); border: 1px solid var(--sw-line); border-radius: 10px; min-width: 0; }

.sw-layout { display: grid; gap: 12px; align-items: start; grid-template-columns: minmax(0, 1fr); }
.sw-results { display: grid; gap: 12px; align-items: start; grid-template-columns: repeat(auto-fill, minmax(min(260px, 100%), 1fr)); }
.sw-several .sw-results { grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); }
@container (min-width: 860px) {
  .sw-layout:not(.sw-several):has(> .sw-stage:not([hidden])) { grid-template-columns: minmax(0, 1fr) clamp(280px, 28%, 340px); }
  .sw-layout:not(.sw-several) .sw-stage { position: sticky; top: 12px; }
}

.sw-tools { display: grid; gap: 8px; padding: 10px 12px; border-bottom: 1px solid var(--sw-line); }
.sw-row { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; }
.sw-chip {
  display: inline-flex; gap: 6px; align-items: center; height: 30px; padding: 0 11px 0 9px;
  border: 1px solid var(--sw-line); border-radius: 15px; cursor: pointer; user-select: none; white-space: nowrap;
}
.sw-chip:has(:checked) { background: var(--sw-tint); border-color: var(--sw-accent); }
.sw-field { display: inline-flex; gap: 6px; align-items: center; color: var(--sw-faint); min-width: 0; }
.sw-field select {
  height: 30px; min-width: 0; padding: 0 4px; font: inherit; color: var(--sw-ink); background: var(--sw-card);
  border: 1px solid var(--sw-line); border-radius: 6px;
}
.sw-slice { display: flex; flex: 1 1 240px; gap: 6px; align-items: center; }
.sw-slice output { min-width: 4.2em; white-space: nowrap; }

.sw-stage { --sw-controls: 285px; }
.sw-stage:has(.sw-slice) { --sw-controls: 330px; }
.sw-pictures { position: relative; display: flex; }
.sw-panel { position: relative; flex: 1; min-width: 0; min-height: 240px; max-height: max(300px, min(100svh - var(--sw-controls), 760px)); overflow: hidden; }
.sw-panel + .sw-panel { border-left: 1px solid var(--sw-line); }
.sw-panel canvas {
  position: absolute; width: 100%; height: 100%; color: var(--sw-ink); background: var(--sw-card);
  cursor: crosshair; outline-offset: -2px;
}
.sw-panel figcaption {
  position: absolute; top: 6px; left: 8px; padding: 1px 8px; border-radius: 5px; background: var(--sw-tint);
  font-size: 13px; font-weight: 600; pointer-events: none;
}
.sw-readout {
  position: absolute; top: 0; left: 0; display: grid; padding: 4px 8px; border-radius: 6px; white-space: nowrap;
  background: #10161fe6; color: #fff; font-size: 12px; pointer-events: none;
}
.sw-icon {
  display: grid; place-items: center; flex: none; width: 30px; height: 30px; padding: 0; cursor: pointer;
  color: var(--sw-faint); background: var(--sw-card); border: 1px solid var(--sw-line); border-radius: 6px;
}
.sw-icon:hover { color: var(--sw-accent); }
.sw-icon svg { width: 16px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linejoin: round; stroke-linecap: round; }
.sw-zoom { position: absolute; top: 8px; right: 8px; display: grid; gap: 4px; }

.sw-bar { display: flex; gap: 10px; justify-content: center; padding: 8px 16px; }
.sw-bar b { line-height: 11px; }
.sw-bar > div { flex: 0 1 420px; min-width: 0; }
.sw-ramp { height: 12px; border-radius: 3px; }
.sw-ticks { display: grid; grid-template-columns: 1fr 2fr 2fr 2fr 1fr; margin-top: 3px; font-size: 12px; color: var(--sw-faint); }
.sw-ticks span { display: flex; justify-content: center; min-width: 0; white-space: nowrap; }
.sw-ticks :first-child { justify-content: start; }
.sw-ticks :last-child { justify-content: end; }
@container (max-width: 520px) {
  .sw-ticks :nth-child(even) { visibility: hidden; }
  .sw-pictures { padding-bottom: 34px; }
  .sw-zoom { top: auto; bottom: 2px; grid-auto-flow: column; }
  .sw-several .sw-pictures { display: block; }
  .sw-several .sw-panel { width: 100%; min-height: 200px; max-height: 260px; }
  .sw-panel + .sw-panel { border-left: 0; border-top: 1px solid var(--sw-line); }
}

.sw-timeline { display: flex; gap: 12px; align-items: center; padding: 8px 12px; border-top: 1px solid var(--sw-line); }
.sw-timeline output { min-width: 6.2em; white-space: nowrap; }
.sw-timeline .sw-icon { width: 36px; height: 36px; border: 0; border-radius: 50%; background: var(--sw-accent); color: var(--sw-on-accent); }
.sw-timeline svg { fill: currentColor; }

.sw-chart { padding: 10px 8px 6px; }
.sw-chart figcaption { display: flex; flex-wrap: wrap; gap: 0 12px; padding: 0 6px 4px; font-size: 13px; overflow-wrap: anywhere; }
.sw-chart b { margin-right: auto; font-weight: 600; }
.sw-chart b:has(~ span ~ span), .sw-several .sw-chart span { flex-basis: 100%; }
.sw-chart span { color: var(--sw-faint); }
.sw-chart output { color: var(--sw-ink); }
.sw-chart i { display: inline-block; width: 8px; height: 8px; margin-right: 5px; border-radius: 50%; background: currentColor; }
.sw-chart svg { display: block; width: 100%; cursor: pointer; }
.sw-chart text { fill: var(--sw-faint); font-size: 11px; }
.sw-grid { stroke: var(--sw-line); }
.sw-cursor { stroke: var(--sw-faint); }
.sw-curve, .sw-markers { fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linejoin: round; stroke-linecap: round; }
.sw-markers { stroke-width: 4.5; }
.sw-series-0 { color: var(--sw-accent); } .sw-series-1 { color: #e8710a; } .sw-series-2 { color: #1a9c6b; }
.sw-series-3 { color: #c357c9; } .sw-series-4 { color: #b59a00; } .sw-series-5 { color: #dc4759; }

.sw-figures { padding: 6px 14px; overflow: auto; max-height: 70vh; }
.sw-figures table { width: 100%; border-collapse: collapse; font-size: 13px; }
.sw-figures tr + tr { border-top: 1px solid var(--sw-line); }
.sw-figures td, .sw-figures th { padding: 5px 0 5px 10px; text-align: right; }
.sw-figures td { white-space: nowrap; }
.sw-figures th[scope='row'] { padding-left: 0; text-align: left; font-weight: 400; color: var(--sw-faint); overflow-wrap: break-word; }
.sw-warning {
  margin: 0 0 12px; padding: 8px 12px; background: var(--sw-card); overflow-wrap: anywhere;
  border: 1px solid var(--sw-line); border-left: 4px solid var(--sw-warning); border-radius: 6px;
}
`;
