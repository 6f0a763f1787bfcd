// An ordinary server: a schema beside routes, a database client, required settings and an edge import.
import { IMPORTS, project } from "../support/project.js";

const SERVER = {
  "server.ts": `${IMPORTS}import { env } from "cloudflare:workers";
    import "dotenv/config";
    import { App } from "web";
    import { port } from "./settings.ts";
    import { client, findUser, router, User, type Row } from "./users.ts";
    import { compile } from "./validator.ts";
    await client.migrate();
    export const isUser = run.atBuild(compile(User));
    const app = new App({ secret: env.SECRET });
    app.use("/users", router);
    app.get("/users/:id", (request): Row => findUser(request.id));
    app.post("/users", (request) => isUser(request.body) && client.query("insert", User));
    app.listen(port);`,
  "settings.ts": `for (const name of ["DATABASE_URL", "PORT"])
      if (!process.env[name]) throw new Error(name + " is required");
    export const url = process.env.DATABASE_URL, port = Number(process.env.PORT);`,
  "users.ts": `import { env } from "cloudflare:workers";
    import { Client } from "database";
    import { Router } from "web";
    import { z } from "zod";
    import { url } from "./settings.ts";
    if (!env.BUCKET) throw new Error("BUCKET is required");
    export const client = new Client(url);
    await client.query("select 1");
    export const User = z.object({ name: z.string(), age: z.number() });
    export type Row = z.infer<typeof User>;
    export async function findUser(id: string) { return User.parse(await client.query("select", id)); }
    export const router = new Router();
    router.post("/", async (request) => client.query("insert", User.parse(request.body)));`,
  "validator.ts": `${IMPORTS}export const compile = ({ shape }) => bracket((x) => $(Object.entries(shape)
      .map(([key, { type }]) => bracket(typeof x[key] === type))
      .reduce((all, next) => bracket($(all) && $(next)))));`,
  "node_modules/database/index.js": `require("net").connect(__dirname + "/socket"); exports.Client = class {};`,
  "node_modules/web/index.js": `class Router { paths = []; get(path) { this.paths.push(path) } post(path) { this.paths.push(path) } }
    module.exports = { Router, App: class extends Router { use() {} listen() { require("net").createServer().listen(__dirname + "/socket") } } };`,
};

/** The server, with some of its text replaced. */
function edited(file, from, to) {
  expect(SERVER[file]).toContain(from);
  return project({ ...SERVER, [file]: SERVER[file].replace(from, to) });
}

test("it builds, and keeps all but its generator", () => {
  const { code } = project(SERVER).compile();
  expect(code).toMatch(/isUser = .*x => typeof x\.name === "string" && typeof x\.age === "number"/);
  for (const line of [
    "await client.migrate()",
    'app.use("/users", router)',
    "app.listen(port)",
    '"dotenv/config"',
  ])
    expect(code).toContain(line);
  expect(code).not.toMatch(/validator/);
});

test("a schema that needs the client is refused, and sends no query", () => {
  const users = `import { Client } from "database";
    export const client = new Client(), User = { shape: client.columns("users") };`;
  const { code, message } = edited("users.ts", SERVER["users.ts"], users).fail();
  expect([code, message]).toEqual([
    "build-effect",
    expect.stringContaining("which needs `client`"),
  ]);
});

test("a call below the routes that name its schema is refused, with the statement to move", () => {
  const { message } = edited(
    "server.ts",
    "app.listen(port);",
    "run.atBuild(compile(User));",
  ).fail();
  expect(message).toMatch(
    /Cannot find module "cloudflare:workers".*which is named by `router\.post.*which needs `env`/s,
  );
});

test("a list of routes is refused, if one of them needs the environment", () => {
  const source = `${IMPORTS}import { App } from "web"; const app = new App();
    app.get("/a");
    app.get("/b", OPTIONS);
    export const paths = run.atBuild(lift(app.paths));`;
  const withOptions = (options) =>
    edited("server.ts", SERVER["server.ts"], source.replace("OPTIONS", options));
  expect(withOptions("{}").compile().code).toContain('paths = ["/a", "/b"]');
  expect(withOptions("{ token: process.env.T }").fail().message).toContain(
    'which is named by `app.get("/b", { token: process.env.T })` (server.ts:4:5),\n  which reads the environment',
  );
});
