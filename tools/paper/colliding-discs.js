import { solve } from 'slabwise';
import { CONTACT_REACH, contactZone, snapshots, strip } from './disc-figures.js';
import { example, saveFigure, scientific, table } from './pages.js';

const SNAPSHOT_TIMES = [0, 0.2, 0.375, 0.55, 0.75, 0.95, 1.125, 1.3, 1.5];
const CONTACT_TIMES = [0.225, 0.25, 0.275];
/** Quadrature points lie on the jump at y = 0. Round-off must not put them all on one side. */
const VELOCITY = [0, 'abs(y) < 1e-12 ? 0 : sign(y)*sign(t - 0.75)'];
const PROFILE_POINTS = 480;
const SAME_TIME_TOLERANCE = 1e-12;

export async function collidingDiscs() {
  const problem = await example('colliding-discs', { 'equation.velocity': VELOCITY });
  const aggregated = await watch(problem);
  const views = (times) => times.map((t) => aggregated.timeToView.get(t));
  saveFigure('colliding-discs.png', strip(views(SNAPSHOT_TIMES)));
  saveFigure('snapshots.svg', snapshots(views(SNAPSHOT_TIMES)));
  saveFigure('contact-zone.svg', contactZone(views(CONTACT_TIMES), problem.mesh));

  const runs = [aggregated, await watch({ ...problem, stabilisation: 'weak' })];
  const tabulate = (rows) =>
    table(
      ['Quantity', 'The paper', 'Our `aggregation`', 'Our `weak`'],
      rows.map(([quantity, claim, measure]) => [quantity, claim, ...runs.map(measure)]),
    );
  const energyAt = (t) => (run) => run.timeToView.get(t).step.integrals.energy.toFixed(4);
  const largestAt = (t, size) => (run) =>
    largest(run.timeToView.get(t).picture.fields[0].values, size);
  const change = (u) => Math.abs(Math.abs(u) - 1);
  const drift = ({ steps }) => scientific(largest(steps, (step) => Math.abs(step.integrals.mass)));
  const written = (measure, format) => (run) => format(measure(run));
  return {
    discs: tabulate([
      [
        '∫u² at t = 0.2 (π/2 = 1.5708 at the start)',
        'Each disc carries its value along',
        energyAt(0.2),
      ],
      ['∫u² at t = 0.75', 'Diffusion follows the contact', energyAt(0.75)],
      ['∫u² at t = 1.5', 'Both methods give similar results', energyAt(1.5)],
      ['The largest size of ∫u (0 by symmetry)', 'Not stated', drift],
    ]),
    contact: tabulate([
      [
        'The largest change in u at t = 0.225',
        'No diffusion before contact',
        written(largestAt(0.225, change), scientific),
      ],
      [
        'The largest change in u at t = 0.25',
        'Diffusion only once they touch',
        written(largestAt(0.25, change), scientific),
      ],
      [
        'The largest size of u at t = 0.275 (at most 1)',
        'A sharp gradient, without artefacts',
        written(largestAt(0.275, Math.abs), (u) => u.toFixed(4)),
      ],
    ]),
  };
}

/** Solves, and keeps a view of each instant that the figures show. Between two slabs it is the earlier one's. */
async function watch(problem) {
  const timeToView = new Map();
  const run = solve(problem);
  for await (const slab of run) {
    for (const t of [...SNAPSHOT_TIMES, ...CONTACT_TIMES]) {
      if (timeToView.has(t) || t > slab.end + SAME_TIME_TOLERANCE) continue;
      const time = Math.min(t, slab.end);
      timeToView.set(t, {
        t,
        step: slab.step,
        picture: slab.picture(time),
        profile: CONTACT_TIMES.includes(t) ? profile(slab, time) : [],
      });
    }
  }
  return { timeToView, steps: run.summary().steps };
}

/** The points (y, u) on x = 0, as one list for each stretch within the domain. */
function profile(slab, time) {
  const stretches = [[]];
  for (let i = 0; i <= PROFILE_POINTS; i++) {
    const y = CONTACT_REACH[1] * ((2 * i) / PROFILE_POINTS - 1);
    const u = slab.value([0, y], time);
    if (u === null) stretches.push([]);
    else stretches.at(-1).push([y, u]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

function largest(items, size) {
  return items.reduce((most, item) => Math.max(most, size(item)), 0);
}
