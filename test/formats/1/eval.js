import { bind as _bind, declarations as _declarations, declareFor as _declareFor, fill as _fill, mapped as _mapped, memberList as _memberList, members as _members, open as _open, openFragment as _openFragment, quote as _quote, seal as _seal, supply as _supply, template as _template, variableNamed as _variableNamed } from "staged-js/internal";
/* istanbul ignore next */
const _t1 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:86:44",
  text: ["", -1, " => ", 0, "", 1, "", 2, ""],
  origins: [[0, 86, 52], [0, 86, 53, 2, 86, 53], [0, 86, 58], [0, 86, 75], [0, 86, 75]],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 196, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["y"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&%y$##7$#$$(#H%&#X^%%%$#"
}));
/* istanbul ignore next */
const _t2 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:86:61",
  text: ["", 0, " -~ ", 1, ""],
  origins: [[0, 86, 68], [0, 86, 69, 1, 86, 72], [0, 86, 72]],
  slots: [[2, 0, 512, 12, 0, "x"], [3, 1]],
  precedence: 12,
  operator: "-",
  flow: "$,%y$##>%-'#(##"
}));
/* istanbul ignore next */
const _t3 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:5:19",
  text: ["", 0, " += 1;\n"],
  origins: [[0, 6, 2], [0, 6, 7, 2, 6, 11, 3, 6, 12]],
  slots: [[0, 0, 8320, 1, 39]],
  traits: 64,
  flow: "###H$I&'@'+=%#+,#"
}));
/* istanbul ignore next */
const _t4 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:8:17",
  text: ["let~ ", -1, " = 10;\n", 0, "", 1, "\n"],
  origins: [[0, 9, 2, 3, 9, 6], [0, 9, 11, 1, 9, 14, 3, 9, 16, 4, 9, 17], [0, 9, 17], [0, 9, 17]],
  slots: [[4, 1, 0, 0, 35, 0, 1], [1, 0, 384, 0, 14, 0, 1]],
  traits: 192,
  names: ["count"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  locals: 1,
  flow: "$#-count$##H&J)let&'$K(#+5&#&$#"
}));
/* istanbul ignore next */
const _t5 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:8:17",
  text: ["", 0, ""],
  origins: [[0, 10, 11], [0, 10, 11]],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,-count###(##"
}));
/* istanbul ignore next */
const _t6 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:13:3",
  text: ["", 0, " = ", 1, ".length;\n"],
  origins: [[0, 15, 6], [0, 15, 10, 1, 15, 14], [0, 15, 17, 1, 15, 18, 7, 15, 24, 8, 16, 4]],
  slots: [[2, 0, 16384, 1, 0, "key"], [2, 0, 0, 18, 0, "key"]],
  precedence: 19,
  flow: "###9$5#'#:C#'$+(/length#"
}));
/* istanbul ignore next */
const _t7 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:20:3",
  text: ["(", -1, ", ", -2, " = 0) => {\n", 0, "var~ ", -3, " = 0;\n", 1, "", -4, ": for (let~ ", -5, " = 0; ", -5, " <~ ", -1, ".length; ", -5, "++) {\n", 2, "", 3, "\n", 4, " += ", 5, " +~ ", 6, ";\n}\nreturn {\n", 7, "\n", 8, ": Math.max(", 9, "~ 0),\ntext: `a~ ~~~ ${/~ b/.source}`\n};\n}"],
  origins: [[0, 20, 10, 1, 20, 11], [0, 20, 16, 1, 20, 18], [0, 20, 24, 1, 20, 27, 2, 20, 28, 5, 20, 33, 6, 20, 33], [0, 21, 4, 3, 21, 8], [0, 21, 13, 1, 21, 16, 2, 21, 17, 3, 21, 18], [0, 22, 4], [0, 22, 4, 5, 22, 9, 8, 22, 13], [0, 22, 18, 1, 22, 21, 2, 22, 22, 3, 22, 24], [0, 22, 29, 1, 22, 32], [0, 22, 37, 1, 22, 38, 7, 22, 44, 8, 22, 46], [0, 22, 51, 2, 22, 53, 3, 22, 55, 4, 22, 55], [0, 23, 6], [0, 35, 6], [0, 35, 33, 2, 36, 8], [0, 36, 77, 1, 37, 8], [0, 37, 41, 1, 38, 4, 2, 39, 4, 8, 39, 11, 9, 40, 6], [0, 41, 6], [0, 41, 24, 1, 41, 27, 5, 41, 31, 6, 41, 32, 9, 41, 35, 10, 41, 36], [0, 41, 69, 1, 41, 70, 2, 41, 71, 3, 42, 6, 7, 42, 10, 8, 42, 12, 13, 42, 19, 16, 42, 23, 17, 42, 24, 23, 42, 30, 25, 43, 4, 26, 43, 5, 27, 44, 2]],
  slots: [[4, 7, 0, 0, 128, 0, 1, 1, 1], [4, 8, 0, 0, 128, 0, 1, 1, 1], [4, 9, 0, 0, 254, 0, 2, 3, 1], [1, 0, 196, 0, 254, 0, 2, 3, 1], [0, 1, 8388, 1, 293, 0, 2, 3, 1], [0, 2, 68, 12, 309, "+", 2, 3, 1], [0, 3, 68, 13, 309, 0, 2, 3, 1], [0, 4, 393284, 1, 200, 0, 1, 1, 1], [0, 5, 16452, 1, 200, 0, 1, 1, 1], [0, 6, 327748, 1, 272, 0, 1, 1, 1]],
  traits: 4128,
  precedence: 1,
  names: ["items", "offset", "total", "loop", "index"],
  binders: [[0, 0, 9, 0, 1, 1, 1], [1, 0, 9, 0, 1, 2, 1], [2, 0, 9, 2, 1, 3, 2], [3, 2, 6, 3, 1, 0, 0], [4, 2, 6, 0, 2, 1, 3]],
  reserved: ["Math"],
  flow: "(&-items&/offset%-total++loop#-index(#$%&'#7$#$%(#6($++H(&#J)var('$K(%++&$U(%(&N(#J)let-#$K('++>%<('C#(#+(/length=)x++('H&&%&&I*=@'+=%'>%+%(%)X(+1&2%*3#%+D%&C#)+Math+()max2%,++3<-+text.&,+a ~ C#,+/ b/+(/source,<#"
}));
/* istanbul ignore next */
const _t8 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:24:9",
  text: ["const~ ", -1, " = ", 0, "[", 1, "];\n", 2, "if (", -1, " < 0) {\n", 3, "\n} else~ ", 4, "\n"],
  origins: [[0, 25, 10, 5, 25, 16], [0, 25, 21, 1, 25, 24], [0, 25, 29, 1, 25, 30], [0, 25, 35, 1, 25, 36, 2, 25, 37], [0, 26, 10, 3, 26, 14], [0, 26, 19, 1, 26, 22, 2, 26, 23, 4, 26, 25], [0, 26, 47, 5, 28, 12], [0, 28, 12]],
  slots: [[3], [3, 0, 0, 0, 0, 4], [4, 3, 0, 0, 35, 0, 1], [1, 1, 384, 0, 97, 0, 1], [1, 2, 4224, 0, 62, 0, 1]],
  traits: 192,
  names: ["total"],
  binders: [[0, 2, 4, 1, 1, 1, 3]],
  locals: 1,
  flow: "&$-total,-items#,-index$$##H&J-const.'$K(#C#($(%&%M.%>%<(#++H$&&&'#"
}));
/* istanbul ignore next */
const _t9 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:26:28",
  text: ["continue~ ", 0, ";\n"],
  origins: [[], []],
  slots: [[3, 0, 2097152, 0, 0, 3]],
  traits: 64,
  flow: "$,+loop###H$W#(##"
}));
/* istanbul ignore next */
const _t10 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:29:15",
  text: ["if (", 0, " > 99) {\n", 1, "\n}\n"],
  origins: [[0, 30, 16, 3, 30, 20], [0, 30, 25, 1, 30, 28, 3, 30, 30, 5, 30, 32], [0, 30, 51]],
  slots: [[3], [1, 1, 384, 0, 62]],
  traits: 320,
  flow: "$,-total###H$M4'>%>(#+^UH$&$##"
}));
/* istanbul ignore next */
const _t11 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:30:35",
  text: ["break~ ", 0, ";\n"],
  origins: [[], []],
  slots: [[3, 0, 0, 0, 0, 3]],
  traits: 64,
  flow: "$,+loop###H$V#(##"
}));
/* istanbul ignore next */
const _t12 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:35:13",
  text: ["", 0, ""],
  origins: [[0, 35, 20], [0, 35, 20]],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}));
