/** Marks the source's expressions as early or late, and says which on hover. */
import { StateEffect, StateField, type Extension, type Range } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, type DecorationSet } from "@codemirror/view";
import type { Span, Stage } from "../protocol.ts";
import { element } from "./dom.ts";

/** Without a stage, it clears the mark of the expression around it. */
export interface StagedSpan extends Span {
  readonly stage: Stage | undefined;
}

const MEANINGS: Record<Stage, string> = {
  early: "Early: its value was known while specializing.",
  late: "Late: it is left for the residual code to do.",
  both: "Both: early in some of its evaluations, and late in others.",
};

/** Each character gets the stage of the innermost expression that it is in. */
function toDecorations(source: string, spans: readonly StagedSpan[]): DecorationSet {
  const stages = new Array<Stage | undefined>(source.length);
  for (const { from, to, stage } of spans.toSorted((a, b) => b.to - b.from - (a.to - a.from)))
    stages.fill(stage, from, to);
  for (const { index, 0: margin } of source.matchAll(/\n\s*/g))
    stages.fill(undefined, index, index + margin.length);
  const marks: Range<Decoration>[] = [];
  for (let from = 0, to = 0; from < source.length; from = to) {
    const stage = stages[from];
    while (to < source.length && stages[to] === stage) to++;
    if (stage) marks.push(Decoration.mark({ class: stage, stage }).range(from, to));
  }
  return Decoration.set(marks);
}

export const setStages = StateEffect.define<readonly StagedSpan[]>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, newDoc }) {
    const set = effects.find((effect) => effect.is(setStages));
    return set ? toDecorations(newDoc.toString(), set.value) : old.map(changes);
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

const meaningOnHover = hoverTooltip(({ state }, position, side) => {
  const character = side < 0 ? position - 1 : position;
  const { value, from, to } = state.field(marks).iter(character + 1);
  if (!value || from > character) return null;
  const dom = element("div", "meaning", MEANINGS[value.spec.stage as Stage]);
  return { pos: from, end: to, above: true, create: () => ({ dom }) };
});

export const stageMarks: Extension = [marks, meaningOnHover];
