// The text of a script that drives each bundler.
export const compiler = (name, bundler, extra = "") => `
  import ${bundler} from "${name}";
  const compiler = ${bundler.replace(/\W/g, "")}({
    mode: "production", target: "node", devtool: "source-map", entry: "./" + entry,
    optimization: { minimize: false, emitOnErrors: false },
    output: { filename: "out.cjs", path: process.cwd(), devtoolModuleFilenameTemplate: "[resource-path]" },
    plugins: [staged(options)], ${extra}${extra && ","} ...settings
  });
  const report = (error, stats) => { if (error || stats.hasErrors()) { console.error(error ?? stats.toString()); process.exitCode = 1; }
    else if (stats.hasWarnings()) console.error(stats.toString("errors-warnings")); };
  if (watch) compiler.watch({}, report);
  else compiler.run((error, stats) => { report(error, stats); compiler.close(() => {}); });`;

/** Each script builds `entry` into out.cjs, once or for ever. */
export const SCRIPTS = {
  rollup: `
    import * as rollup from "rollup";
    const config = { input: entry, plugins: [staged(options), installed], output: { file: "out.cjs", format: "cjs", sourcemap: true }, ...settings };
    if (watch) rollup.watch(config).on("event", ({ error }) => error && console.error(error.message));
    else await (await rollup.rollup(config)).write(config.output);`,
  rolldown: `
    import * as rolldown from "rolldown";
    const config = { input: entry, platform: "node", plugins: [staged(options)], output: { file: "out.cjs", format: "cjs", sourcemap: true }, ...settings };
    if (watch) rolldown.watch(config).on("event", ({ error }) => error && console.error(error.message));
    else await rolldown.build(config);`,
  vite: `
    import { build } from "vite";
    await build({ plugins: [staged(options)], logLevel: "warn", ssr: { noExternal: true }, ...settings, build: {
      ssr: entry, outDir: "out", sourcemap: true, watch: watch ? {} : null,
      rollupOptions: { output: { format: "cjs", entryFileNames: "out.cjs" } } } });`,
  esbuild: `
    import * as esbuild from "esbuild";
    const config = { entryPoints: [entry], bundle: true, platform: "node", sourcemap: true, outfile: "out.cjs", plugins: [staged(options)], ...settings };
    if (watch) await (await esbuild.context(config)).watch();
    else await esbuild.build(config);`,
  webpack: compiler("webpack", "webpack", "experiments: { typescript: false }"),
  rspack: compiler("@rspack/core", "{ rspack }"),
};

export const script = (bundler, body = SCRIPTS[bundler], settings = "{}") => `
  import { fileURLToPath } from "node:url";
  import staged from "staged-js/${bundler}";
  const [entry = "src/main.ts", mode] = process.argv.slice(2);
  const watch = mode === "watch", options = JSON.parse(process.env.OPTIONS ?? "{}");
  const installed = { resolveId: (id) => /^(staged-js|calc)/.test(id) ? fileURLToPath(import.meta.resolve(id)) : null };
  const settings = ${settings};
  ${body}`;

export const outputOf = (bundler) => (bundler === "vite" ? "out/out.cjs" : "out.cjs");
