/** The list of the samples, and of the visitor's own programs. */
import { byId } from "./dom.ts";
import { allDrafts, type Draft } from "./drafts.ts";
import { SAMPLES, sampleWith } from "./samples.ts";

export const picker = byId<HTMLSelectElement>("sample");

byId("samples").append(...SAMPLES.map(({ title, name }) => new Option(title, name)));

const DATE = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "medium" });

export function showChoices(source: string, current: Draft | undefined): void {
  const options = allDrafts().map(
    ({ id, time }) => new Option(`Your code, ${DATE.format(time)}`, id),
  );
  byId("drafts").replaceChildren(...options);
  byId("drafts").hidden = !options.length;
  picker.value = current?.id ?? sampleWith(source)?.name ?? "";
}
