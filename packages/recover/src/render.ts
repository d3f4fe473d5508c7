import { acceptHeader, type HttpRequest } from '@servehttp/core';
import escapeHtml from 'escape-html';
import Negotiator from 'negotiator';
import type { Problem } from './problem.ts';

export interface ErrorBody {
  contentType: string;
  body: string;
}

const PROBLEM_JSON = 'application/problem+json';

// With its charset, an offer also matches a range that asks for that charset.
const JSON_TYPE = 'application/json; charset=utf-8';
const HTML_TYPE = 'text/html; charset=utf-8';
const TEXT_TYPE = 'text/plain; charset=utf-8';
const OFFERS = [`${PROBLEM_JSON}; charset=utf-8`, JSON_TYPE, TEXT_TYPE, HTML_TYPE];

/** The problem as HTML or text, if the client prefers one of them to JSON. */
export function renderHtmlOrText(problem: Problem, req: HttpRequest): ErrorBody | undefined {
  const contentType = new Negotiator({ headers: { accept: acceptHeader(req) } }).mediaType(OFFERS);
  if (contentType === HTML_TYPE) return { contentType, body: toHtml(problem) };
  if (contentType === TEXT_TYPE) return { contentType, body: toText(problem) };
  return undefined;
}

export const renderJson = (problem: Problem): ErrorBody => ({
  contentType: PROBLEM_JSON,
  body: JSON.stringify(problem),
});

export function renderEnvelope(value: unknown): ErrorBody {
  const body = JSON.stringify(value);
  if (body === undefined) throw new TypeError('The "envelope" function returned nothing to send');
  return { contentType: JSON_TYPE, body };
}

function fieldLines({ errors = [] }: Problem): string[] {
  return errors.map(({ in: part, field, message }) => {
    const place = [part, field].filter(Boolean).join('.');
    return place ? `${place}: ${message}` : message;
  });
}

/** Control characters would forge a line, or control the terminal that shows them. */
function toText(problem: Problem): string {
  const { status, title, detail } = problem;
  const fields = fieldLines(problem).map((line) => `- ${line}`);
  const lines = [`${status} ${title}`, detail ?? [], fields].flat();
  return lines.map((line) => `${line.replace(/\p{Cc}+/gu, ' ')}\n`).join('');
}

function toHtml(problem: Problem): string {
  const heading = escapeHtml(`${problem.status} ${problem.title}`);
  const detail = problem.detail ? `<p>${escapeHtml(problem.detail)}</p>\n` : '';
  const items = fieldLines(problem).map((line) => `<li>${escapeHtml(line)}</li>\n`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${heading}</title>
<h1>${heading}</h1>
${detail}${items.length > 0 ? `<ul>\n${items.join('')}</ul>\n` : ''}</html>
`;
}