/* istanbul ignore next */
const _t13 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:36:17",
  text: ["", 0, "[", 1, "]"],
  origins: [[0, 36, 24], [0, 36, 29, 1, 36, 30], [0, 36, 35]],
  slots: [[3], [3, 0, 0, 0, 0, 4]],
  traits: 1032,
  precedence: 18,
  flow: "%,-items#,-index$##C#(#($#"
}));
/* istanbul ignore next */
const _t14 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:36:50",
  text: ["", 0, " * ", 1, ""],
  origins: [[0, 36, 57], [0, 36, 64, 1, 36, 67], [0, 36, 67]],
  slots: [[0, 0, 2560, 13, 27, "*"], [0, 1, 0, 14, 27]],
  precedence: 13,
  operator: "*",
  flow: "###>%*%#%$#"
}));
/* istanbul ignore next */
const _t15 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:37:17",
  text: ["", 0, "(", 1, ")"],
  origins: [[0, 37, 24], [0, 37, 30, 1, 37, 31], [0, 37, 37]],
  slots: [[2, 0, 512, 18, 0, "double"], [3, 1, 0, 0, 0, 1]],
  precedence: 18,
  flow: "$,/offset$##D#%'#(##"
}));
/* istanbul ignore next */
const _t16 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:40:21",
  text: ["", 0, ""],
  origins: [[0, 40, 28], [0, 40, 28]],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}));
