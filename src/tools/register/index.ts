/** `node --import staged-js/register app.ts` */
import nodeModule from "node:module";
import { pathToFileURL } from "node:url";
import { builtFile } from "../../host/built-files.ts";
import { hookImport } from "./import-hooks.ts";
import { LoadedFiles } from "./one-copy.ts";
import { hookRequire } from "./require-hook.ts";
import { readSettings } from "./settings.ts";

const settings = readSettings();

if (settings.hasSyncHooks) hookImport(settings, new LoadedFiles(settings));
else nodeModule.register(pathToFileURL(builtFile("register-hooks.js")), { data: settings });
hookRequire(settings, new LoadedFiles(settings));
