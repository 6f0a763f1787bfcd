/** Gives a name to each text that `specialize` has written, and to what those texts share and import. */
import { takeMarks, type Traced } from "../../runtime/origins/marks.ts";
import { spell, writtenFor } from "../../specialize/ahead/index.ts";
import { entry } from "../../tree/memo.ts";
import { HOST, type Specialized } from "../protocol.ts";

export class SpecializedWriter implements Specialized {
  readonly constants = new Map<string, Traced>();
  readonly imports = new Map<string, string>();
  readonly #linkers = new Map<unknown, string>();
  readonly #shared = new Map<string, string>();

  /** Gives nothing for any value but a linker. */
  nameOf(value: unknown): string | undefined {
    const written = writtenFor(value);
    if (!written) return undefined;
    const { linker, shared } = written;
    const sharedName = entry(this.#shared, shared, () => this.#declare("Shared", shared, ""));
    return entry(this.#linkers, value, () => this.#declare("Linker", linker, sharedName));
  }

  #declare(hint: string, text: string, shared: string): string {
    const name = `${HOST}${hint}${this.constants.size}`;
    const spelled = spell(text, shared, (imported) => {
      const local = `${HOST}Link_${imported}`;
      this.imports.set(local, imported);
      return local;
    });
    this.constants.set(name, takeMarks(spelled));
    return name;
  }
}
