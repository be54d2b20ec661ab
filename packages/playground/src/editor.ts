import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Fault } from './messages.js';
import { spanOfFault, type Edit } from './problem-text.js';

export interface Editor {
  text(): string;
  /** Without a span it replaces the whole text. Either can be undone. */
  edit(edit: Edit | string): void;
  /** Underlines a fault, and gives its line if it has a place. */
  mark(fault: Fault | undefined): number | undefined;
}

export function createEditor(parent: HTMLElement, onChange: () => void, onRun: () => void): Editor {
  const highlights = HighlightStyle.define([
    { tag: tags.propertyName, color: 'var(--sw-accent)' },
    { tag: [tags.comment, tags.punctuation], color: 'var(--sw-faint)' },
  ]);
  const run = (): boolean => (onRun(), true);
  const view = new EditorView({
    parent,
    extensions: [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      yaml(),
      syntaxHighlighting(highlights),
      keymap.of([{ key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'The problem' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ],
  });
  const text = (): string => view.state.doc.toString();
  return {
    text,
    edit(edit) {
      const { length } = view.state.doc;
      view.dispatch({
        changes: typeof edit === 'string' ? { from: 0, to: length, insert: edit } : edit,
      });
    },
    mark(fault) {
      const span = fault && spanOfFault(text(), fault);
      const marks = span ? [{ ...span, severity: 'error' as const, message: fault.message }] : [];
      view.dispatch(setDiagnostics(view.state, marks));
      return span && view.state.doc.lineAt(span.from).number;
    },
  };
}
