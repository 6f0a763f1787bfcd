/** `staged-js/internal`: what compiled code calls. These names are part of the stored format. */
export { cell, NEXT } from "./closures/frames.ts";
export { Instruction } from "./closures/instruction.ts";
export { peek } from "./closures/operands.ts";
export { closuresTemplate, dualTemplate } from "./closures/templates.ts";
export { awaitReturned, returning } from "./closures/suspension.ts";
export { withoutSuspension } from "./closures/without-suspension.ts";
export { Task } from "./closures/task.ts";
export { asyncIteration } from "./closures/async-iteration.ts";
export { ownStrings, withReceiver } from "./closures/calls.ts";
export { bind, fill, open, quote, seal } from "./quote.ts";
export { template } from "./template.ts";
export { addMembers, announceMembers, Donor, toKey } from "./closures/donors.ts";
export { declarations, declareFor } from "./open/declarations.ts";
export { openFragment, supply, variableNamed } from "./open/environment.ts";
export { memberList, members } from "./open/members.ts";
export { watched } from "./missing-escape.ts";
export { mapped } from "./origins/source-map.ts";
