/** The source and the switches, in the part of the address that no server gets to see. */
import type { Settings } from "../protocol.ts";
import { OPENING, sampleNamed, sampleWith } from "./samples.ts";

export interface Work {
  readonly source: string;
  readonly settings: Settings;
}

/** A short address can unpack to gigabytes. */
const MAX_BYTES = 1_000_000;

async function pack(source: string): Promise<string> {
  const stream = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(text: string): Promise<string> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      if ((length += chunk.length) > MAX_BYTES) throw new RangeError("The source is too long");
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]).stream();
  return new Response(
    stream.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
  ).text();
}

export async function toHash({ source, settings }: Work): Promise<string> {
  const fields = new URLSearchParams();
  if (settings.backend !== "eval") fields.set("backend", settings.backend);
  if (settings.optimize) fields.set("optimize", "on");
  const sample = sampleWith(source);
  if (sample) fields.set("sample", sample.name);
  else fields.set("source", await pack(source));
  return `#${fields}`;
}

/** Gives nothing if the address is damaged, or names no sample that there is. */
export async function fromHash(hash: string): Promise<Work | undefined> {
  const fields = new URLSearchParams(hash.slice(1));
  const packed = fields.get("source");
  const source =
    packed === null
      ? sampleNamed(fields.get("sample") ?? OPENING.name)?.source
      : await unpack(packed).catch(() => undefined);
  const backend = fields.get("backend") === "closures" ? "closures" : "eval";
  if (source === undefined) return undefined;
  return { source, settings: { backend, optimize: fields.has("optimize") } };
}
