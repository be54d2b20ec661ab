// The entry point of the page. Nothing imports it.
import { html } from '@slabwise/viewer/internal';
import { createChecker } from './checker.js';
import { createEditor } from './editor.js';
import { fromFragment, toFragment, type Shared } from './links.js';
import type { Fault, Menu, Methods } from './messages.js';
import { connectMethodPicker, rivalOf } from './method-picker.js';
import { chooseMethod, methodsIn } from './problem-text.js';
import { Runs } from './runs.js';

const FIRST_EXAMPLE = 'colliding-discs';
const exampleToText = new Map(Object.entries(EXAMPLE_TO_TEXT));

const part = <Found extends HTMLElement>(id: string): Found => document.getElementById(id) as Found;
const examples = part<HTMLSelectElement>('examples');
const compare = part<HTMLInputElement>('compare');
const cancel = part<HTMLButtonElement>('cancel');

let menu: Menu = { stabilisation: [], scheme: [] };
let rival: Methods | undefined;
let checkedFault: Fault | undefined;
let shownFault: Fault | undefined;

const editor = createEditor(part('editor'), onEdit, run);
const runs = new Runs(part('results'), part('progress'), onProgress);
const check = createChecker((fault, latestMenu = menu) => {
  [checkedFault, menu] = [fault, latestMenu];
  showFault();
  showMethods();
  // A reload then brings back what was typed.
  if (location.hash || !examples.value) remember();
});
const showOwn = connectMethodPicker(part('own'), (kind, name) => {
  if (methodsIn(editor.text())[kind]) editor.edit(chooseMethod(editor.text(), kind, name));
  run();
});
const showRival = connectMethodPicker(part('rival'), (kind, name) => {
  rival = { ...rival!, [kind]: name };
  remember();
  run();
});

function onEdit(): void {
  const text = editor.text();
  examples.value = [...exampleToText].find(([, example]) => example === text)?.[0] ?? '';
  checkedFault = undefined;
  part('notice').replaceChildren();
  check(text);
}

function onProgress(): void {
  cancel.disabled = !runs.isRunning;
  showFault();
}

function run(): void {
  showMethods();
  runs.start({ text: editor.text(), rival });
}

/** A fault that only solving shows has a place too, for as long as the text is the same. */
function showFault(): void {
  const [job] = runs.jobs;
  const fault =
    checkedFault ?? (job?.task.text === editor.text() && job.fault?.path ? job.fault : undefined);
  if (fault === shownFault) return;
  const line = editor.mark((shownFault = fault));
  const place = line === undefined ? [] : [html('b', {}, `Line ${line}: `)];
  part('fault').replaceChildren(...(fault ? [...place, fault.message] : []));
}

function showMethods(): void {
  const own = methodsIn(editor.text());
  showOwn(own, menu);
  showRival({ ...rival, scheme: own.scheme && rival?.scheme }, menu);
  part('rival').hidden = !rival;
  compare.checked = rival !== undefined;
  compare.disabled = menu.stabilisation.length === 0;
}

function remember(): void {
  history.replaceState(null, '', toFragment({ text: editor.text(), rival }));
}

function open(shared: Shared): void {
  rival = shared.rival;
  editor.edit(shared.text);
  run();
}

function openLink(): void {
  const shared = fromFragment(location.hash);
  open(shared ?? { text: exampleToText.get(FIRST_EXAMPLE)! });
  if (!shared && location.hash)
    part('notice').append(
      'This link is damaged or cut short, so an example is shown. Ask for it again.',
    );
}

async function share(): Promise<void> {
  remember();
  const link = html('input', { readonly: '', value: location.href, 'aria-label': 'The link' });
  // A page that is not served securely has no clipboard.
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  part('notice').replaceChildren(copied ? 'Copied this link:' : 'Copy this link:', link);
  link.select();
}

examples.append(
  ...[...exampleToText.keys()].map((value) =>
    html('option', { value }, value.replaceAll('-', ' ')),
  ),
);
examples.addEventListener('change', () =>
  open({ text: exampleToText.get(examples.value)!, rival }),
);
compare.addEventListener('change', () => {
  rival = compare.checked ? rivalOf(methodsIn(editor.text()), menu) : undefined;
  remember();
  run();
});
part('run').addEventListener('click', run);
part('share').addEventListener('click', share);
cancel.addEventListener('click', () => runs.cancel());
addEventListener('hashchange', openLink);
openLink();
