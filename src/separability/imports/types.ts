/** Follows the name of a type to the project's file that declares it. */
import type { TypeScope } from "../annotations.ts";
import { traceName } from "./exports.ts";
import type { File } from "./files.ts";
import type { Project } from "./project.ts";

export const typeScopeOf = (project: Project, file: File): TypeScope => ({
  program: file.program,
  findImported(local, member) {
    let traced = traceName(project, { file, local });
    if (member !== undefined) {
      if ("local" in traced || traced.name !== undefined) return undefined;
      traced = traceName(project, { ...traced, name: member });
    }
    const isImported = traced.file !== file || member !== undefined;
    if (!("local" in traced) || !isImported) return undefined;
    return [typeScopeOf(project, traced.file), traced.local];
  },
});
