import { bind as _bind, declarations as _declarations, declareFor as _declareFor, fill as _fill, mapped as _mapped, memberList as _memberList, members as _members, open as _open, openFragment as _openFragment, quote as _quote, seal as _seal, supply as _supply, template as _template, variableNamed as _variableNamed } from "staged-js/internal";
/* istanbul ignore next */
const _t1 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:87:44",
  text: ["", -1, " => ", 0, "", 1, "", 2, ""],
  origins: [[0, 87, 52], [0, 87, 51], [0, 87, 58], [0, 87, 51], []],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 196, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["y"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&%y$##7$#$$(#H%&#X^%%%$#"
}));
/* istanbul ignore next */
const _t2 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:87:61",
  text: ["", 0, " -~ ", 1, ""],
  origins: [[0, 87, 68], [0, 87, 68, 1, 87, 72], []],
  slots: [[2, 0, 512, 12, 0, "x"], [3, 1]],
  precedence: 12,
  operator: "-",
  flow: "$,%y$##>%-'#(##"
}));
/* istanbul ignore next */
const _t3 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:5:19",
  text: ["", 0, " += 1;\n"],
  origins: [[0, 7, 2], [0, 7, 2, 2, 7, 11, 3, 7, 2]],
  slots: [[0, 0, 8320, 18, 39]],
  traits: 64,
  flow: "###H$I&)@'+=%#+,#"
}));
/* istanbul ignore next */
const _t4 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:9:17",
  text: ["let~ ", -1, " = 10;\n", 0, "\n", 1, "\n"],
  origins: [[0, 10, 2, 3, 10, 6], [0, 10, 6, 1, 10, 14, 3, 10, 2], [], []],
  slots: [[4, 1, 0, 0, 35, 0, 1], [1, 0, 384, 0, 14, 0, 1]],
  traits: 192,
  names: ["count"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  locals: 1,
  flow: "$#-count$##H&J)let&'$K(#+5&#&$#"
}));
/* istanbul ignore next */
const _t5 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:9:17",
  text: ["", 0, ""],
  origins: [[0, 11, 11], []],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,-count###(##"
}));
/* istanbul ignore next */
const _t6 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:14:3",
  text: ["", 0, " = ", 1, ".length;\n"],
  origins: [[0, 16, 7], [0, 16, 6, 1, 16, 14], [0, 16, 18, 7, 16, 6]],
  slots: [[2, 0, 16384, 1, 0, "key"], [2, 0, 0, 18, 0, "key"]],
  precedence: 19,
  flow: "###9$5#'#:C#'$+(/length#"
}));
/* istanbul ignore next */
const _t7 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:21:3",
  text: ["(", -1, ", ", -2, " = 0) => {\n", 0, "\nvar~ ", -3, " = 0;\n", 1, "\n", -4, ": for (let~ ", -5, " = 0; ", -5, " < ", -1, ".length; ", -5, "++) {\n", 2, "\n", 3, "\n", 4, " += ", 5, " +~ ", 6, ";\n}\nreturn~ {\n", 7, "\n", 8, ": Math.max(", 9, " 0),\ntext: `a~ ~~~ ${/~ b/.source}`\n};\n}"],
  origins: [[0, 21, 10, 1, 21, 11], [0, 21, 10, 1, 21, 18], [0, 21, 18, 1, 21, 27, 2, 21, 10, 5, 21, 33], [0, 22, 4, 3, 22, 8], [0, 22, 8, 1, 22, 16, 2, 22, 4, 3, 21, 33], [0, 23, 4], [0, 23, 4, 1, 23, 4, 5, 23, 9, 8, 23, 13], [0, 23, 13, 1, 23, 21, 2, 23, 4, 3, 23, 24], [0, 23, 24, 1, 23, 32], [0, 23, 38, 7, 23, 4, 8, 23, 46], [0, 23, 46, 2, 23, 4, 3, 23, 55], [0, 24, 6], [0, 36, 6], [0, 36, 6, 2, 37, 8], [0, 37, 8, 1, 38, 8], [0, 36, 6, 1, 23, 55, 2, 40, 4, 8, 40, 11, 9, 41, 9], [0, 42, 7], [0, 42, 6, 1, 42, 27, 5, 42, 32, 9, 42, 27, 10, 42, 39], [0, 42, 69, 1, 42, 27, 2, 40, 11, 3, 43, 6, 8, 43, 12, 13, 43, 19, 16, 43, 24, 23, 43, 12, 25, 40, 11, 26, 40, 4, 27, 21, 33]],
  slots: [[4, 7, 0, 0, 128, 0, 1, 1, 1], [4, 8, 0, 0, 128, 0, 1, 1, 1], [4, 9, 0, 0, 254, 0, 2, 3, 1], [1, 0, 196, 0, 254, 0, 2, 3, 1], [0, 1, 8388, 18, 293, 0, 2, 3, 1], [0, 2, 68, 12, 309, "+", 2, 3, 1], [0, 3, 68, 13, 309, 0, 2, 3, 1], [0, 4, 393284, 1, 200, 0, 1, 1, 1], [0, 5, 16452, 1, 200, 0, 1, 1, 1], [0, 6, 327748, 1, 272, 0, 1, 1, 1]],
  traits: 4128,
  precedence: 1,
  names: ["items", "offset", "total", "loop", "index"],
  binders: [[0, 0, 9, 0, 1, 1, 1], [1, 0, 9, 0, 1, 2, 1], [2, 0, 9, 2, 1, 3, 2], [3, 2, 6, 3, 1, 0, 0], [4, 2, 6, 0, 2, 1, 3]],
  reserved: ["Math"],
  flow: "(&-items&/offset%-total++loop#-index(#$%&'#7$#$%(#6($++H(&#J)var('$K(%++&$U(%(&N(#J)let-#$K('++>%<('C#(#+(/length=)x++('H&&%&&I*=@'+=%'>%+%(%)X(+1&2%*3#%+D%&C#)+Math+()max2%,++3<-+text.&,+a ~ C#,+/ b/+(/source,<#"
}));
/* istanbul ignore next */
const _t8 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:25:9",
  text: ["const~ ", -1, " = ", 0, "[", 1, "];\n", 2, "\nif (", -1, " < 0) {\n", 3, "\n} else~ ", 4, "\n"],
  origins: [[0, 26, 10, 5, 26, 16], [0, 26, 16, 1, 26, 24], [0, 26, 30, 1, 26, 30], [0, 26, 30, 1, 26, 10], [0, 27, 10, 3, 27, 14], [0, 27, 14, 1, 27, 22, 2, 27, 10, 4, 27, 25], [0, 27, 10, 5, 29, 12], []],
  slots: [[3], [3, 0, 0, 0, 0, 4], [4, 3, 0, 0, 35, 0, 1], [1, 1, 384, 0, 97, 0, 1], [1, 2, 4224, 0, 62, 0, 1]],
  traits: 192,
  names: ["total"],
  binders: [[0, 2, 4, 1, 1, 1, 3]],
  locals: 1,
  flow: "&$-total,-items#,-index$$##H&J-const.'$K(#C#($(%&%M.%>%<(#++H$&&&'#"
}));
/* istanbul ignore next */
const _t9 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:27:28",
  text: ["continue~ ", 0, ";\n"],
  origins: [[], []],
  slots: [[3, 0, 2097152, 0, 0, 3]],
  traits: 64,
  flow: "$,+loop###H$W#(##"
}));
/* istanbul ignore next */
const _t10 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:30:15",
  text: ["if (", 0, " > 99) {\n", 1, "\n}\n"],
  origins: [[0, 31, 16, 3, 31, 20], [0, 31, 20, 1, 31, 28, 3, 31, 16, 5, 31, 32], [0, 31, 16]],
  slots: [[3], [1, 1, 384, 0, 62]],
  traits: 320,
  flow: "$,-total###H$M4'>%>(#+^UH$&$##"
}));
/* istanbul ignore next */
const _t11 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:31:35",
  text: ["break~ ", 0, ";\n"],
  origins: [[], []],
  slots: [[3, 0, 0, 0, 0, 3]],
  traits: 64,
  flow: "$,+loop###H$V#(##"
}));
/* istanbul ignore next */
const _t12 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:36:13",
  text: ["", 0, ""],
  origins: [[0, 36, 20], []],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}));
