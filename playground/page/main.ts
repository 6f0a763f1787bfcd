/** Connects the controls: each change goes to the address, the compiler and then the runner. */
import type { Settings } from "../protocol.ts";
import { fromHash, toHash, type Work } from "./address.ts";
import { byId } from "./dom.ts";
import { SourceEditor } from "./editor.ts";
import { showReport } from "./output.ts";
import { Report } from "./report.ts";
import { OPENING, sampleNamed, SAMPLES, sampleWith, type Sample } from "./samples.ts";
import { compile, run } from "./workers.ts";

const TYPING_PAUSE = 250;

const picker = byId<HTMLSelectElement>("sample");
const closures = byId<HTMLInputElement>("closures");
const optimize = byId<HTMLInputElement>("optimize");
const timeButton = byId<HTMLButtonElement>("time");
const editor = new SourceEditor(byId("source"), () => {
  const signal = supersede();
  setTimeout(() => signal.aborted || update(), TYPING_PAUSE);
});

/** False for code from an address, until its reader says so. Editing it does not say so. */
let mayRun = false;
let current = new AbortController();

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
  showReport(report, chosen);
  editor.mark(report.problems, report.reasons, report.stagedSpans);
  const hasFailed = report.problems.some(({ severity }) => severity === "error");
  if (!report.built) setStatus("Not built");
  else if (!mayRun) setStatus("Not run yet");
  else if (report.isFinished) setStatus(hasFailed ? "Failed" : "Done");
}

async function evaluate(signal: AbortSignal, isTimed = false): Promise<void> {
  const { source, settings } = work();
  picker.value = sampleWith(source)?.name ?? "";
  byId("consent").hidden = mayRun;
  timeButton.disabled = !mayRun;
  if (isTimed) setStatus("Timing…");
  const compilation = await compile({ source, backend: settings.backend }, signal);
  if (!compilation || signal.aborted) return;
  const report = new Report(compilation);
  if (!compilation.built || !mayRun) return show(report, settings);

  // A quick program is drawn once, at its end. A slow one shows what it has so far.
  let timer: number | undefined;
  const draw = (): void => void ((timer = undefined), signal.aborted || show(report, settings));
  await run({ program: compilation.built.program, settings, isTimed }, signal, (event) => {
    report.add(event);
    if (event.kind !== "finished") return void (timer ??= window.setTimeout(draw, TYPING_PAUSE));
    draw();
    // On a phone the chart is far below the button.
    if (isTimed) byId("result").scrollIntoView({ block: "nearest" });
  });
}

async function update(isTimed = false): Promise<void> {
  const signal = supersede();
  byId("bad-address").hidden = true;
  const hash = await toHash(work());
  if (signal.aborted) return;
  history.replaceState(null, "", hash);
  await evaluate(signal, isTimed);
}

async function openAddress(): Promise<void> {
  const signal = supersede();
  const found = await fromHash(location.hash);
  if (signal.aborted) return;
  const source = found?.source ?? OPENING.source;
  editor.open(source);
  mayRun = sampleWith(source) !== undefined;
  byId<HTMLInputElement>(found?.settings.backend ?? "eval").checked = true;
  optimize.checked = found?.settings.optimize ?? false;
  byId("bad-address").hidden = found !== undefined;
  await evaluate(signal);
}

/** What was in the editor keeps its entry in the browser's history, so Back restores it. */
async function openSample({ source }: Sample): Promise<void> {
  const signal = supersede();
  const hash = await toHash(work());
  if (signal.aborted) return;
  history.replaceState(null, "", hash);
  history.pushState(null, "", hash);
  editor.open(source);
  mayRun = true;
  await update();
}

picker.append(...SAMPLES.map(({ title, name }) => new Option(title, name)));
picker.addEventListener("change", () => openSample(sampleNamed(picker.value)!));
byId("switches").addEventListener("change", () => update());
timeButton.addEventListener("click", () => update(true));
byId("run").addEventListener("click", () => {
  mayRun = true;
  // The button is about to go, and would take the keyboard's place with it.
  byId("result").focus();
  void update();
});
addEventListener("hashchange", openAddress);
addEventListener("unhandledrejection", ({ reason }) => setStatus(`The page has failed: ${reason}`));
void openAddress();
