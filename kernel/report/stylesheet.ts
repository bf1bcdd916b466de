/** The report's look, on screen and on paper. It names only fonts that the reader already has. */
import { Markup } from '../display/html/template.js';

export const STYLESHEET = new Markup(`
html { color: #1f2328; background: #fff; font: 15px/1.55 system-ui, sans-serif; print-color-adjust: exact }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1.5rem; overflow-wrap: break-word }
h1, h2, h3, h4 { line-height: 1.25; margin: 1.6em 0 0.5em; break-after: avoid }
h1 { margin-top: 0.8em }
h2 { padding-bottom: 0.2em; border-bottom: 1px solid #d1d9e0 }
a { color: #0969da }
pre, code { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 0.88em }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere }
pre code { font-size: 1em }
.prose blockquote { margin: 1em 0; padding-left: 1em; border-left: 3px solid #d1d9e0; color: #59636e }
table { border-collapse: collapse }
th, td { padding: 3px 10px; vertical-align: top }
th:not([align]) { text-align: left }
th { border-bottom: 2px solid #d1d9e0 }
td:not([colspan]) { border-top: 1px solid #e4e8ec }
summary { cursor: pointer }
figure { margin: 0.5em 0 }
svg, img { max-width: 100%; height: auto }
header { margin-bottom: 2.5rem }
header table { width: 100%; font-size: 14px }
.rules, .prose pre { padding: 0.6em 0.8em; background: #f6f8fa; border-radius: 4px }
.cell { margin: 1em 0 }
.count { float: right; margin-left: 1em; color: #59636e; font-size: 12px }
.output { margin: 0.3em 0 0.3em 0.8em; overflow-x: auto; font-size: 14px }
.error { margin: 0.5em 0; padding: 0.5em 0.8em; background: #ffebe9; border-left: 3px solid #cf222e }
@page { margin: 16mm }
@media print {
  html { font-size: 12px }
  body { max-width: none; margin: 0; padding: 0 }
  .output, header table { overflow: visible; font-size: 11px }
  header details::details-content { content-visibility: visible }
  tr, figure, .error { break-inside: avoid }
}
`);
