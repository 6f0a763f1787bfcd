/** `staged-js build` */
import { createBuilder } from "../library/build-library.ts";
import type { Build } from "./arguments.ts";
import { deliver } from "./deliver.ts";

export const build = (command: Build): Promise<number> => deliver(command, createBuilder(command));