/* istanbul ignore next */
const _t17 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:41:10",
  text: ["", 0, ""],
  origins: [[0, 41, 17], [0, 41, 17]],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t18 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:41:43",
  text: ["", 0, ""],
  origins: [[0, 41, 50], [0, 41, 50]],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t19 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:41:55",
  text: ["-2"],
  origins: [[0, 41, 62, 1, 41, 63]],
  precedence: 15,
  flow: "###;%-+-#"
}));
/* istanbul ignore next */
const _t20 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:47:3",
  text: ["() => {\n", 0, "", 1, "\n}"],
  origins: [[0, 47, 10, 4, 47, 16, 5, 47, 16], [0, 47, 16], [0, 52, 2]],
  slots: [[4, 1, 0, 0, 128, 0, 0, 1, 1], [1, 0, 452, 0, 128, 0, 0, 1, 1]],
  traits: 4128,
  precedence: 1,
  flow: "###7$#$#H%&#&$#"
}));
/* istanbul ignore next */
const _t21 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:48:19",
  text: ["", 0, "\n{\nclass~ ", -1, " {\n", 1, "}\nreturn [", 2, ", new~ ", -1, "().size];\n}\n"],
  origins: [[0, 49, 4], [0, 49, 24, 1, 50, 4, 6, 50, 10], [0, 50, 49, 1, 50, 49], [0, 50, 50, 1, 51, 4, 7, 51, 11, 8, 51, 12], [0, 51, 23, 1, 51, 25, 4, 51, 29], [0, 51, 34, 1, 51, 35, 2, 51, 36, 3, 51, 37, 7, 51, 41, 8, 51, 42, 9, 51, 43]],
  slots: [[1, 0, 2176], [0, 1, 64, 1, 85], [0, 2, 0, 1, 85]],
  traits: 68,
  names: ["Sized"],
  locals: 2,
  flow: "$(-Sized##H%&#H%L()8#(##9$%$X(%0%%%C#E$(#+(+size#"
}));
/* istanbul ignore next */
const _t22 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:49:5",
  text: ["", 0, ""],
  origins: [[], []],
  slots: [[0, 0, 512, 0, 27]],
  traits: 2048,
  precedence: 19,
  flow: "###%##"
}));
/* istanbul ignore next */
const _t23 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:55:3",
  text: ["async~ function* (", -1, ") {\n", 0, "", 1, "", 2, "try {\n", 3, "\n} finally {\nyield [...function* () {\n", 4, "yield~ ", 5, ";\n}()][0];\n}\n}"],
  origins: [[0, 55, 10, 15, 55, 27], [0, 55, 33, 1, 55, 35, 2, 55, 35], [0, 55, 35], [0, 55, 35], [0, 56, 4, 3, 56, 8, 4, 57, 6], [0, 63, 4, 1, 63, 5, 8, 63, 14, 9, 64, 6, 14, 64, 12, 15, 65, 8, 18, 65, 12, 29, 65, 25, 30, 65, 25], [0, 66, 10, 5, 66, 16], [0, 66, 36, 1, 67, 8, 2, 67, 9, 3, 67, 11, 4, 67, 12, 5, 68, 7, 6, 68, 8, 7, 68, 9, 8, 68, 10, 9, 69, 4, 10, 70, 2]],
  slots: [[4, 2, 0, 0, 105, 0, 1, 1, 1], [6, 0, 0, 0, 0, 1], [4, 3, 0, 0, 105, 0, 1, 1, 1], [1, 0, 455, 0, 170, 0, 1, 1, 1], [4, 4, 0, 0, 355, 0, 1, 5, 2], [0, 1, 70, 1, 355, 0, 1, 5, 2]],
  traits: 4640,
  precedence: 19,
  names: ["source", "this"],
  binders: [[0, 0, 5, 0, 1, 1, 1], [1, 0, 5, 1, 1, 2, 3]],
  flow: "%&/source$-_this%#$#7)#$$(#H'&#J-const#$K($,+this&%R('H$&&##H$I*3G-yieldC#0$2D#$7'#$#H%&'I.'G,%(++#"
}));
/* istanbul ignore next */
const _t24 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:58:9",
  text: ["for~ await (const~ item~ of~ ", 0, ") yield~ item * ", 1, ".factor;\nreturn \"end\";\n"],
  origins: [[0, 59, 10, 9, 59, 21, 14, 59, 27, 18, 59, 31, 20, 59, 35], [0, 59, 41, 1, 59, 43, 6, 59, 49, 10, 59, 53, 11, 59, 56], [0, 59, 60, 1, 59, 61, 7, 59, 67, 8, 60, 10, 14, 60, 17, 19, 60, 22]],
  slots: [[3], [3, 0, 0, 0, 0, 1]],
  traits: 71,
  locals: 1,
  flow: "&$+item,/source#,-_this$##H%Q-await.'J-const9#$K(##($IO#G-yield>%*(#C#(%+(/factorX.%+()end#"
}));
/* istanbul ignore next */
const _t25 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:66:19",
  text: ["", 0, ""],
  origins: [[0, 66, 26], [0, 66, 26]],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}));
