/** The visitor's own programs. Each edit is stored at once, so no way of leaving the page loses it. */

export interface Draft {
  readonly id: string;
  readonly source: string;
  /** False for code that came with an address, and that its reader has edited but not yet run. */
  readonly mayRun: boolean;
  readonly time: number;
}

/** One key for each, so that two tabs do not write over each other's. */
const PREFIX = "staged-js draft ";

/** Those that the browser would not store, as when it is full or forbids storage. */
const unstored = new Map<string, Draft>();

export const isUnstored = ({ id }: Draft): boolean => unstored.has(id);

function storedDrafts(): Draft[] {
  try {
    const entries = Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
    return entries.map(([, text]) => JSON.parse(text));
  } catch {
    return [];
  }
}

/** The newest comes first. */
export function allDrafts(): Draft[] {
  const stored = storedDrafts().filter((draft) => !isUnstored(draft));
  return [...unstored.values(), ...stored].sort((a, b) => b.time - a.time);
}

/** It is asked at each keystroke, so it reads only the one. */
export function findDraft(id: string | null): Draft | undefined {
  try {
    return unstored.get(id!) ?? JSON.parse(localStorage.getItem(PREFIX + id)!) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Whether it is as this tab last saw it. */
const isCurrent = ({ id, source }: Draft): boolean => findDraft(id)?.source === source;

/** It takes the place of the earlier one, unless another tab has gone on with that. */
export function saveDraft(earlier: Draft | undefined, source: string, mayRun: boolean): Draft {
  const time = Date.now();
  const id = earlier && isCurrent(earlier) ? earlier.id : `${time} ${Math.random()}`;
  const draft = { id, source, mayRun, time };
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify(draft));
    unstored.delete(id);
  } catch {
    unstored.set(id, draft);
  }
  return draft;
}

export function removeDraft(draft: Draft): void {
  if (isCurrent(draft) && !unstored.delete(draft.id)) localStorage.removeItem(PREFIX + draft.id);
}
