import {
  formatNumber,
  type OutputFolder,
  type OutputFormat,
  type RunInfo,
  type RunResult,
  type Slab,
  type Writer,
} from '@slabwise/core';
import { packMesh, reportPage, type Frame, type PackedMesh } from '@slabwise/viewer';
import {
  framesOf,
  isWanted,
  NO_FRAMES,
  ROOM_FOR_FRAMES,
  runFigures,
  select,
  START_INDEX,
  type Selection,
} from '@slabwise/viewer/internal';

const PAGE = 'report.html';
const MESH = 'report-mesh.part';

function frameName(index: number): string {
  return `report-${String(index + 1).padStart(6, '0')}.part`;
}

/**
 * `report.html`: one offline page with the animated solution, plots, warnings and the problem.
 * Until the run ends its frames wait in files, where they take no memory and survive a kill.
 */
export function reportWriter(): OutputFormat {
  return {
    files: (slabCount) => [
      PAGE,
      MESH,
      ...Array.from({ length: slabCount + 1 }, (_, k) => frameName(START_INDEX + k)),
    ],
    open: openReport,
  };
}

function openReport(folder: OutputFolder, run: RunInfo): Writer {
  let selection = (run.restored?.state as Selection | undefined) ?? NO_FRAMES;
  let mesh: PackedMesh | undefined;
  /** The latest slab, if it has no frame. Should the run stop there, it is the one to look at. */
  let skipped: Slab | undefined;

  async function read<Part>(name: string): Promise<Part | undefined> {
    const bytes = await folder.read(name);
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  }

  async function capture(slab: Slab, count: number): Promise<void> {
    if (!mesh) await folder.write(MESH, JSON.stringify((mesh = packMesh(slab.layers().mesh))));
    const room = ROOM_FOR_FRAMES - (mesh.cells?.length ?? 0);
    for (const [index, frame] of framesOf(slab, mesh)) {
      const text = JSON.stringify(frame);
      const before = selection.kept;
      selection = select(selection, [index, text.length], count, room);
      const kept = new Set(selection.kept.map(([one]) => one));
      if (kept.has(index)) await folder.write(frameName(index), text);
      for (const [one] of before) if (!kept.has(one)) await folder.remove(frameName(one));
    }
  }

  return {
    async slab(slab) {
      skipped = isWanted(selection, slab.index, run.slabCount) ? undefined : slab;
      if (!skipped) await capture(slab, run.slabCount);
    },
    save: async () => selection,
    async finish(result) {
      if (skipped) await capture(skipped, skipped.index + 1);
      mesh ??= await read<PackedMesh>(MESH);
      const names = selection.kept.map(([index]) => frameName(index));
      const found = mesh ? await Promise.all(names.map(read<Frame>)) : [];
      const frames = found.filter((frame) => frame !== undefined);
      const { steps, warnings } = result;
      const page = reportPage({
        title: run.title?.trim() || 'Slabwise report',
        summary: summarise(result, run.slabCount),
        notes: noteGaps(steps.length, selection, frames.length),
        problemText: run.problemText,
        recording: { mesh, frames, steps, warnings, figures: runFigures(result) },
      });
      await folder.write(PAGE, page);
      for (const name of [MESH, ...names]) await folder.remove(name);
    },
  };
}

function summarise({ status, steps }: RunResult, slabCount: number): string {
  const last = steps.at(-1);
  const reach = last ? `, to t = ${formatNumber(last.t)}` : '';
  if (status !== 'done') {
    const outcome = status === 'failed' ? 'The run failed' : 'The run was interrupted';
    return `${outcome} after ${steps.length} of ${slabCount} slabs${reach}.`;
  }
  if (slabCount > 1) return `Solved on ${slabCount} slabs${reach}.`;
  return last?.t === 0 ? 'A steady solution.' : `Solved on one slab${reach}.`;
}

function noteGaps(steps: number, { kept }: Selection, found: number): string[] {
  const selected = kept.filter(([index]) => index !== START_INDEX).length;
  const notes = [];
  if (selected < steps) {
    const cause =
      kept.length > 0
        ? `To keep this page small and under 20 MB, the frames are thinned: it shows ${selected} of the ${steps} steps.`
        : 'Even one frame would take this page past 20 MB, so it has no picture.';
    notes.push(`${cause} ParaView shows every step from solution.pvd.`);
  }
  if (found < kept.length)
    notes.push(
      `${kept.length - found} frames are missing: their files were deleted before the run was resumed.`,
    );
  return notes;
}