/* istanbul ignore next */
const _t26 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:73:3",
  text: ["function () {\n", 0, "", 1, "", 2, "return [", 3, ", ", 4, "()];\n}"],
  origins: [[0, 73, 10, 10, 73, 22, 11, 73, 22], [0, 73, 22], [0, 73, 22], [0, 74, 4, 6, 74, 11, 7, 75, 6], [0, 75, 22, 1, 76, 6], [0, 80, 7, 1, 80, 8, 2, 80, 9, 3, 81, 5, 4, 82, 2]],
  slots: [[4, 2, 0, 0, 105, 0, 1, 1, 1], [6], [4, 3, 0, 0, 105, 0, 1, 1, 1], [0, 0, 68, 1, 155, 0, 1, 1, 1], [0, 1, 76, 18, 170, 0, 1, 1, 1]],
  traits: 4640,
  precedence: 19,
  names: ["this"],
  binders: [[0, 0, 4, 1, 1, 1, 3]],
  flow: "$$-_this$##7##$#H'&#J-const#$K(#,+this&%X('0%%&D#$%'#"
}));
/* istanbul ignore next */
const _t27 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:75:9",
  text: ["", 0, ""],
  origins: [[0, 75, 16], [0, 75, 16]],
  slots: [[3]],
  traits: 2048,
  precedence: 19,
  flow: "$,-_this###(##"
}));
/* istanbul ignore next */
const _t28 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:77:9",
  text: ["function () {\nreturn~ 1;\n}"],
  origins: [[0, 77, 16, 10, 77, 28, 11, 78, 10, 17, 78, 17, 18, 78, 18, 19, 79, 8]],
  traits: 4640,
  precedence: 19,
  flow: "###7##$#H$X.'+,#"
}));
/* istanbul ignore next */
const _t29 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:84:36",
  text: ["async~ ", -1, " => ", 0, "", 1, "", 2, ""],
  origins: [[0, 84, 43, 5, 84, 50], [0, 84, 51, 2, 84, 51], [0, 84, 56], [0, 84, 96], [0, 84, 96]],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 197, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["x"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&%x$##7&#$$(#H%&#X^#%%$#"
}));
/* istanbul ignore next */
const _t30 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:84:81",
  text: ["", 0, " + 1"],
  origins: [[0, 84, 88], [0, 84, 89, 1, 84, 92]],
  slots: [[3]],
  precedence: 12,
  operator: "+",
  flow: "$,%x###>%+(#+,#"
}));
/* istanbul ignore next */
const _t31 = /*#__PURE__*/_mapped(/*#__PURE__*/_template({
  version: 1,
  place: "test/formats/source.js:86:29",
  text: ["x => ", 0, "(", 1, ", _b2 => [", 2, "(", 3, ", [x, _b2])])"],
  origins: [[0, 86, 37, 1, 86, 38, 3, 86, 43], [0, 86, 43, 1, 86, 43], [0, 86, 43, 1, 86, 43, 4, 86, 43, 7, 86, 60], [0, 86, 60, 1, 86, 60], [0, 86, 60, 2, 86, 68, 3, 86, 69, 4, 86, 69, 7, 86, 69, 8, 86, 73, 9, 86, 74, 10, 86, 75]],
  slots: [[2, 0, 128, 18, 0, "_bind"], [2, 1, 0, 1, 0, "_t1"], [2, 2, 0, 18, 0, "_quote"], [2, 3, 0, 1, 0, "_t2"]],
  traits: 4128,
  precedence: 1,
  flow: "%&%x&)_b2##7$#$$(#H$XO%D#&'#'$7$#$$($H$X#0$D#&'%'&0%(#($#"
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
export const open = () => _quote(_t20, [_declareFor("test/formats/source.js:48:19", counter, _declared1 => _quote(_t21, [_seal(_t21, 0, _supply("test/formats/source.js:49:5", increment, {}, _name => _quote(_t22, [_variableNamed(_declared1, _name, "test/formats/source.js:48:19")]))), _seal(_t21, 1, _memberList("test/formats/source.js:50:25", named("size"))), _variableNamed(_declared1, "count", "test/formats/source.js:48:19")]))]);
export const suspended = () => _bind(_t23, _b1 => [_quote(_t24, [_b1]), _quote(_t25, ["closed"])]);
export const receiver = () => _bind(_t26, _b1 => [_quote(_t27, [_b1]), _quote(_t28, [])]);
export const awaited = async () => await (async _b1 => _fill(_b1, [await Promise.resolve(_quote(_t30, [_b1]))]))(_open(_t29));
export const staged = () => _quote(_t31, [_bind, _t1, _quote, _t2]);
