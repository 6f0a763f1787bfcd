/** Connects the controls: each change goes to the address, the compiler and then the runner. */
import type { Settings } from "../protocol.ts";
import { fromHash, toHash, type Work } from "./address.ts";
import { byId } from "./dom.ts";
import { allDrafts, findDraft, isUnstored, removeDraft, saveDraft, type Draft } from "./drafts.ts";
import { SourceEditor } from "./editor.ts";
import { showReport } from "./output.ts";
import { picker, showChoices } from "./picker.ts";
import { Report } from "./report.ts";
import { OPENING, sampleNamed, sampleWith } from "./samples.ts";
import { compile, run } from "./workers.ts";

const TYPING_PAUSE = 250;

const closures = byId<HTMLInputElement>("closures");
const optimize = byId<HTMLInputElement>("optimize");
const timeButton = byId<HTMLButtonElement>("time");
const editor = new SourceEditor(byId("source"), () => {
  keep();
  const signal = supersede();
  setTimeout(() => signal.aborted || update(), TYPING_PAUSE);
});

/** False for code from an address, until its reader says so. Editing it does not say so. */
let mayRun = false;
/** What the editor holds, unless that is a sample, or a stranger's code as it came. */
let draft: Draft | undefined;
let current = new AbortController();

/** The address follows only after a pause, so the history's entry names the draft too. */
function keep(): void {
  const { source } = editor;
  const isOwn = source.trim() !== "" && !sampleWith(source);
  if (draft && !isOwn) removeDraft(draft);
  draft = isOwn ? saveDraft(draft, source, mayRun) : undefined;
  if (history.state !== (draft?.id ?? null)) history.replaceState(draft?.id ?? null, "");
}

/** Ends what is under way, whose results would be those of another source. */
function supersede(): AbortSignal {
  current.abort();
  current = new AbortController();
  setStatus("Working…");
  return current.signal;
}

function setStatus(text: string): void {
  byId("status").textContent = text;
  byId("output").ariaBusy = String(text.endsWith("…"));
}

const settings = (): Settings => ({
  backend: closures.checked ? "closures" : "eval",
  optimize: optimize.checked,
});

const work = (): Work => ({ source: editor.source, settings: settings() });

function show(report: Report, chosen: Settings): void {
  showReport(report, chosen, (place) => editor.lineOf(place));
  editor.mark(report.problems, report.reasons, report.stagedSpans);
  const hasFailed = report.problems.some(({ severity }) => severity === "error");
  if (!report.built) setStatus("Not built");
  else if (!mayRun) setStatus("Not run yet");
  else if (report.isFinished) setStatus(hasFailed ? "Failed" : "Done");
}

async function evaluate(signal: AbortSignal, isTimed = false): Promise<void> {
  const { source, settings } = work();
  showChoices(source, draft);
  byId("unstored").hidden = !(draft && isUnstored(draft));
  byId("consent").hidden = mayRun;
  timeButton.disabled = !mayRun;
  if (isTimed) setStatus("Timing…");
  const compilation = await compile({ source, backend: settings.backend }, signal);
  if (!compilation || signal.aborted) return;
  const report = new Report(compilation);
  if (!compilation.built || !mayRun) return show(report, settings);

  // A quick program is drawn once, at its end. A slow one shows what it has so far.
  let timer: number | undefined;
  function draw(): void {
    // To draw once more would close a tooltip.
    clearTimeout(timer);
    timer = undefined;
    if (!signal.aborted) show(report, settings);
  }
  await run({ program: compilation.built.program, settings, isTimed }, signal, (event) => {
    report.add(event);
    const isAnswer = isTimed && (event.kind === "timed" || event.kind === "failed");
    if (isAnswer || event.kind === "finished") draw();
    else timer ??= window.setTimeout(draw, TYPING_PAUSE);
    if (!isAnswer) return;
    // The pane may be scrolled down, and on a phone it is far below the button.
    byId("result").scrollTo(0, 0);
    byId("result").scrollIntoView({ block: "nearest" });
  });
}

async function update(isTimed = false): Promise<void> {
  const signal = supersede();
  byId("bad-address").hidden = true;
  const hash = await toHash(work());
  if (signal.aborted) return;
  history.replaceState(history.state, "", hash);
  await evaluate(signal, isTimed);
}

function open(source: string, own: Draft | undefined): void {
  editor.open(source);
  draft = own;
  mayRun = own?.mayRun ?? sampleWith(source) !== undefined;
}

async function openAddress(): Promise<void> {
  const signal = supersede();
  const found = await fromHash(location.hash);
  if (signal.aborted) return;
  const own =
    findDraft(history.state) ?? allDrafts().find(({ source }) => source === found?.source);
  open(own?.source ?? found?.source ?? OPENING.source, own);
  byId<HTMLInputElement>(found?.settings.backend ?? "eval").checked = true;
  optimize.checked = found?.settings.optimize ?? false;
  byId("bad-address").hidden = Boolean(own ?? found);
  if (!own) return evaluate(signal);
  // The draft may be newer than the address.
  history.replaceState(own.id, "");
  await update();
}

/** What was in the editor keeps its entry in the browser's history, so Back restores it. */
async function openChoice(choice: string): Promise<void> {
  const own = findDraft(choice);
  const source = (own ?? sampleNamed(choice))?.source;
  // Another tab may have removed the draft.
  if (source !== undefined) {
    history.pushState(own?.id ?? null, "");
    open(source, own);
  }
  await update();
}

picker.addEventListener("change", () => openChoice(picker.value));
byId("switches").addEventListener("change", () => update());
timeButton.addEventListener("click", () => update(true));
byId("run").addEventListener("click", () => {
  mayRun = true;
  keep();
  // The button is about to go, and would take the keyboard's place with it.
  byId("result").focus();
  void update();
});
addEventListener("popstate", openAddress);
addEventListener("unhandledrejection", ({ reason }) => setStatus(`The page has failed: ${reason}`));
void openAddress();
