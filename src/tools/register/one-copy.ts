/**
 * `import` may take a file as an ES module that `require` would compile to CommonJS. Two copies would each
 * have their own state, so each hook tells the other what it has loaded. They may be in different threads.
 */
import { BroadcastChannel, receiveMessageOnPort } from "node:worker_threads";
import type { Settings } from "./settings.ts";

export class LoadedFiles {
  readonly #channel: BroadcastChannel;
  readonly #theirs = new Set<string>();

  constructor({ threadId }: Settings) {
    this.#channel = new BroadcastChannel(`staged-js/register ${threadId}`).unref();
    this.#channel.onmessage = (event) => this.#theirs.add((event as MessageEvent).data);
  }

  add(filename: string): void {
    this.#channel.postMessage(filename);
  }

  isLoadedByOther(filename: string): boolean {
    // A hook cannot wait for the event loop to deliver them.
    for (let next; (next = receiveMessageOnPort(this.#channel as never));)
      this.#theirs.add(next.message);
    return this.#theirs.has(filename);
  }
}

/** An ES module cannot stand for CommonJS's exports, since it would miss what is assigned to them later. */
export const loadedTwice = (filename: string): Error =>
  new Error(
    `${filename} is imported after \`require\` has loaded it as CommonJS, which would make two copies of it. Import it first, or load it in one way only.`,
  );
