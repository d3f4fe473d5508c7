import type { OutgoingHttpHeader, OutgoingHttpHeaders } from 'node:http';
import { headerValues } from '../http/header-values.ts';
import type { HttpRequest, HttpResponse } from '../types.ts';

// A replay through the server meets earlier middleware again, so that middleware works on two
// responses that become one. This file keeps its headers and sessions from being lost or doubled.

const cookieName = (cookie: string) => cookie.split('=', 1)[0]?.trim();

function cookiesNotIn(cookies: OutgoingHttpHeader | undefined, others: OutgoingHttpHeader = []) {
  const names = headerValues(others).map(cookieName);
  return headerValues(cookies).filter((cookie) => !names.includes(cookieName(cookie)));
}

/**
 * Adds what earlier middleware set for the client but not for the replay, as a rate limiter does.
 * What it set for both is the replay's to keep, change or remove.
 */
export function addMissingHeaders(
  res: HttpResponse,
  forClient: OutgoingHttpHeaders,
  forReplay: OutgoingHttpHeaders,
): void {
  for (const [name, value] of Object.entries(forClient)) {
    if (name === 'set-cookie') {
      const missing = cookiesNotIn(cookiesNotIn(value, forReplay[name]), res.getHeader(name));
      if (missing.length > 0)
        res.setHeader(name, [...missing, ...headerValues(res.getHeader(name))]);
    } else if (value !== undefined && !(name in forReplay) && !res.hasHeader(name)) {
      res.setHeader(name, value);
    }
  }
}

/** Session middleware and its like add headers at the last moment, which the replay has already. */
export function refuseRepeatedHeaders(res: HttpResponse): void {
  const replayed = res.getHeaders();
  const setHeader = res.setHeader.bind(res);
  const appendHeader = res.appendHeader.bind(res);

  function newValues(name: string, value: OutgoingHttpHeader): string[] {
    const known = replayed[name.toLowerCase()];
    if (name.toLowerCase() === 'set-cookie') return cookiesNotIn(value, known);
    return headerValues(value).filter((each) => !headerValues(known).includes(each));
  }

  Object.assign(res, {
    setHeader(name: string, value: OutgoingHttpHeader) {
      const known = headerValues(replayed[name.toLowerCase()]);
      const isAppending = Array.isArray(value) && known.every((each) => value.includes(each));
      setHeader(name, isAppending ? [...known, ...newValues(name, value)] : value);
      return res;
    },
    appendHeader(name: string, value: OutgoingHttpHeader) {
      for (const each of newValues(name, value)) appendHeader(name, each);
      return res;
    },
  });
}

/** Otherwise express-session would save the failed attempt's session over the replay's. */
export function adoptSession(client: HttpRequest, replay: HttpRequest): void {
  if (!('sessionID' in client && 'sessionID' in replay)) return;
  Object.assign(client, { sessionID: replay.sessionID, session: Reflect.get(replay, 'session') });
}