/* istanbul ignore next */
const _t13 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:37:17",
  text: ["", 0, "[", 1, "]"],
  origins: [[0, 37, 24], [0, 37, 30, 1, 37, 30], [0, 37, 30]],
  slots: [[3], [3, 0, 0, 0, 0, 4]],
  traits: 1032,
  precedence: 18,
  flow: "%,-items#,-index$##C#(#($#"
}));
/* istanbul ignore next */
const _t14 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:37:50",
  text: ["", 0, " * ", 1, ""],
  origins: [[0, 37, 57], [0, 37, 57, 1, 37, 67], []],
  slots: [[0, 0, 2560, 13, 27, "*"], [0, 1, 0, 14, 27]],
  precedence: 13,
  operator: "*",
  flow: "###>%*%#%$#"
}));
/* istanbul ignore next */
const _t15 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:38:17",
  text: ["", 0, "(", 1, ")"],
  origins: [[0, 38, 24], [0, 38, 24, 1, 38, 31], [0, 38, 24]],
  slots: [[2, 0, 512, 18, 0, "double"], [3, 1, 0, 0, 0, 1]],
  precedence: 18,
  flow: "$,/offset$##D#%'#(##"
}));
/* istanbul ignore next */
const _t16 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:41:21",
  text: ["", 0, ""],
  origins: [[0, 41, 28], []],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}));
