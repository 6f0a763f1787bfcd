/** The editor of the source, and the read-only views of code. Their colours are in style.css. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { positionOf, type Position, type Problem, type Reason, type Span } from "../protocol.ts";
import { setStages, stageMarks, type StagedSpan } from "./stage-marks.ts";

/** Tab is left to the browser, so that the keyboard can get out again. */
const basics = (label: string): Extension => [
  javascript({ typescript: true }),
  syntaxHighlighting(classHighlighter),
  keymap.of(defaultKeymap),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
];

/** Gives the function that shows a text. */
export function createViewer(parent: HTMLElement, label: string): (text: string) => void {
  const view = new EditorView({
    parent,
    extensions: [basics(label), EditorState.readOnly.of(true)],
  });
  // A phone must not open its keyboard for it.
  view.contentDOM.inputMode = "none";
  return (insert) => {
    const { doc } = view.state;
    if (insert !== doc.toString()) view.dispatch({ changes: { from: 0, to: doc.length, insert } });
  };
}

export class SourceEditor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  constructor(parent: HTMLElement, onEdit: () => void) {
    this.#view = new EditorView({ parent });
    this.#extensions = [
      basics("Source"),
      lineNumbers(),
      lintGutter(),
      history(),
      indentOnInput(),
      bracketMatching(),
      stageMarks,
      keymap.of([...historyKeymap, ...lintKeymap]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
  }

  get source(): string {
    return this.#view.state.doc.toString();
  }

  /** It starts a new history, or undoing could bring back code that nobody agreed to run. */
  open(source: string): void {
    this.#view.setState(EditorState.create({ doc: source, extensions: this.#extensions }));
  }

  mark(
    problems: readonly Problem[],
    reasons: readonly Reason[],
    stages: readonly StagedSpan[],
  ): void {
    const diagnostics: Diagnostic[] = problems.flatMap(({ severity, message, places }) =>
      places.map((place) => ({ severity, message, ...this.#spanOf(place) })),
    );
    for (const { place, text } of reasons) {
      const position = positionOf(place);
      if (!position) continue;
      const { from } = this.#spanOf(position);
      const { to } = this.#view.state.doc.lineAt(from);
      diagnostics.push({ severity: "info", message: text, from, to });
    }
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics), {
      effects: setStages.of(stages),
    });
  }

  lineOf(place: Span | Position): number {
    return this.#view.state.doc.lineAt(this.#spanOf(place).from).number;
  }

  /** A position stands for the word or the character there. */
  #spanOf(place: Span | Position): Span {
    if ("from" in place) return place;
    const { state } = this.#view;
    const line = state.doc.line(Math.min(place.line, state.doc.lines));
    const from = Math.min(line.from + place.column - 1, line.to);
    return { from, to: Math.min(Math.max(state.wordAt(from)?.to ?? 0, from + 1), line.to) };
  }
}
