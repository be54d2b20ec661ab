import { html } from '@slabwise/viewer/internal';
import type { Menu, Methods } from './messages.js';
import { METHOD_KINDS } from './problem-text.js';

export type ShowMethods = (methods: Partial<Methods>, menu: Menu) => void;

/** Drives the lists within an element, which are named by kind. One that has no method is disabled. */
export function connectMethodPicker(
  element: HTMLElement,
  onPick: (kind: keyof Methods, name: string) => void,
): ShowMethods {
  const selects = METHOD_KINDS.map((kind) => {
    const select = element.querySelector<HTMLSelectElement>(`select[name=${kind}]`)!;
    select.addEventListener('change', () => onPick(kind, select.value));
    return select;
  });
  return (methods, menu) =>
    METHOD_KINDS.forEach((kind, k) => {
      const select = selects[k];
      if (select.length === 0)
        select.append(...menu[kind].map(([name, title]) => html('option', { title }, name)));
      select.value = methods[kind] ?? '';
      select.disabled = methods[kind] === undefined || select.length === 0;
    });
}

export function labelOf({ stabilisation, scheme }: Partial<Methods>): string {
  return [stabilisation, scheme].filter(Boolean).join(' + ');
}

/** The next stabilisation on the menu, so that a comparison starts with two that differ. */
export function rivalOf({ stabilisation, scheme }: Partial<Methods>, menu: Menu): Methods {
  const names = menu.stabilisation.map(([name]) => name);
  return {
    stabilisation: names.find((name) => name !== stabilisation)!,
    scheme: scheme ?? menu.scheme[0][0],
  };
}
