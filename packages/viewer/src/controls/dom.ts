type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number>>;

/** Strings become text nodes, so a user's words can never turn into markup. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function fill<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

export function iconButton(label: string, path: string, onClick: () => void): HTMLButtonElement {
  const icon = svg(
    'svg',
    { viewBox: '0 0 16 16', 'aria-hidden': 'true' },
    svg('path', { d: path }),
  );
  const button = html('button', { type: 'button', class: 'sw-icon', 'aria-label': label }, icon);
  button.title = label;
  button.addEventListener('click', onClick);
  return button;
}

export function checkbox(
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): HTMLElement {
  const input = html('input', { type: 'checkbox' });
  input.checked = checked;
  input.addEventListener('change', () => onChange(input.checked));
  return html('label', { class: 'sw-chip' }, input, label);
}

/** A labelled list to choose from. `onChange` gets the place of the choice in it. */
export function dropdown(
  label: string,
  choices: readonly string[],
  chosen: number,
  onChange: (chosen: number) => void,
): HTMLElement {
  const options = choices.map((choice) => html('option', {}, choice));
  const select = html('select', { 'aria-label': label }, ...options);
  select.selectedIndex = chosen;
  select.addEventListener('change', () => onChange(select.selectedIndex));
  return html('label', { class: 'sw-field' }, html('span', {}, label), select);
}

/** A few significant digits, with a true minus sign. */
export function shortNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}
