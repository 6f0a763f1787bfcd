/** Keeps a program that prints or generates in a loop from swamping the page. */
import type { RunEvent } from "../protocol.ts";

const MAX_EVENTS = 500;
const MAX_CHARACTERS = 200_000;
const CUT = "… (the rest is left out)";

type Send = (event: RunEvent) => void;

/** Each kind of event has an allowance of its own, so that much output cannot hide an error. */
export function limited(send: Send): Send {
  const allowances = new Map<RunEvent["kind"], { events: number; characters: number }>();
  return (event) => {
    if (!allowances.has(event.kind))
      allowances.set(event.kind, { events: MAX_EVENTS, characters: MAX_CHARACTERS });
    const left = allowances.get(event.kind)!;
    if (left.events-- < 0) return;
    if (!("text" in event)) return send(event);
    const room = left.events < 0 ? 0 : left.characters;
    left.characters -= event.text.length;
    if (left.events >= 0 && left.characters >= 0) return send(event);
    left.events = -1;
    send({ ...event, text: event.text.slice(0, room) + CUT });
  };
}