/* istanbul ignore next */
const _t17 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:42:10",
  text: ["", 0, ""],
  origins: [[0, 42, 17], []],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t18 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:42:43",
  text: ["", 0, ""],
  origins: [[0, 42, 50], []],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t19 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:42:55",
  text: ["-2"],
  origins: [[0, 42, 62, 1, 42, 63]],
  precedence: 15,
  flow: "###;%-+-#"
}));
/* istanbul ignore next */
const _t20 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:48:3",
  text: ["() => {\n", 0, "\n", 1, "\n}"],
  origins: [[0, 48, 10, 4, 48, 16], [0, 48, 16], [0, 48, 16]],
  slots: [[4, 1, 0, 0, 128, 0, 0, 1, 1], [1, 0, 452, 0, 128, 0, 0, 1, 1]],
  traits: 4128,
  precedence: 1,
  flow: "###7$#$#H%&#&$#"
}));
/* istanbul ignore next */
const _t21 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:49:19",
  text: ["", 0, "\n{\nclass~ ", -1, " {\n", 1, "\n}\nreturn~ [", 2, ", new~ ", -1, "().size];\n}\n"],
  origins: [[0, 50, 4], [0, 51, 4, 5, 51, 10], [0, 51, 4, 1, 51, 24], [0, 51, 4, 1, 52, 4, 7, 52, 11, 8, 52, 12], [0, 52, 11, 1, 52, 25, 4, 52, 29], [0, 52, 25, 2, 52, 37, 7, 52, 11, 8, 52, 4]],
  slots: [[1, 0, 2176], [0, 1, 64, 0, 85], [0, 2, 0, 1, 85]],
  traits: 68,
  names: ["Sized"],
  locals: 2,
  flow: "$(-Sized##H%&#H%L()8#(##9$%$X(%0%%%C#E$(#+(+size#"
}));
/* istanbul ignore next */
const _t22 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:50:5",
  text: ["", 0, ""],
  origins: [[], []],
  slots: [[0, 0, 512, 0, 27]],
  traits: 2048,
  precedence: 19,
  flow: "###%##"
}));
/* istanbul ignore next */
const _t23 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:56:3",
  text: ["async~ function* (", -1, ") {\n", 0, "\n", 1, "\n", 2, "\ntry {\n", 3, "\n} finally {\nyield~ [...function* () {\n", 4, "\nyield~ ", 5, ";\n}()][0];\n}\n}"],
  origins: [[0, 56, 10, 15, 56, 27], [0, 56, 10, 1, 56, 35], [0, 56, 35], [0, 56, 35], [0, 57, 4, 3, 57, 8, 4, 58, 6], [0, 57, 8, 1, 57, 4, 8, 64, 14, 9, 65, 6, 14, 65, 12, 15, 66, 8, 18, 66, 12, 29, 66, 25], [0, 67, 10, 5, 67, 16], [0, 67, 10, 1, 66, 25, 2, 66, 11, 4, 65, 12, 5, 69, 8, 6, 69, 8, 7, 69, 8, 8, 65, 6, 9, 64, 14, 10, 56, 35]],
  slots: [[4, 2, 0, 0, 105, 0, 1, 1, 1], [6, 0, 0, 0, 0, 1], [4, 3, 0, 0, 105, 0, 1, 1, 1], [1, 0, 455, 0, 170, 0, 1, 1, 1], [4, 4, 0, 0, 355, 0, 1, 5, 2], [0, 1, 70, 1, 355, 0, 1, 5, 2]],
  traits: 4640,
  precedence: 19,
  names: ["source", "this"],
  binders: [[0, 0, 5, 0, 1, 1, 1], [1, 0, 5, 1, 1, 2, 3]],
  flow: "%&/source$-_this%#$#7)#$$(#H'&#J-const#$K($,+this&%R('H$&&##H$I*3G-yieldC#0$2D#$7'#$#H%&'I.'G,%(++#"
}));
/* istanbul ignore next */
const _t24 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:59:9",
  text: ["for~ await (const~ item~ of~ ", 0, ") yield~ item * ", 1, ".factor;\nreturn~ \"end\";\n"],
  origins: [[0, 60, 10, 9, 60, 21, 14, 60, 27, 18, 60, 10, 20, 60, 35], [0, 60, 10, 1, 60, 43, 6, 60, 49, 10, 60, 49, 11, 60, 56], [0, 60, 61, 7, 60, 43, 8, 61, 10, 14, 61, 17, 19, 61, 10]],
  slots: [[3], [3, 0, 0, 0, 0, 1]],
  traits: 71,
  locals: 1,
  flow: "&$+item,/source#,-_this$##H%Q-await.'J-const9#$K(##($IO#G-yield>%*(#C#(%+(/factorX.%+()end#"
}));
/* istanbul ignore next */
const _t25 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:67:19",
  text: ["", 0, ""],
  origins: [[0, 67, 26], []],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t26 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:74:3",
  text: ["function () {\n", 0, "\n", 1, "\n", 2, "\nreturn~ [", 3, ", ", 4, "()];\n}"],
  origins: [[0, 74, 10, 10, 74, 22], [0, 74, 22], [0, 74, 22], [0, 75, 4, 6, 75, 11, 7, 76, 6], [0, 75, 11, 1, 77, 6], [0, 77, 6, 2, 75, 11, 3, 75, 4, 4, 74, 22]],
  slots: [[4, 2, 0, 0, 105, 0, 1, 1, 1], [6], [4, 3, 0, 0, 105, 0, 1, 1, 1], [0, 0, 68, 1, 155, 0, 1, 1, 1], [0, 1, 76, 18, 170, 0, 1, 1, 1]],
  traits: 4640,
  precedence: 19,
  names: ["this"],
  binders: [[0, 0, 4, 1, 1, 1, 3]],
  flow: "$$-_this$##7##$#H'&#J-const#$K(#,+this&%X('0%%&D#$%'#"
}));
/* istanbul ignore next */
const _t27 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:76:9",
  text: ["", 0, ""],
  origins: [[0, 76, 16], []],
  slots: [[3]],
  traits: 2048,
  precedence: 19,
  flow: "$,-_this###(##"
}));
/* istanbul ignore next */
const _t28 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:78:9",
  text: ["function () {\nreturn~ 1;\n}"],
  origins: [[0, 78, 16, 10, 78, 28, 11, 79, 10, 17, 79, 17, 18, 79, 10, 19, 78, 28]],
  traits: 4640,
  precedence: 19,
  flow: "###7##$#H$X.'+,#"
}));
/* istanbul ignore next */
const _t29 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:85:36",
  text: ["async~ ", -1, " => ", 0, "", 1, "", 2, ""],
  origins: [[0, 85, 43, 5, 85, 50], [0, 85, 43], [0, 85, 56], [0, 85, 43], []],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 197, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["x"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&%x$##7&#$$(#H%&#X^#%%$#"
}));
/* istanbul ignore next */
const _t30 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:85:81",
  text: ["", 0, " + 1"],
  origins: [[0, 85, 88], [0, 85, 88, 1, 85, 92]],
  slots: [[3]],
  precedence: 12,
  operator: "+",
  flow: "$,%x###>%+(#+,#"
}));
/* istanbul ignore next */
const _t31 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:87:29",
  text: ["x => ", 0, "(", 1, ", _b2 => [", 2, "(", 3, ", [x, _b2])])"],
  origins: [[0, 87, 37, 1, 87, 36, 3, 87, 43], [0, 87, 43], [0, 87, 43, 7, 87, 60], [0, 87, 60], [0, 87, 60, 2, 87, 68, 3, 87, 60, 9, 87, 43]],
  slots: [[2, 0, 128, 18, 0, "_bind"], [2, 1, 0, 1, 0, "_t1"], [2, 2, 0, 18, 0, "_quote"], [2, 3, 0, 1, 0, "_t2"]],
  traits: 4128,
  precedence: 1,
  flow: "%&%x&)_b2##7$#$$(#H$XO%D#&'#'$7$#$$($H$X#0$D#&'%'&0%(#($#"
}));
/* istanbul ignore next */
const _t32 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:90:3",
  text: ["{\n__proto__: {\ntag: (strings, value) => strings.raw.join(value)\n},\n*method() {\n", 0, "\nyield~ super.tag`a${", 1, "}b`;\n}\n}"],
  origins: [[0, 90, 10, 1, 91, 4, 11, 91, 15, 12, 91, 17, 16, 91, 22, 17, 91, 23, 24, 91, 22, 25, 91, 32, 30, 91, 22, 33, 91, 42, 40, 91, 50, 44, 91, 54, 49, 91, 42, 50, 91, 59, 55, 91, 42, 56, 91, 15, 57, 90, 10, 58, 92, 4, 67, 92, 14], [0, 93, 6, 5, 93, 12, 10, 93, 18, 14, 93, 21, 18, 93, 25], [0, 93, 21, 3, 93, 6, 4, 92, 14, 5, 90, 10]],
  slots: [[4, 1, 0, 0, 177, 0, 0, 1, 1], [0, 0, 70, 0, 249, 0, 0, 1, 1]],
  traits: 512,
  precedence: 19,
  flow: "%&1strings&-value##1%3#-5__proto__1$3(-)tag7,#$%(#($H$XN'D%%C#C#(#+()raw+(+join($4(-/method7'#$#H%&#I*'G-yield/%C#,-super+(,.&,%a%$,%b#"
}));
/* istanbul ignore next */
const _t33 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:93:28",
  text: ["", 0, ""],
  origins: [[0, 93, 35], []],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t34 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:98:3",
  text: ["class~ ", -1, " {\n", 0, "\n}"],
  origins: [[0, 99, 4, 5, 99, 10], [0, 99, 4, 1, 99, 24], [0, 99, 4]],
  slots: [[0, 0, 64, 0, 50]],
  traits: 512,
  precedence: 19,
  names: ["Keyed"],
  locals: 1,
  flow: "$*-Keyed##8#(##9$%##"
}));
/* istanbul ignore next */
const _t35 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 2,
  place: "test/formats/source.js:100:7",
  text: ["static~ ", 0, " = 1;\n", 1, " = 2;\n"],
  origins: [[0, 102, 10, 6, 102, 18], [0, 102, 10, 1, 102, 27, 2, 102, 10, 3, 103, 11], [0, 103, 10, 1, 103, 21, 2, 103, 10]],
  slots: [[2, 0, 16384, 1, 0, "first"], [2, 1, 16384, 1, 0, "second"]],
  precedence: 19,
  flow: "###9%5/static'#:+,5#'$:+-#"
}));
// The program of the stored samples. It uses every helper of `staged-js/internal` and every kind of slot.
import { hoist, letIn } from "staged-js";
const double = value => value * 2;
const increment = _openFragment("test/formats/source.js:5:19", ["count"], _variables1 => _quote(_t3, [_variables1[0]]));
const counter = _declarations(_end => _bind(_t4, _b1 => [_end({
  "count": _quote(_t5, [_b1])
})]));
const named = key => _members(_quote(_t6, [key]));
export const closed = () => _bind(_t7, _b1 => [_bind(_t8, _b2 => [_b1, _quote(_t9, [_b1]), _quote(_t10, [_b2, _quote(_t11, [_b1])])]), _quote(_t12, [_b1]), _seal(_t7, 5, letIn(_quote(_t13, [_b1]), item => _quote(_t14, [item, item]))), _seal(_t7, 6, hoist(_quote(_t15, [double, _b1]))), _seal(_t7, 7, {
  total: _quote(_t16, [_b1])
}), _quote(_t17, ["a-b"]), [_quote(_t18, [1]), _quote(_t19, [])]]);
export const open = () => _quote(_t20, [_declareFor("test/formats/source.js:49:19", counter, _declared1 => _quote(_t21, [_seal(_t21, 0, _supply("test/formats/source.js:50:5", increment, {}, _name => _quote(_t22, [_variableNamed(_declared1, _name, "test/formats/source.js:49:19")]))), _seal(_t21, 1, _memberList("test/formats/source.js:51:25", named("size"))), _variableNamed(_declared1, "count", "test/formats/source.js:49:19")]))]);
export const suspended = () => _bind(_t23, _b1 => [_quote(_t24, [_b1]), _quote(_t25, ["closed"])]);
export const receiver = () => _bind(_t26, _b1 => [_quote(_t27, [_b1]), _quote(_t28, [])]);
export const awaited = async () => await (async _b1 => _fill(_b1, [await Promise.resolve(_quote(_t30, [_b1]))]))(_open(_t29));
export const staged = () => _quote(_t31, [_bind, _t1, _quote, _t2]);
export const borrowed = () => _quote(_t32, [_quote(_t33, ["-"])]);
export const keyed = (first, second) => _quote(_t34, [_memberList("test/formats/source.js:99:25", _members(_quote(_t35, [first, second])))]);
