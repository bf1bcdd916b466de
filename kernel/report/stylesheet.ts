/** The report's look, on screen and on paper. It names only fonts that the reader already has. */
import { Markup } from '../display/html/template.js';

export const STYLESHEET = new Markup(`
html { color: #1f2328; background: #fff; font: 15px/1.55 system-ui, sans-serif; print-color-adjust: exact }
body { max-width: 64rem; margin: 2rem auto; padding: 0 1.5rem; overflow-wrap: break-word }
h1, h2, h3, h4 { line-height: 1.25; margin: 1.6em 0 0.5em; break-after: avoid }
h1 { margin: 0.8em 0 0.2em }
h2 { padding-bottom: 0.2em; border-bottom: 1px solid #d1d9e0 }
a { color: #0969da; text-decoration: none }
a:hover { text-decoration: underline }
:target { scroll-margin-top: 30vh; background: #fff8c5 }
h2:target, h3:target { scroll-margin-top: 1em }
pre, code { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 0.88em }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere }
pre code { font-size: 1em }
.prose blockquote { margin: 1em 0; padding-left: 1em; border-left: 3px solid #d1d9e0; color: #59636e }
.prose li:has(> input, > p > input) { list-style: none }
table { border-collapse: collapse }
th, td { padding: 3px 10px; vertical-align: top }
th:not([align]) { text-align: left }
th { border-bottom: 2px solid #d1d9e0 }
td:not([colspan]) { border-top: 1px solid #e4e8ec }
summary { cursor: pointer }
figure { margin: 0.5em 0 }
figure svg, img { max-width: 100%; height: auto }
.byline, .shortcuts, .legend { margin: 0.2em 0; color: #59636e; font-size: 0.9em }
.headline { padding: 0.5em 0.8em; font-size: 1.1em; font-weight: 600; border-left: 4px solid }
.headline.bad { border-color: #cf222e; background: #ffebe9 }
.headline.good { border-color: #1a7f37; background: #dafbe1 }
header table { width: 100%; margin: 0.8em 0; font-size: 0.92em; line-height: 1.4 }
header td { overflow-wrap: break-word }
#report-proved ~ table { table-layout: fixed }
nav ul { padding: 0; columns: 2; list-style: none }
nav li { break-inside: avoid }
.level-1 { padding-left: 1.2em }
.level-2 { padding-left: 2.4em }
main, footer { margin-top: 2.5rem }
footer pre { font-size: 0.8em }
footer td code { overflow-wrap: anywhere }
.rules, .prose pre, footer pre { padding: 0.6em 0.8em; background: #f6f8fa; border-radius: 4px }
.listing { white-space: normal }
.listing > span { display: block; min-height: 1lh; padding-left: 3.4em; white-space: pre-wrap }
.listing > span::before { content: attr(data-line); float: left; width: 2.6em; margin-left: -3.4em; text-align: right;
  color: #818b98; white-space: nowrap }
.cell { margin: 1em 0 }
.hidden { display: flow-root; break-after: avoid }
.count { float: right; margin-left: 1em; color: #59636e; font-size: 0.8em }
.output { margin: 0.3em 0 0.3em 0.8em; overflow-x: auto; font-size: 0.93em }
.error { margin: 0.5em 0; padding: 0.5em 0.8em; background: #ffebe9; border-left: 3px solid #cf222e }
@page { margin: 14mm 14mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9px sans-serif } }
@media print {
  html { font-size: 11px }
  body { max-width: none; margin: 0; padding: 0 }
  h1 { margin-top: 0 }
  th, td { padding: 2px 6px }
  .shortcuts { display: none }
  .output { overflow: visible }
  .evidence details::details-content { content-visibility: visible }
  tr, figure, nav, .error { break-inside: avoid }
  footer { break-before: page }
}
`);
