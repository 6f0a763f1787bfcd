import staged from "staged-js/babel";

export default {
  plugins: [staged],
  presets: [
    ["@babel/preset-env", { targets: { node: "current" } }],
    ["@babel/preset-typescript", { allowDeclareFields: true }],
  ],
};
