// The files of the page, which are the same from the server and in an export.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Mode } from './protocol.js';

export const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

export const GENERATOR = '<meta name="generator" content="specledger-sync">';
export const INDEX = 'index.html';
export const DATA = 'data.js';
const ASSETS = ['app.js', 'app.css', 'icon.svg'];

export function siteFiles(mode: Mode): Map<string, string> {
  const { resolve } = createRequire(import.meta.url);
  const assets = ASSETS.map((name) => [name, readFileSync(resolve(`../web/${name}`), 'utf8')] as const);
  return new Map([[INDEX, indexHtml(mode)], ...assets]);
}

/** A script, since a page on file:// may not fetch. As an object literal, a key `__proto__` would be lost. */
export function dataScript(snapshotJson: string): string {
  return `window.ledgerSnapshot = ${JSON.stringify(snapshotJson).replaceAll('<', '\\u003c')};\n`;
}

/** No text of the ledger's is ever put in here. */
function indexHtml(mode: Mode): string {
  return `<!doctype html>
<html lang="en" data-mode="${mode}">
<head>
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="referrer" content="no-referrer">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Ledger</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="app.css">
${mode === 'snapshot' ? `<script defer src="${DATA}"></script>\n` : ''}<script defer src="app.js"></script>
</head>
<body><div id="app"></div><noscript>This page needs JavaScript.</noscript></body>
</html>
`;
}
