import { bind as _bind, dualTemplate as _dualTemplate, peek as _peek, quote as _quote, watched as _watched, withoutSuspension as _withoutSuspension } from "staged-js/internal";
const _t = /*#__PURE__*/_templates();
// What `staged-js build --import-runtime` writes, for scripts/store-format-sample.js to store.
import { run } from "staged-js";

export const negate = value => _quote(_t[0] /* bracket(!value) */, [value]);
export const double = code => _quote(_t[1] /* bracket($(code) * 2) */, [code]);
export const twice = backend => run(_bind(_t[2] /* bracket((x) => $(double(bracket(x)))) */, _b1 => [double(_quote(_t[3] /* bracket(x) */, [_b1]))]), { backend });
/* istanbul ignore next -- the compiled form of each bracket */
function _templates() {
  return [/*#__PURE__*/_watched(/*#__PURE__*/_dualTemplate({ version: 2, place: "tmp/sample/src/library.js:4:34", text: ["!", 0, ""], slots: [[2, 0, 0, 15, 0, "value"]], precedence: 15, uses: [["4:43", "value", 0]] }, [(_next, _host, _s0) => _f0 => !_s0])), /*#__PURE__*/_dualTemplate({ version: 2, place: "tmp/sample/src/library.js:5:33", text: ["", 0, " * 2"], slots: [[0, 0, 2560, 13, 27, "*"]], precedence: 13, operator: "*" }, [(_next, _host, _s0) => _f0 => (typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0)) * 2]), /*#__PURE__*/_dualTemplate({ version: 2, place: "tmp/sample/src/library.js:8:5", text: ["", -1, " => ", 0, "", 1, "", 2, ""], slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 196, 1, 93, 0, 1, 1, 1], [5, 2]], traits: 4128, precedence: 1, names: ["x"], binders: [[0, 0, 1, 0, 1, 1, 1]] }, [(_next, _host, _s0, _s1, _s2) => _f0 => x => { const _f1 = [_f0, x]; _s0?.(_f1); return typeof _s1 === "function" ? _s1(_f1) : _peek(_s1, _f1); }]), /*#__PURE__*/_dualTemplate({ version: 2, place: "tmp/sample/src/library.js:8:29", text: ["", 0, ""], slots: [[3]], traits: 3072, precedence: 19 }, [])].map(_withoutSuspension);
}
