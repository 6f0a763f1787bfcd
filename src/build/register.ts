/** `node --import staged-js/register app.ts` */
import { register } from "node:module";

register("./register-hooks.js", import.meta.url);
